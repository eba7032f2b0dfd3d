/* Where a panel lies, and the singular factors as seen from it. */
#ifndef OQ_SPAN_H
#define OQ_SPAN_H

#include "numerics/sides.h"
#include "numerics/split.h"

/* A stretch with at most one marked end, the anchor. Its variable is tau = (x - anchor) / length.
 */
typedef struct {
    oq_split anchor, end;
    double length;              /* end - anchor; negative if the anchor is the upper end */
    oq_singularity singularity; /* on the anchor */
    double power;               /* its alpha + 1, accurate even for alpha near -1 */
} oq_span;

static inline oq_split oq_lower_limit(const oq_problem *problem) {
    return (oq_split){problem->from, problem->precise ? problem->precise->from_low : 0};
}

static inline oq_split oq_upper_limit(const oq_problem *problem) {
    return (oq_split){problem->to, problem->precise ? problem->precise->to_low : 0};
}

/* The low parts of factor k's point and exponent. */
static inline oq_factor oq_factor_low(const oq_problem *problem, size_t k) {
    const oq_factor *lows = problem->precise ? problem->precise->factor_lows : NULL;
    return lows ? lows[k] : (oq_factor){0};
}

static inline oq_split oq_factor_point(const oq_problem *problem, size_t k) {
    return (oq_split){problem->factors[k].at, oq_factor_low(problem, k).at};
}

/* The size of the part of x that is rounded when the callbacks are sampled near it. */
static inline double oq_rounded_part(const oq_problem *problem, oq_split x) {
    const oq_precise *precise = problem->precise;
    return fabs(precise && precise->f && (precise->g || !problem->g) ? x.low : x.high);
}

/* The caller vouches that nothing hides between a panel's samples. */
static inline bool oq_is_vouched_for(const oq_problem *problem) {
    return problem->precise && problem->precise->resolved;
}

static inline oq_split oq_span_low(const oq_span *span) {
    return span->length < 0 ? span->end : span->anchor;
}

static inline oq_split oq_span_high(const oq_span *span) {
    return span->length < 0 ? span->anchor : span->end;
}

/* About x + step: a double if that is fine enough, so that a plain callback can be sampled there.
 */
static inline oq_split oq_point_near(oq_split x, double step) {
    const oq_split point = oq_split_add(x, step);
    return fabs(point.low) < fabs(step) / 32 ? (oq_split){point.high, 0} : point;
}

/* The span from `anchor` to `end`, with the factors that sit on the anchor. */
static inline oq_span oq_span_from(const oq_problem *problem, oq_split anchor, oq_split end) {
    oq_singularity found = {0};
    oq_split alpha = {0, 0};
    for (size_t k = 0; k < problem->factor_count; k++) {
        if (!oq_split_equal(oq_factor_point(problem, k), anchor))
            continue;
        found.marked = true;
        if (problem->factors[k].kind == OQ_LOG)
            found.logs++;
        else
            alpha = oq_split_add(oq_split_add(alpha, problem->factors[k].alpha),
                                 oq_factor_low(problem, k).alpha);
    }
    found.alpha = alpha.high;
    return (oq_span){anchor, end, oq_split_minus(end, anchor), found, (alpha.high + 1) + alpha.low};
}

/* The stretch of `whole` from low to high. It keeps the anchor and its factors if it touches them.
 */
oq_span oq_subspan(const oq_span *whole, oq_split low, oq_split high);

/* Whether any factor is left out of the span's weight, and their product at anchor + offset. */
bool oq_span_has_other_factors(const oq_problem *problem, const oq_span *span);
long double oq_span_other_factors(const oq_problem *problem, const oq_span *span, double offset);

/* The same at count <= OQ_MOST_SPAN_POINTS values of tau, several times as quickly. False if the
 * range of a double may not do. */
enum { OQ_MOST_SPAN_POINTS = 64 };
bool oq_span_list_factors(const oq_problem *problem, const oq_span *span, size_t count,
                          const double *tau, double *out);

#endif
