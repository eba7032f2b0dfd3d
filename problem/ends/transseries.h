/* A function of t -> 0 as a sum of constants times gauges, from the largest, and a remainder that
 * is a gauge times something in a ball. All of it holds beyond the depth of the table of gauges. */
#ifndef ENDS_TRANSSERIES_H
#define ENDS_TRANSSERIES_H

#include "problem/ends/gauge.h"

enum { MOST_SERIES_TERMS = 24, REST_BITS = 64 };

/* Where the function's values lie. As for powers of i, that of a product is the sum modulo 2. */
typedef enum { REAL_AXIS, IMAGINARY_AXIS, NO_AXIS } value_axis;

typedef struct {
    gauge size;
    acb_t factor;
    bool is_rest; /* the factor varies within its ball */
} series_term;

typedef struct transseries {
    struct transseries *older;
    bool is_known; /* else it has no terms, but may have an axis */
    value_axis axis;
    size_t count; /* 0 for the function 0. Only the last term can be a rest. */
    series_term terms[];
} transseries;

/* Owns every series that is made with it. */
typedef struct {
    gauge_table gauges;
    size_t length;    /* terms of so many sizes are kept */
    size_t work;      /* in products of terms */
    bool hides_waves; /* some rest may oscillate in a way that no gauge shows */
    transseries *newest;
    size_t draft_count;
    series_term draft[(MOST_SERIES_TERMS + 1) * (MOST_SERIES_TERMS + 1)];
} series_ring;

series_ring *ring_create(void);
/* Frees the series, and keeps the gauges. */
void ring_empty(series_ring *self);
void ring_free(series_ring *self);

const transseries *series_unknown(series_ring *self, value_axis axis);
const transseries *series_of_term(series_ring *self, const acb_t factor, gauge size, bool is_rest);
const transseries *series_of_gauge(series_ring *self, double re, double im, gauge size);

const transseries *series_add(series_ring *self, const transseries *a, const transseries *b);
const transseries *series_multiply(series_ring *self, const transseries *a, const transseries *b);
const transseries *series_scale(series_ring *self, double re, double im, const transseries *a);
const transseries *series_conjugate(series_ring *self, const transseries *a);
const transseries *series_real_part(series_ring *self, const transseries *a);

/* For an `a` that is known to be real. */
const transseries *series_as_real(series_ring *self, const transseries *a);

/* The terms from `first` on. */
const transseries *series_tail(series_ring *self, const transseries *a, size_t first);

/* c_0 + c_1 d + ... + c_n d^n, where c_n varies within its ball. */
const transseries *series_compose(series_ring *self, acb_srcptr c, slong n, const transseries *d);

/* All of a lies in `ball` times the positive gauge that is returned. */
gauge series_lump(series_ring *self, const transseries *a, acb_t ball);

/* A ball that holds its values. */
void series_range(series_ring *self, const transseries *a, acb_t ball);

log2_size series_bound(series_ring *self, const transseries *a);

/* Of the real part of a: 1 or -1; or 0 if that is 0, or may change its sign. */
int series_sign(series_ring *self, const transseries *a);

static inline bool series_is_zero(const transseries *a) {
    return a->is_known && a->count == 0;
}

/* Of a known a: -1 if it tends to 0, 0 if it is bounded, and else 1. */
static inline int series_trend(const series_ring *self, const transseries *a) {
    return a->count == 0 ? -1 : gauge_compare(&self->gauges, a->terms->size, GAUGE_ONE);
}

#endif
