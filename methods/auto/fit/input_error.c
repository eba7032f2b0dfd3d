#include "auto/fit/input_error.h"

/* Moving all points together changes only the phase, which is counted elsewhere. Moving one
 * against another changes the integrand by the movement over the gap, or over the panel's
 * distance if that is more. */
static double against(double at, double other, double distance) {
    const double moved = oq_typing_error(at) + oq_typing_error(other);
    return moved > 0 && other != at ? moved / oq_max(fabs(other - at), distance) : 0;
}

static double shift_of_factor(const oq_problem *problem, const oq_factor *factor, double low,
                              double high) {
    const double at = factor->at, distance = oq_max(0, oq_max(low - at, at - high));
    double shift = oq_max(against(at, problem->from, distance), against(at, problem->to, distance));
    for (size_t k = 0; k < problem->factor_count; k++)
        if (oq_is_active(&problem->factors[k]))
            shift = oq_max(shift, against(at, problem->factors[k].at, distance));

    const double furthest = distance + (high - low);
    if (factor->kind ==
        OQ_LOG) /* near a distance of 1 the logarithm is small, but not its change */
        return shift > 0 && distance > 0
                   ? shift / oq_min(1, fabs(log(distance)) + fabs(log(furthest)) + DBL_EPSILON)
                   : shift;
    /* d/dalpha gives a factor log|x - c|, which averages to 1 / (alpha + 1) next to c. */
    const double exponent = oq_typing_error(factor->alpha);
    return shift * oq_max(1, factor->alpha) +
           (exponent > 0
                ? exponent * (fabs(log(furthest)) + (distance > 0 ? 1 : 1 / (factor->alpha + 1)))
                : 0);
}

double oq_shift_of_points(const oq_problem *problem, const oq_side *panel) {
    double shift = against(problem->from, problem->to, 0);
    for (size_t k = 0; k < problem->factor_count; k++)
        if (oq_is_active(&problem->factors[k]))
            shift +=
                shift_of_factor(problem, &problem->factors[k], oq_min(panel->anchor, panel->end),
                                oq_max(panel->anchor, panel->end));
    return shift;
}

double oq_silent_shift(const oq_problem *problem) {
    double typed = oq_max(oq_typing_error(problem->from), oq_typing_error(problem->to));
    for (size_t k = 0; k < problem->factor_count; k++)
        if (oq_is_active(&problem->factors[k]))
            typed = oq_max(typed, oq_typing_error(problem->factors[k].at));
    return 2 * DBL_EPSILON * (problem->to - problem->from) + typed + problem->shift_error;
}
