#include "problem/integral.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formula/formula_ball.h"
#include "formula/names.h"

enum { REALNESS_PROBES = 16 };

/* Puts "label: " before the error. Returns false. */
static bool blame(formula_error *error, const char *label) {
    const formula_error cause = *error;
    snprintf(error->message, sizeof error->message, "%.60s: %.440s", label, cause.message);
    return false;
}

bool constant_evaluate(constant *parsed, formula_error *error) {
    const formula *tape = parsed->exact;
    if (!formula_require_constant(tape, error))
        return false;
    if (tape->steps[tape->result].op == OP_INTEGER) {
        *parsed = (constant){parsed->exact, creal(tape->steps[tape->result].value)};
        return true;
    }
    acb_t value;
    acb_init(value);
    const bool known = formula_ball_constant(tape, 112, value);
    const bool real = !known || arb_contains_zero(acb_imagref(value));
    split_arf(arb_midref(acb_realref(value)), &parsed->value, &parsed->low);
    acb_clear(value);
    if (!real && !formula_require_real(tape, 0, error))
        return false;
    if (!real)
        return formula_fail(error, tape->text, 0, "the value must be real");
    return (known && isfinite(parsed->value)) ||
           formula_fail(error, tape->text, 0, "the value is NaN or infinite");
}

bool constant_parse(constant *out, const char *label, const char *text, formula_error *error) {
    return constant_parse_in(out, label, text, NULL, error);
}

bool constant_parse_in(constant *out, const char *label, const char *text,
                       const formula_scope *scope, formula_error *error) {
    out->exact = formula_parse_in(text, scope, error);
    if (out->exact && constant_evaluate(out, error))
        return true;
    formula_free(out->exact);
    out->exact = NULL;
    return blame(error, label);
}

static bool parse_power(integral_factor *factor, char *item, const formula_scope *scope,
                        formula_error *error) {
    char *colon = strchr(item, ':');
    if (!colon) {
        formula_fail(error, item, strlen(item), "write a power as C:ALPHA, as in 0:-0.5");
        return blame(error, "power");
    }
    *colon = '\0';
    if (!constant_parse_in(&factor->at, "power", item, scope, error) ||
        !constant_parse_in(&factor->alpha, "power", colon + 1, scope, error))
        return false;
    if (factor->alpha.value > -1)
        return true;
    formula_fail(error, colon + 1, 0, "the exponent must be above -1, or the integral diverges");
    return blame(error, "power");
}

static bool add_factor(integral *out, bool is_log, char *item, const formula_scope *scope,
                       formula_error *error) {
    if (out->factor_count == INTEGRAL_MAX_FACTORS)
        return formula_fail(error, item, 0, "there are more than 256 singular factors");
    integral_factor *grown = realloc(out->factors, (out->factor_count + 1) * sizeof *grown);
    if (!grown)
        return formula_fail(error, item, 0, "out of memory");
    out->factors = grown;
    integral_factor *factor = &grown[out->factor_count++];
    *factor = (integral_factor){0};
    return is_log ? constant_parse_in(&factor->at, "log", item, scope, error)
                  : parse_power(factor, item, scope, error);
}

static bool add_factors(integral *out, bool is_log, const integral_text *text,
                        formula_error *error) {
    const char *list = is_log ? text->log : text->power;
    const char *separators = text->separators ? text->separators : " \t\r\n";
    if (!list || !*list)
        return true;
    char *copy = strdup(list), *rest = NULL;
    bool ok = copy || formula_fail(error, list, 0, "out of memory");
    for (char *item = ok ? strtok_r(copy, separators, &rest) : NULL; ok && item;
         item = strtok_r(NULL, separators, &rest))
        ok = add_factor(out, is_log, item, text->scope, error);
    free(copy);
    return ok;
}

static bool parse_limit(constant *out, const char *label, const char *text,
                        const formula_scope *scope, formula_error *error) {
    const double infinity = infinity_spelled(text);
    /* A definition of such a name goes first. */
    if (constant_parse_in(out, label, text, scope, error) || infinity == 0)
        return out->exact != NULL;
    *out = (constant){tape_create(text), infinity};
    if (out->exact)
        tape_leaf(out->exact, OP_INTEGER, infinity, 0);
    return out->exact || formula_fail(error, text, 0, "out of memory");
}

double probe_between(double from, double to, double share) {
    const double octaves = 46, nearest = -6;
    if (isfinite(from) && isfinite(to))
        return from * (1 - share) + to * share;
    if (isinf(from) && isinf(to))
        return share < 0.5 ? probe_between(from, 0, 2 * share)
                           : probe_between(0, to, 2 * share - 1);
    const double limit = isinf(to) ? from : to, outward = isinf(to) ? share : 1 - share;
    return limit + copysign(fmax(1, fabs(limit)) * exp2(nearest + octaves * outward * outward),
                            isinf(to) ? to : from);
}

