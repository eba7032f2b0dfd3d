/* Divides the interval by the size of a Bessel kernel's argument t = w g. */
#ifndef OQ_BESSEL_ZONES_H
#define OQ_BESSEL_ZONES_H

#include "reduce/part.h"

/* Below |t| = order + OQ_FAR_MARGIN the kernel is amplitude. From there on it is two waves. */
enum { OQ_FAR_MARGIN = 8 };

typedef struct {
    oq_range range;
    double sign; /* of t in a far zone; 0 in a near one */
    /* In a near zone, g may vanish at one end, like the distance to this power. Otherwise 0. */
    double zero_order;
    oq_split zero;
    bool is_near_miss; /* at `zero`, |g| has a minimum above 0 instead */
} oq_zone;

typedef struct {
    size_t count;
    oq_zone *zones; /* ascending; to be freed, even on failure */
} oq_zone_list;

/* From so many samples of g, and from the points at which earlier zones proved wrong. */
typedef struct {
    size_t samples;
    size_t miss_count;
    const double *misses;
} oq_zone_search;

/* The far zones are where |t| >= far_argument. */
oq_status oq_find_zones(oq_zone_list *out, const oq_problem *problem, double far_argument,
                        oq_zone_search search, oq_result *result);

#endif
