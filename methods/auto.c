/* The adaptive method. auto/ is its core, to which reduce/ brings Bessel kernels, then poles,
 * then tails. docs/auto.md is the map. */
#include "auto/driver.h"
#include "numerics/phase.h"
#include "reduce/bessel_kernel.h"

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    if (problem->w == 0 && problem->g) {
        const oq_problem plain = oq_without_idle_phase(problem);
        return integrate(&plain, options, result);
    }
    const oq_range whole = oq_whole_range(problem);
    return oq_has_bessel_kernel(problem) ? oq_run_bessel(problem, options, result)
                                         : oq_run_with_tails(problem, &whole, options, result);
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