void multiply_by_factor(formula *tape, const integral_factor *factor) {
    const size_t x = tape_leaf(tape, OP_X, 0, 0);
    const size_t distance = tape_unary(
        tape, OP_ABS, tape_binary(tape, OP_SUBTRACT, x, tape_graft(tape, factor->at.exact), 0), 0);
    const size_t value = factor->alpha.exact ? tape_binary(tape, OP_POWER, distance,
                                                           tape_graft(tape, factor->alpha.exact), 0)
                                             : tape_unary(tape, OP_LOG, distance, 0);
    tape->result = tape_binary(tape, OP_MULTIPLY, tape->result, value, 0);
}

size_t multiply_by_wave(formula *tape, const formula *w, const formula *g) {
    const size_t frequency = tape_unary(tape, OP_REAL, tape_graft(tape, w), 0);
    tape->steps[frequency].uses_w = true;
    const size_t rate =
        tape_binary(tape, OP_MULTIPLY, tape_leaf(tape, OP_I, CMPLX(0, 1), 0), frequency, 0);
    const size_t phase = tape_graft(tape, g);
    const size_t wave = tape_unary(tape, OP_EXP, tape_binary(tape, OP_MULTIPLY, rate, phase, 0), 0);
    tape->result = tape_binary(tape, OP_MULTIPLY, tape->result, wave, 0);
    return phase;
}

static void clear_factors(integral *problem) {
    for (size_t k = 0; k < problem->factor_count; k++) {
        formula_free(problem->factors[k].at.exact);
        formula_free(problem->factors[k].alpha.exact);
    }
    problem->factor_count = 0;
}

static bool multiply_out(integral *out, const formula *w, formula_error *error) {
    formula *tape = out->f;
    if (!w)
        return formula_fail(error, tape->text, 0, "this problem needs its w");
    for (size_t k = 0; k < out->factor_count; k++)
        multiply_by_factor(tape, &out->factors[k]);
    if (w->steps[w->result].value != 0)
        multiply_by_wave(tape, w, out->g);
    clear_factors(out);
    formula_free(out->g);
    formula_free(out->dg);
    out->is_whole = true;
    out->g = formula_parse("x", error);
    out->dg = formula_parse("1", error);
    return (out->g && out->dg && !tape->out_of_memory) ||
           formula_fail(error, tape->text, 0, "out of memory");
}

static bool parse_phase(integral *out, const integral_text *text, formula_error *error) {
    out->g = text->g && *text->g ? formula_parse_in(text->g, text->scope, error)
                                 : formula_parse("x", error);
    if (!out->g)
        return blame(error, "g");
    for (size_t j = 0; j <= REALNESS_PROBES && !formula_is_x(out->g); j++) {
        const double share = (double)j / REALNESS_PROBES;
        if (!formula_require_real(out->g, probe_between(out->from.value, out->to.value, share),
                                  error))
            return blame(error, "g (the phase is exp(i w g))");
    }
    out->dg = formula_derivative(out->g);
    return out->dg || formula_fail(error, out->g->text, 0, "out of memory");
}

bool integral_uses_w(const integral *typed) {
    return formula_uses_w(typed->f) || formula_uses_w(typed->from.exact) ||
           formula_uses_w(typed->to.exact);
}

bool integral_parse(integral *out, const integral_text *text, formula_error *error) {
    const bool is_whole = text->integrand != NULL;
    *out =
        (integral){.f = formula_parse_in(is_whole ? text->integrand : text->f, text->scope, error),
                   .is_whole = is_whole,
                   .is_principal = text->principal_value};
    if ((out->f || blame(error, is_whole ? "integrand" : "f")) &&
        parse_limit(&out->from, "from", text->from, text->scope, error) &&
        parse_limit(&out->to, "to", text->to, text->scope, error) &&
        parse_phase(out, text, error) && add_factors(out, true, text, error) &&
        add_factors(out, false, text, error) &&
        (is_whole || !(out->is_principal || integral_is_unbounded(out)) ||
         multiply_out(out, text->w, error)))
        return true;
    integral_clear(out);
    return false;
}

void integral_clear(integral *problem) {
    clear_factors(problem);
    free(problem->factors);
    formula_free(problem->f);
    formula_free(problem->g);
    formula_free(problem->dg);
    formula_free(problem->from.exact);
    formula_free(problem->to.exact);
    *problem = (integral){0};
}
