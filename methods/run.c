/* The one path from a caller to a method. */
#include "auto/driver.h"
#include "sizing.h"

const char *oq_version(void) {
    return OQ_VERSION;
}

const char *oq_status_name(oq_status status) {
    static const char *const names[] = {
        [OQ_OK] = "ok",
        [OQ_INVALID] = "invalid",
        [OQ_UNSUPPORTED] = "unsupported",
        [OQ_NOT_FINITE] = "not-finite",
        [OQ_CANCELLED] = "cancelled",
        [OQ_NO_MEMORY] = "no-memory",
        [OQ_ROUNDING] = "rounding",
        [OQ_BUDGET] = "budget",
        [OQ_DIVERGENT] = "divergent",
        [OQ_UNRESOLVED] = "unresolved",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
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

static oq_status run_terms(const oq_method *method, size_t count, oq_term *terms,
                           const oq_options *options, oq_result *result) {
    oq_parts parts;
    if (oq_reduce(&parts, count, terms, method, options, result) == OQ_OK)
        result->status = oq_is_auto(method) ? oq_drive(&parts, options, result)
                                            : oq_plain_sum(method, &parts, options, result);
    oq_parts_clear(&parts);
    const oq_status status = result->status;
    const bool may_mend =
        status != OQ_OK && status != OQ_BUDGET && status != OQ_CANCELLED && status != OQ_NO_MEMORY;
    bool is_changed = false;
    for (oq_term *term = terms; term < terms + count; term++) {
        const bool has_failed = may_mend && term->one_panel == OQ_ONE_PANEL_TRIED;
        term->one_panel = has_failed ? OQ_ONE_PANEL_FAILED : term->one_panel;
        is_changed |= has_failed || term->has_new_miss;
        term->has_new_miss = false;
    }
    if (!is_changed)
        return status;
    oq_fail(result, OQ_OK, "ok"); /* a few times at most, on what is left of the budget */
    return run_terms(method, count, terms, options, result);
}

/* With room for `count` terms. */
static oq_status run_sum(const oq_method *method, size_t count, const oq_problem *problems,
                         const oq_options *options, oq_term *terms, const oq_mesh_reader *reader,
                         oq_result *result) {
    if (!result)
        return OQ_INVALID;
    if (oq_is_sized_for_caller(method, options))
        return oq_size_rule(method, count, problems, options, NULL, result);
    oq_options checked;
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        OQ_TRY(
            admit(method, problems ? &problems[k] : NULL, options, &terms[kept], &checked, result));
        const oq_problem *problem = &terms[kept].problem;
        terms[kept].is_for_plan = reader != NULL;
        terms[kept].reader = reader;
        if (oq_kernel_vanishes(problem->kernel, problem->order, problem->w))
            continue;
        /* Limits that share a double may still differ for "auto". */
        kept += problem->from != problem->to ||
                (isfinite(problem->to) && problem->precise && oq_is_auto(method));
    }
    if (kept == 0) {
        oq_set_value(result, result->estimate = 0);
    } else if (count > 1 || oq_is_auto(method) || oq_has_trigonometric_kernel(&terms->problem)) {
        run_terms(method, kept, terms, &checked, result);
        for (size_t k = 0; k < kept; k++)
            oq_doubt_divergence(&terms[k].problem, result);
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
    return run_sum(method, 1, problem, options, &term, NULL, result);
}

oq_status oq_run_for_plan(const oq_problem *problem, const oq_options *options,
                          const oq_mesh_reader *reader, oq_result *result) {
    oq_term term;
    return run_sum(&oq_auto_method, 1, problem, options, &term, reader, result);
}

oq_status oq_method_run_sum(const oq_method *method, size_t count, const oq_problem *problems,
                            const oq_options *options, oq_result *result) {
    if (count <= 1 || !result)
        return oq_method_run(method, count > 0 ? problems : NULL, options, result);
    *result = oq_fresh_result;
    oq_term *terms = calloc(count, sizeof *terms);
    const oq_status status = terms ? run_sum(method, count, problems, options, terms, NULL, result)
                                   : oq_out_of_memory(result);
    free(terms);
    return status;
}

oq_status oq_integrate(const oq_problem *problem, const oq_options *options, oq_result *result) {
    const oq_method *method =
        options && options->method ? oq_method_find(options->method) : &oq_auto_method;
    return oq_method_run(method, problem, options, result);
}
