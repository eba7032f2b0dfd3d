/* Cuts an interval at its singular points. */
#ifndef OQ_SIDES_H
#define OQ_SIDES_H

#include "method.h"

/* The factors that sit on one point c: |x - c|^alpha log^logs |x - c|. */
typedef struct {
    bool marked; /* some factor names this point, if only with alpha = 0 */
    double alpha;
    size_t logs;
} oq_singularity;

/* A stretch with at most one marked end, the anchor. `end` may lie on either side of it. */
typedef struct {
    double anchor, end;
    oq_singularity singularity;
} oq_side;

static inline oq_singularity oq_singularity_at(const oq_problem *problem, double x) {
    oq_singularity found = {0};
    for (size_t k = 0; k < problem->factor_count; k++) {
        const oq_factor *factor = &problem->factors[k];
        if (factor->at != x)
            continue;
        found.marked = true;
        if (factor->kind == OQ_LOG)
            found.logs++;
        else
            found.alpha += factor->alpha;
    }
    return found;
}

size_t oq_poles_at(const oq_problem *problem, double x);

static inline bool oq_is_singular(oq_singularity singularity) {
    return singularity.alpha != 0 || singularity.logs > 0;
}

/* A power, or more than one logarithm: too much for a rule that is built for log|x - c|. */
static inline bool oq_exceeds_one_log(oq_singularity singularity) {
    return singularity.alpha != 0 || singularity.logs > 1;
}

/* False of a mere mark, |x - c|^0. */
static inline bool oq_is_active(const oq_factor *factor) {
    return factor->kind != OQ_POWER || factor->alpha != 0;
}

/* The first marked point above x, or the upper limit. */
static inline double oq_next_cut(const oq_problem *problem, double x) {
    double cut = problem->to;
    for (size_t k = 0; k < problem->factor_count; k++)
        if (problem->factors[k].at > x)
            cut = oq_min(cut, problem->factors[k].at);
    return cut;
}

/* Walks the sides from left to right:
 *     for (oq_side side = oq_before_sides(problem); oq_next_side(problem, &side);) */
static inline oq_side oq_before_sides(const oq_problem *problem) {
    return (oq_side){.anchor = problem->from, .end = problem->from};
}
bool oq_next_side(const oq_problem *problem, oq_side *side);

static inline oq_status oq_exponents_diverge(oq_result *result, double x) {
    return oq_fail_at(result, OQ_DIVERGENT, "the exponents on one point add up to -1 or less", x);
}

/* Fails in that way if they do anywhere in the interval. */
oq_status oq_check_integrable(const oq_problem *problem, oq_result *result);

/* The point at `offset` from the anchor, kept within the side. */
static inline double oq_side_point(const oq_side *side, double offset) {
    const double x = side->anchor + offset;
    return side->end > side->anchor ? oq_min(x, side->end) : oq_max(x, side->end);
}

/* Factors are long doubles for the range: x^60 underflows a double where a large f makes up for it.
 */
long double oq_distance_power(double distance, double alpha);

static inline double complex oq_times_wide(double complex f, long double factor) {
    return CMPLX((double)(creal(f) * factor), (double)(cimag(f) * factor));
}

/* A factor at anchor + offset. The distance is taken from the offset, so it stays accurate where
 * the sum would round. */
long double oq_factor_value(const oq_factor *factor, double anchor, double offset);

/* Multiplies out[j] by the factor at anchor + offset[j], in doubles, which may underflow. */
void oq_multiply_by_factor(const oq_factor *factor, double anchor, size_t count,
                           const double *offset, double *out);

/* The product at anchor + offset of the factors that do not sit on `left_out`, which may be NaN. */
long double oq_wide_factors_but(const oq_problem *problem, double left_out, double anchor,
                                double offset);

static inline double oq_factors_but(const oq_problem *problem, double left_out, double anchor,
                                    double offset) {
    return (double)oq_wide_factors_but(problem, left_out, anchor, offset);
}

#endif
