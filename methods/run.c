/* The one path from a caller to a method. */
#include "auto/polynomial_pieces.h"
#include "auto/terms.h"
#include "auto/undeclared.h"
#include "sizing.h"
#include "sum.h"

const char *oq_version(void) {
    return OQ_VERSION;
}

/* A program's own method may fail without a word. */
static void mend_message(oq_result *result) {
    if (!result->message || (result->status != OQ_OK && strcmp(result->message, "ok") == 0))
        result->message = result->status == OQ_OK ? "ok" : "the method gave no reason";
}

static const char *refusal(const oq_method *method, const oq_problem *problem) {
    if (oq_is_unbounded(problem) && !(method->takes & OQ_TAKES_INFINITE_LIMITS))
        return "it needs finite limits";
    if (oq_has_pole(problem) && !(method->takes & OQ_TAKES_POLES))
        return "it takes no principal value";
    if (oq_has_bessel_kernel(problem) && !(method->takes & OQ_TAKES_BESSEL_KERNELS))
        return "it takes no Bessel kernel";
    if (method->n_means && oq_leans_on_sine(problem))
        return "a fixed rule needs every exponent above -1";
    return NULL;
}

/* Checks one problem and the options, and fills in `term` and `checked`. */
static oq_status admit(const oq_method *method, const oq_problem *given, const oq_options *options,
                       oq_term *term, oq_options *checked, oq_result *result) {
    if (!result)
        return OQ_INVALID;
    *result = oq_fresh_result;
    OQ_TRY(oq_term_init(term, given, result));
    const oq_problem *problem = &term->problem;
    OQ_TRY(oq_check_options(checked, options, result));
    checked->peak_rtol = 0; /* it is in rtol now, and a method may divide that up */
    if (!method || !method->integrate)
        return oq_fail(result, OQ_INVALID, "there is no such method");
    if (method->n_means) {
        if (checked->n == 0)
            checked->n = method->default_n;
        if (checked->n < method->min_n)
            return oq_fail(result, OQ_INVALID, "n is too small for this method");
        if (checked->n > method->max_n)
            return oq_fail(result, OQ_INVALID, "n is above this method's limit");
    }
    if (refusal(method, problem))
        return oq_fail(result, OQ_UNSUPPORTED, refusal(method, problem));
    if (method->check && problem->from != problem->to && !oq_leans_on_sine(problem)) {
        oq_problem reduced = *problem;
        reduced.kernel = oq_has_bessel_kernel(problem) ? problem->kernel : OQ_EXP;
        result->status = method->check(&reduced, checked, result);
        mend_message(result);
    }
    return result->status;
}

oq_status oq_method_check(const oq_method *method, const oq_problem *problem,
                          const oq_options *options, oq_result *result) {
    oq_term term;
    oq_options checked;
    return admit(method, problem, options, &term, &checked, result);
}

static void run_terms(const oq_method *method, size_t count, oq_term *terms,
                      const oq_options *options, oq_result *result) {
    if (oq_is_auto(method)) {
        if (count == 1 && oq_has_polynomial_pieces(&terms->problem) &&
            oq_integrate_polynomial_pieces(terms, options, result))
            return;
        oq_run run;
        oq_run_terms(&run, count, terms, options, result);
        oq_run_clear(&run, count, terms);
        return;
    }
    oq_parts parts;
    if (oq_reduce(&parts, count, terms, method, options, result) == OQ_OK)
        result->status = oq_plain_sum(method, &parts, options, result);
    oq_parts_clear(&parts);
}

/* With room for `count` terms. Inlined, it is compiled for count = 1 too, which saves 1%. */
__attribute__((always_inline)) static inline oq_status
run_sum(const oq_method *method, size_t count, const oq_problem *problems,
        const oq_options *options, oq_term *terms, oq_result *result) {
    if (!result)
        return OQ_INVALID;
    if (oq_is_sized_for_caller(method, options))
        return oq_size_rule(method, count, problems, options, result);
    oq_options checked;
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        OQ_TRY(
            admit(method, problems ? &problems[k] : NULL, options, &terms[kept], &checked, result));
        const oq_problem *problem = &terms[kept].problem;
        if (oq_kernel_vanishes(problem->kernel, problem->order, problem->w))
            continue;
        /* Limits that share a double may still differ for "auto". */
        kept += problem->from != problem->to ||
                (isfinite(problem->to) && problem->precise && oq_is_auto(method));
    }
    checked.max_evaluations = oq_budget_for(options, count, problems);
    if (kept == 0) {
        oq_set_value(result, result->estimate = 0);
    } else if (count > 1 || oq_is_auto(method) || oq_has_trigonometric_kernel(&terms->problem)) {
        run_terms(method, kept, terms, &checked, result);
        for (size_t k = 0; k < kept; k++)
            oq_doubt_divergence(&terms[k].problem, result);
        if (result->status != OQ_OK && count == 1 && oq_is_auto(method))
            oq_try_declaring_powers(problems, &checked, result);
    } else {
        result->status = method->integrate(&terms->problem, &checked, result);
        result->value =
            (oq_complex){terms->sign * result->value.re, terms->sign * result->value.im};
        mend_message(result);
    }
    if (result->status == OQ_OK && !(isfinite(result->value.re) && isfinite(result->value.im)))
        return oq_fail(result, OQ_NOT_FINITE, "the computation overflowed a double, or gave NaN");
    return result->status;
}

oq_status oq_method_run(const oq_method *method, const oq_problem *problem,
                        const oq_options *options, oq_result *result) {
    oq_term term;
    return run_sum(method, 1, problem, options, &term, result);
}

oq_status oq_method_run_sum(const oq_method *method, size_t count, const oq_problem *problems,
                            const oq_options *options, oq_result *result) {
    if (count <= 1 || !result)
        return oq_method_run(method, count > 0 ? problems : NULL, options, result);
    *result = oq_fresh_result;
    oq_term *terms = calloc(count, sizeof *terms);
    const oq_status status =
        terms ? run_sum(method, count, problems, options, terms, result) : oq_out_of_memory(result);
    free(terms);
    return status;
}

oq_status oq_integrate(const oq_problem *problem, const oq_options *options, oq_result *result) {
    return oq_method_run(oq_method_for(options), problem, options, result);
}
