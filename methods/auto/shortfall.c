#include "auto/shortfall.h"

oq_status oq_explain_miss(oq_shortfall shortfall, oq_result *result) {
    if (shortfall.cause == OQ_BUDGET)
        return oq_fail(result, shortfall.cause,
                       "the evaluation budget ran out before the tolerance was met");
    if (shortfall.cause == OQ_DIVERGENT)
        return oq_fail_at(
            result, shortfall.cause,
            "the integral seems to diverge; if it does not, declare the singularity as a factor",
            shortfall.where);
    if (!isnan(shortfall.where))
        return oq_fail_at(
            result, OQ_ROUNDING,
            "doubles cannot resolve f or g here; if it is singular, declare that as a factor",
            shortfall.where);
    return oq_fail(result, OQ_ROUNDING,
                   "rounding, in w g or by cancellation, keeps the estimate above the tolerance");
}
