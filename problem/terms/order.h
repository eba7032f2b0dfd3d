/* The order to which an expression vanishes on one side of a point. */
#ifndef TERMS_ORDER_H
#define TERMS_ORDER_H

#include "problem/terms/algebra.h"

typedef struct {
    algebra *nodes;
    arf_srcptr at;
    int direction;        /* 1 above the point, and -1 below */
    log2_size length;     /* of the interval */
    node point, distance; /* t = |x - at| there */
} vicinity;

vicinity vicinity_of(algebra *nodes, const arf_t at, int direction, log2_size length);

/* The log2 of |a| at each of the distances 2^depths[j]; NaN where it has no value. */
void sizes_near(const vicinity *self, node a, size_t count, const log2_size *depths,
                log2_size *sizes);

/* Returns a / t^order. The order is whole, and 0 if samples find no whole one. */
node without_zero(const vicinity *self, node a, double *order);

#endif
