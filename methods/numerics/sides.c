#include "numerics/sides.h"

size_t oq_poles_at(const oq_problem *problem, double x) {
    size_t count = 0;
    for (size_t k = 0; k < problem->factor_count; k++)
        count += problem->factors[k].kind == OQ_POLE && problem->factors[k].at == x;
    return count;
}

bool oq_next_side(const oq_problem *problem, oq_side *side) {
    const double low = oq_max(side->anchor, side->end);
    if (low >= problem->to)
        return false;
    const double high = oq_next_cut(problem, low);
    const oq_singularity at_low = oq_singularity_at(problem, low);
    const oq_singularity at_high = oq_singularity_at(problem, high);
    const double middle = low + (high - low) / 2;
    if (at_high.marked && !at_low.marked)
        *side = (oq_side){high, low, at_high};
    else
        *side = (oq_side){low, at_high.marked && middle > low ? middle : high, at_low};
    return true;
}

oq_status oq_check_integrable(const oq_problem *problem, oq_result *result) {
    for (size_t k = 0; k < problem->factor_count; k++) {
        const double at = problem->factors[k].at;
        if (at >= problem->from && at <= problem->to && oq_singularity_at(problem, at).alpha <= -1)
            return oq_exponents_diverge(result, at);
    }
    return OQ_OK;
}

/* log|anchor - at + offset|. Near 1 the sum is taken exactly, or its rounding would be all that is
 * left of the logarithm. */
static double log_distance(double anchor, double at, double offset) {
    const double gap = anchor - at, distance = fabs(gap + offset);
    if (fabs(distance - 1) > 0.125)
        return log(distance);
    const double sign = copysign(1, gap + offset), lost = OQ_SUM_ERROR(anchor, -at, gap);
    return log1p(sign * (((gap - sign) + offset) + lost));
}

long double oq_distance_power(double distance, double alpha) {
    const double power = oq_power(distance, alpha);
    return power < DBL_MIN ? powl(distance, alpha) : power;
}

long double oq_factor_value(const oq_factor *factor, double anchor, double offset) {
    if (factor->kind == OQ_LOG)
        return log_distance(anchor, factor->at, offset);
    const double gap = (anchor - factor->at) + offset;
    if (factor->kind == OQ_POLE)
        return 1 / gap;
    return oq_distance_power(fabs(gap), factor->alpha);
}

void oq_multiply_by_factor(const oq_factor *factor, double anchor, size_t count,
                           const double *offset, double *out) {
    const double gap = anchor - factor->at, alpha = factor->alpha;
    if (factor->kind == OQ_LOG)
        for (size_t j = 0; j < count; j++)
            out[j] *= log_distance(anchor, factor->at, offset[j]);
    else if (factor->kind == OQ_POLE)
        for (size_t j = 0; j < count; j++)
            out[j] /= gap + offset[j];
    else
        for (size_t j = 0; j < count; j++)
            out[j] *= oq_power(fabs(gap + offset[j]), alpha);
}

long double oq_wide_factors_but(const oq_problem *problem, double left_out, double anchor,
                                double offset) {
    long double product = 1;
    for (size_t k = 0; k < problem->factor_count; k++)
        if (problem->factors[k].at != left_out)
            product *= oq_factor_value(&problem->factors[k], anchor, offset);
    return product;
}
