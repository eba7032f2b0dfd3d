/* The adaptive method. auto/terms.c has reduce/ turn each problem into parts, and auto/driver.c
 * integrates them all in one loop. docs/internals/auto.md is the map. */
#include "method.h"

/* For a program's own method that calls on this one. */
static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    return oq_method_run(&oq_auto_method, problem, options, result);
}

const oq_method oq_auto_method = {
    .name = "auto",
    .summary = "adaptive, to a tolerance, with an error estimate; takes any problem",
    .integrate = integrate,
    .takes = OQ_TAKES_INFINITE_LIMITS | OQ_TAKES_POLES | OQ_TAKES_BESSEL_KERNELS,
};

const oq_method *oq_method_auto(void) {
    return &oq_auto_method;
}

oq_result oq_auto(const oq_problem *problem, double rtol, double atol) {
    oq_result result;
    oq_options options = oq_default_options;
    options.rtol = rtol;
    options.atol = atol;
    oq_method_run(&oq_auto_method, problem, &options, &result);
    return result;
}
