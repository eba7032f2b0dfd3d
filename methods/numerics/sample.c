#include "numerics/sample.h"

#include <string.h>

oq_status oq_cancelled(oq_result *result) {
    return oq_fail(result, OQ_CANCELLED, "a callback cancelled the integration");
}

oq_status oq_out_of_budget(oq_result *result) {
    return oq_blame(result, OQ_CAUSE_BUDGET, NAN);
}

oq_status oq_f_not_finite(oq_result *result, double x) {
    return oq_fail_at(result, OQ_NOT_FINITE, "f is NaN or infinite: check it here, or scale it", x);
}

oq_status oq_g_not_finite(oq_result *result, double x) {
    return oq_fail_at(result, OQ_NOT_FINITE, "g is NaN, infinite or not real: check it here", x);
}

oq_status oq_call_f(const oq_problem *problem, size_t count, const double *x, double complex *f,
                    oq_result *result) {
    result->evaluations += count;
    return problem->f(count, x, (oq_complex *)f, problem->data) ? oq_cancelled(result) : OQ_OK;
}

oq_status oq_call_real(const oq_problem *problem, oq_real_fn function, size_t count,
                       const double *x, double *out, oq_result *result) {
    return function(count, x, out, problem->data) ? oq_cancelled(result) : OQ_OK;
}

oq_status oq_call_g(const oq_problem *problem, size_t count, const oq_split *x, oq_split *g,
                    oq_result *result) {
    if (!problem->g || count == 0) {
        memcpy(g, x, count * sizeof *g);
        return OQ_OK;
    }
    if (problem->precise && problem->precise->g)
        return problem->precise->g(count, x, g, problem->data) ? oq_cancelled(result) : OQ_OK;
    double rounded[OQ_BATCH], values[OQ_BATCH];
    for (size_t j = 0; j < count; j++)
        rounded[j] = x[j].high;
    OQ_TRY(oq_call_real(problem, problem->g, count, rounded, values, result));
    for (size_t j = 0; j < count; j++)
        g[j] = (oq_split){values[j], 0};
    return OQ_OK;
}

oq_status oq_sample_f(const oq_problem *problem, size_t count, const double *x, double complex *f,
                      oq_result *result) {
    OQ_TRY(oq_call_f(problem, count, x, f, result));
    for (size_t j = 0; j < count; j++)
        if (!isfinite(oq_norm1(f[j])))
            return oq_f_not_finite(result, x[j]);
    return OQ_OK;
}

oq_status oq_sample_g(const oq_problem *problem, size_t count, const double *x, double *g,
                      oq_result *result) {
    if (!problem->g) {
        memcpy(g, x, count * sizeof *g);
        return OQ_OK;
    }
    OQ_TRY(oq_call_real(problem, problem->g, count, x, g, result));
    for (size_t j = 0; j < count; j++)
        if (!isfinite(g[j]))
            return oq_g_not_finite(result, x[j]);
    return OQ_OK;
}
