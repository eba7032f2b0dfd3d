/* The order to which an expression vanishes on one side of a point. */
#ifndef TERMS_ORDER_H
#define TERMS_ORDER_H

#include "problem/ends/judge.h"

typedef struct {
    algebra *nodes;
    arf_srcptr at;
    int direction;        /* 1 above the point, and -1 below */
    node point, distance; /* t = |x - at| there; at infinity, t = 1 / |x| and these are unset */
    bool is_two_sided;    /* what is found must also hold for t < 0 */
} vicinity;

vicinity vicinity_of(algebra *nodes, const arf_t at, int direction);

/* The point at about the distance 2^log_t; exactly there if log_t is whole. */
void vicinity_point(const vicinity *self, log2_size log_t, arf_t x);

end_law law_near(const vicinity *self, node a);

/* A quick test, which may say no in error. */
bool is_surely_bounded_at(const vicinity *self, node a);

/* Whether |a| grows like a power of 1 / t, at a finite point. A test in doubles spares most the
 * judge. */
bool is_unbounded_at(const vicinity *self, node a);

/* The log2 of |a| at each of the distances 2^log_t[j]; NaN where it has no value. */
void sizes_near(const vicinity *self, node a, size_t count, const log2_size *log_t,
                log2_size *sizes);

/* Returns a / t^order. The order is whole, and 0 if there is no whole one. */
node without_zero(const vicinity *self, node a, double *order);

#endif
