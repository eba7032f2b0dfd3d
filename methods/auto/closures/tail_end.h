/* Finds the depth at which the panels of a tail may stop, and the integral beyond it. */
#ifndef OQ_TAIL_END_H
#define OQ_TAIL_END_H

#include "auto/closures/peaks.h"
#include "auto/fit/panel.h"

/* The integral beyond an end is value exp(i w node.g), to within `error`. */
typedef struct {
    double complex value;
    oq_node node;
    double error;
} oq_closure;

typedef enum { OQ_BY_LEVIN, OQ_BY_POWER_LAW, OQ_AS_NEGLIGIBLE } oq_closure_kind;

/* Start from zero, with an infinite error. */
typedef struct {
    double depth;
    oq_closure beyond;
    oq_closure_kind kind;
    double scale;  /* the tail's own guess of |I| */
    double target; /* the error that was last aimed at */
    oq_scan last_scan;
} oq_tail_end;

typedef struct {
    double rtol, atol;
} oq_tolerance;

/* Moves *end deeper until its error is at most a 64th of max(atol, rtol scale). Where rounding or
 * the range of doubles forbids that, the error stays above end->target. A tail that ends as
 * negligible is also scanned for peaks, which are added to `range`. */
oq_status oq_close_tail(oq_tail_end *end, oq_tail *tail, oq_tolerance tolerance, oq_scan scan,
                        oq_range *range);

#endif
