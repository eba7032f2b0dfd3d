#include "tests/support/wider_case.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "formula/formula_ball.h"

static void require(bool holds, const formula_error *error) {
    if (holds)
        return;
    fprintf(stderr, "%s\n", error->message);
    abort();
}

/* To 10 bits, so that sums and products of a few parameters are exact in a callback. */
static void write_short(char *text, size_t size, const char *name, double value) {
    int exponent;
    const double mantissa = round(1024 * frexp(value, &exponent));
    snprintf(text, size, "%s%.0f*2^%d", name, mantissa, exponent - 10);
}

static void define(wider_case *self, const char *name, double value) {
    const size_t k = self->scope.count++;
    write_short(self->texts[k], WIDER_TEXT, name, value);
    self->definitions[k] = self->texts[k];
}

static void draw_parameters(wider_case *self, rng *r) {
    const double decades = pick(r, 3) ? 1 : 9, a = magnitude(r, -decades, decades);
    const double far = pick(r, 4) ? 2 : 1000, c = a * uniform(r, -far, far);
    const double s = pick(r, 3) ? uniform(r, 0.01, 0.99) : magnitude(r, -7, -1);
    define(self, "a=", a);
    define(self, "b=", a * uniform(r, 0.5, 3));
    define(self, "c=", c);
    define(self, "s=", s);
    define(self, "p=", uniform(r, 0.03, 0.97));
    define(self, "q=", uniform(r, 1.01, 4));
    define(self, "n=", (double)pick(r, pick(r, 3) ? 4 : 30));
    const double m = pick(r, 2) ? (double)pick(r, 7) / 2 : uniform(r, 0, 6);
    define(self, "m=", m);
    define(self, "v=", pick(r, 2) || s < 0.01 ? m : uniform(r, 0, 100));
    self->definitions[self->scope.count] = self->texts[self->scope.count];
    snprintf(self->texts[self->scope.count++], WIDER_TEXT, "u=x");

    const unsigned needs = self->shape->needs;
    const double size = magnitude(r, pick(r, 5) ? -1 : -7, self->shape->most_decades) / a;
    write_short(self->w_text, sizeof self->w_text, "",
                needs & NO_W                         ? 0
                : (needs & POSITIVE_W) || pick(r, 3) ? size
                                                     : -size);
    self->hides = (needs & HAS_PEAK) && (far > 2 || decades > 1);
    snprintf(self->stretch, sizeof self->stretch, "%.3g",
             (pick(r, 2) ? 1 : -1) * magnitude(r, -2, 2));
    snprintf(self->shift, sizeof self->shift, "%.2f*a", pick(r, 2) ? 0 : uniform(r, -3, 3));
    snprintf(self->point, sizeof self->point, "%.4f", uniform(r, 0.1, 0.9) + 3e-4);
}

static double number_of(const wider_case *self, const char *text) {
    if (!text || strstr(text, "inf"))
        return !text ? 0 : *text == '-' ? -INFINITY : INFINITY;
    constant parsed;
    formula_error error;
    require(constant_parse_in(&parsed, "", text, &self->scope, &error), &error);
    formula_free(parsed.exact);
    return parsed.value;
}

static int call_f(size_t count, const double *x, oq_complex *out, void *data) {
    return !formula_evaluate(((const wider_case *)data)->f, count, x, (double complex *)out);
}

static int call_g(size_t count, const double *x, double *out, void *data) {
    return !formula_evaluate_real(((const wider_case *)data)->g, count, x, out);
}

void wider_open(wider_case *self, const wider_family *family, uint64_t seed) {
    rng r = {seed * 0x2545F4914F6CDD1DU};
    const wider_shape *shape = &family->shapes[seed % family->count];
    *self = (wider_case){shape, .scope.definitions = self->definitions};
    draw_parameters(self, &r);
    formula_error error;
    require(constant_parse(&self->w, "w", self->w_text, &error), &error);
    self->scope.w = self->w.exact;
    require((self->f = formula_parse_in(shape->f, &self->scope, &error)) != NULL, &error);
    require(!shape->g || (self->g = formula_parse_in(shape->g, &self->scope, &error)), &error);
    size_t count = 0;
    for (; count < SHAPE_FACTORS && shape->factors[count].at; count++) {
        const shape_factor *factor = &shape->factors[count];
        self->factors[count] =
            (oq_factor){factor->kind, number_of(self, factor->at), number_of(self, factor->alpha)};
    }
    self->problem = (oq_problem){call_f,
                                 shape->g ? call_g : NULL,
                                 NULL,
                                 self,
                                 self->w.value,
                                 number_of(self, shape->from),
                                 number_of(self, shape->to),
                                 self->factors,
                                 count,
                                 .kernel = shape->kernel,
                                 .order = number_of(self, shape->order)};
}

