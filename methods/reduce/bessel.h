/* A Bessel kernel's interval is divided into zones, by the size of its argument t = w g. */
#ifndef OQ_REDUCE_BESSEL_H
#define OQ_REDUCE_BESSEL_H

#include "reduce/part.h"

/* Below |t| = order + OQ_FAR_MARGIN the kernel is amplitude. From there on it is two waves. */
enum { OQ_FAR_MARGIN = 8 };

typedef struct {
    oq_range range;
    double sign; /* of t in a far zone; 0 in a near one */
    /* In a near zone, g may vanish at one end, like the distance to this power. Otherwise 0. */
    double zero_order;
    oq_split zero;
} oq_zone;

/* Appends its one or two parts. */
oq_status oq_add_zone(oq_parts *parts, oq_term *term, const oq_zone *zone, oq_result *result);

#endif
