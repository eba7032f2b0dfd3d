/* The limits and the singular factors of a typed integral, to POINT_BITS. */
#ifndef PROBLEM_POINTS_H
#define PROBLEM_POINTS_H

#include "formula/breakpoint.h"
#include "problem/integral.h"

/* The factors on one point: |x - at|^(power - 1) log^logs |x - at| / (x - at)^poles. */
typedef struct {
    arf_t at;
    double power;
    size_t logs, poles;
} singular_point;

typedef struct {
    arf_t low, high;
    bool reversed;
    singular_point *points; /* all different */
    size_t count;
    size_t *point_of; /* each of the integral's factors */
    size_t factor_count;
} exact_points;

void exact_points_init(exact_points *self, const integral *typed);
void exact_points_clear(exact_points *self);

log2_size log2_distance(const arf_t a, const arf_t b);

/* |s(x)|, the product of all the factors. */
log2_size weight_at(const exact_points *self, const arf_t x);

/* A bound of the integral of |s| from low to high, with no singular point strictly between. */
log2_size weight_mass(const exact_points *self, const arf_t low, const arf_t high);

#endif
