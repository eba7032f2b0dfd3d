/* A tail is an infinite limit, or a finite one at which g grows like a power. A point of it is
 * named by log_r: x = +-2^log_r in the first case, and 2^-log_r from the limit in the second. */
#ifndef PROBLEM_TAIL_VIEW_H
#define PROBLEM_TAIL_VIEW_H

#include "problem/approximation.h"
#include "problem/points.h"

/* It points into itself. */
typedef struct {
    const integral *typed;
    const exact_points *points;
    arf_srcptr end;
    int direction; /* 1 for the upper limit, and -1 for the lower */
    formula *reciprocal_slope;
    approximator f, slowness; /* the second is 1 / g' */
    formula_ball g;
} tail_view;

void tail_view_init(tail_view *self, const integral *typed, const exact_points *points,
                    size_t side);
void tail_view_clear(tail_view *self);

/* `log_r` may have a fraction, which is taken linearly. */
void tail_point(const tail_view *self, double log_r, arf_t x);

/* Sizes at one point; NaN where there is no value. The first and the last are per e-fold of
 * distance. */
typedef struct {
    log2_size mass, f, g, slowness, rise;
} tail_sample;

tail_sample tail_sample_at(tail_view *self, double log_r, bool with_phase);

/* The log2 of the distance that one e-fold spans there. */
static inline log2_size tail_length(const tail_view *self, double log_r) {
    return arf_is_inf(self->end) ? log_r : -log_r;
}

#endif