void wider_close(wider_case *self) {
    formula_free(self->f);
    formula_free(self->g);
    formula_free(self->w.exact);
}

/* Returns whether there is a pole. */
static bool write_integrand(const wider_shape *shape, const char *stretch, char *text) {
    static const char *const kernels[] = {"exp(i*",   "cos(",     "sin(",     "besselj(",
                                          "bessely(", "hankel1(", "hankel2(", "sphericalj("};
    FILE *file = fmemopen(text, WIDER_TEXT, "w");
    bool has_pole = false;
    fprintf(file, "%s*(%s)", stretch, shape->f);
    for (const shape_factor *factor = shape->factors;
         factor < shape->factors + SHAPE_FACTORS && factor->at; factor++) {
        has_pole |= factor->kind == OQ_POLE;
        if (factor->kind == OQ_POWER)
            fprintf(file, "*abs(u-(%s))^(%s)", factor->at, factor->alpha);
        else
            fprintf(file, factor->kind == OQ_LOG ? "*log(abs(u-(%s)))" : "/(u-(%s))", factor->at);
    }
    if (!(shape->needs & NO_W))
        fprintf(file, "*%s%s%sw*(%s))", kernels[shape->kernel], shape->order ? shape->order : "",
                shape->order ? "," : "", shape->g ? shape->g : "u");
    fclose(file);
    return has_pole;
}

static void write_limit(const wider_case *self, wider_disguise as, bool is_upper, char *text) {
    const wider_shape *shape = self->shape;
    const char *own = is_upper ? shape->to : shape->from;
    const bool has_low = isfinite(self->problem.from), has_high = isfinite(self->problem.to);
    if (as == (is_upper ? BELOW_A_POINT : ABOVE_A_POINT))
        snprintf(text, WIDER_TEXT, "(%s)*(1-%s)+(%s)*%s",
                 has_low    ? shape->from
                 : has_high ? "c-3*a"
                            : "-3*a",
                 self->point, has_high ? shape->to : "3*a", self->point);
    else if (as != STRETCHED_AND_MOVED)
        snprintf(text, WIDER_TEXT, "%s", own);
    else if (strstr(own, "inf"))
        snprintf(text, WIDER_TEXT, "%sinf", is_upper == (self->stretch[0] == '-') ? "-" : "");
    else
        snprintf(text, WIDER_TEXT, "(%s)/(%s)+%s", own, self->stretch, self->shift);
}

integral_text wider_spell(const wider_case *self, wider_disguise as, wider_spelling *out) {
    const bool has_pole = write_integrand(
        self->shape, as == STRETCHED_AND_MOVED ? self->stretch : "1", out->integrand);
    write_limit(self, as, false, out->from);
    write_limit(self, as, true, out->to);
    return (integral_text){.from = out->from,
                           .to = out->to,
                           .integrand = out->integrand,
                           .scope = &self->scope,
                           .principal_value = has_pole};
}

void wider_type(wider_case *self, wider_disguise as, integral *out, FILE *echo) {
    char *variable = self->texts[self->scope.count - 1];
    if (as == STRETCHED_AND_MOVED)
        snprintf(variable, WIDER_TEXT, "u=%s*(x-%s)", self->stretch, self->shift);
    wider_spelling spelt;
    const integral_text text = wider_spell(self, as, &spelt);
    formula_error error;
    require(integral_parse(out, &text, &error), &error);
    if (echo) {
        fprintf(echo, "--integrand '%s' --w '%s' --from '%s' --to '%s'", text.integrand,
                self->w_text, text.from, text.to);
        for (size_t k = 0; k < self->scope.count; k++)
            fprintf(echo, " --let '%s'", self->definitions[k]);
        fputs(text.principal_value ? " --principal-value\n" : "\n", echo);
    }
    snprintf(variable, WIDER_TEXT, "u=x");
}

void wider_set_w(wider_case *self, double w) {
    int exponent;
    const double mantissa = ldexp(frexp(w, &exponent), DBL_MANT_DIG);
    snprintf(self->w_text, sizeof self->w_text, "%.0f*2^%d", mantissa, exponent - DBL_MANT_DIG);
    formula_error error;
    formula_free(self->w.exact);
    require(constant_parse(&self->w, "w", self->w_text, &error), &error);
    self->scope.w = self->w.exact;
}

void wider_value(const wider_case *self, acb_t out) {
    formula_error error;
    formula *value =
        self->shape->value ? formula_parse_in(self->shape->value, &self->scope, &error) : NULL;
    require(value || !self->shape->value, &error);
    if (!value || !formula_ball_constant(value, 100, out))
        acb_indeterminate(out);
    formula_free(value);
}
