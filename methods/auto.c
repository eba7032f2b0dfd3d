/* The adaptive method: reduce/ turns each term into parts, and auto/driver.c integrates them all in
 * one loop. docs/auto.md is the map. */
#include "auto/driver.h"
#include "reduce/reduce.h"
#include "sum.h"

static oq_status reduce(oq_parts *parts, oq_term *term, const oq_options *options,
                        oq_result *result) {
    const oq_problem *problem = term->problem;
    if (problem->kernel == OQ_EXP ||
        oq_split_equal(oq_lower_limit(problem), oq_upper_limit(problem)))
        return oq_keep_whole(parts, term, result);
    return oq_has_bessel_kernel(problem)
               ? oq_reduce_bessel(parts, term, result)
               : oq_reduce_trigonometric(parts, term, true, options, result);
}

oq_status oq_auto_sum(size_t count, oq_term *terms, const oq_options *options, oq_result *result) {
    oq_parts parts;
    oq_parts_init(&parts);
    oq_status status = OQ_OK;
    for (size_t k = 0; k < count && status == OQ_OK; k++)
        status = reduce(&parts, &terms[k], options, result);
    status = status == OQ_OK ? oq_integrate_parts(&parts, options, result) : status;
    oq_parts_clear(&parts);
    for (size_t k = 0; k < count; k++) {
        if (terms[k]
                .has_new_miss) { /* at most OQ_MOST_MISSES times, on what is left of the budget */
            terms[k].has_new_miss = false;
            oq_fail(result, OQ_OK, "ok");
            return oq_auto_sum(count, terms, options, result);
        }
    }
    return status;
}

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    oq_term term;
    oq_term_init(&term, problem, 1);
    return oq_auto_sum(1, &term, options, result);
}

const oq_method oq_auto_method = {
    .name = "auto",
    .summary = "adaptive, to a tolerance, with an error estimate; takes any problem",
    .integrate = integrate,
    .takes = OQ_TAKES_INFINITE_LIMITS | OQ_TAKES_POLES | OQ_TAKES_BESSEL_KERNELS,
};

oq_result oq_auto(const oq_problem *problem, double rtol, double atol) {
    oq_result result;
    oq_method_run(&oq_auto_method, problem, &(const oq_options){.rtol = rtol, .atol = atol},
                  &result);
    return result;
}
