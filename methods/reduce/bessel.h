/* A Bessel kernel's interval is divided into zones, by the size of its argument t = w g. */
#ifndef OQ_REDUCE_BESSEL_H
#define OQ_REDUCE_BESSEL_H

#include "reduce/part.h"

/* Below |t| = order + OQ_FAR_MARGIN the kernel is amplitude. From there on it is two waves,
 * unless J stays below the second margin throughout. */
enum { OQ_FAR_MARGIN = 8, OQ_ONE_NEAR_PANEL_MARGIN = 14 };

typedef struct {
    oq_range range;
    double sign; /* of t in a far zone; 0 in a near one */
    /* In a near zone, g may vanish at one end, like the distance to this power. Otherwise 0. With a
     * sign as well, the zone is both near and far, and is to be one panel. */
    double zero_order;
    oq_split zero;
} oq_zone;

/* The kernel's relative error from the rounding of its order v. By v, its logarithm has the slope
 * log(t / 2 v), or pi / 2 in its phase. That is below 32 wherever the kernel is not negligible. */
static inline double oq_order_error(const oq_problem *problem) {
    return oq_has_bessel_kernel(problem) ? 32 * oq_likely_rounding(problem->order) : 0;
}

/* Below so many radians, the series of auto/forms/bessel_form.c seldom converge. */
enum { OQ_ONE_PANEL_RADIANS = 64 };

/* Whether the term is of a kind that those series take. */
bool oq_may_be_one_panel(const oq_term *term);

/* Appends its one or two parts. */
oq_status oq_add_zone(oq_parts *parts, oq_term *term, const oq_zone *zone, oq_result *result);

#endif
