/* Gauge functions of t -> 0, such as t^a |log t|^b exp(c / t). Each is exp(sum of c_k s_k), with
 * complex constants c_k. A scale s_k is itself a positive gauge that grows: 1 / t in that example.
 * Every table starts with L = log(1 / t) and its logarithms, which give the powers of t and of L.
 */
#ifndef ENDS_GAUGE_H
#define ENDS_GAUGE_H

#include <stdio.h>

#include "formula/balls.h"

/* Equal gauges are one index. */
typedef size_t gauge;

/* Constants start with POINT_BITS. One that has kept so many, and may be 0, is taken to be 0. */
enum { TIGHT_BITS = 500 };

enum { GAUGE_ONE, MOST_GAUGES = 2048 };
enum { SCALE_LOG_LOG_L, SCALE_LOG_L, SCALE_L, MOST_SCALES = 12 };

typedef struct gauge_entry gauge_entry;

typedef struct {
    gauge_entry *entries[MOST_GAUGES];
    size_t count, scale_count;
    gauge scales[MOST_SCALES];   /* the first is too slow to be a gauge */
    size_t ranking[MOST_SCALES]; /* of the scales, from the fastest */
    bool turns[MOST_SCALES];     /* some gauge has had an imaginary c_k */
    double depth;    /* bounds hold for L beyond this; if infinite, for t small enough */
    bool overflowed; /* it sticks, and every later gauge is nonsense */
} gauge_table;

void gauge_table_init(gauge_table *self);
void gauge_table_clear(gauge_table *self);

/* exp(c s_k) */
gauge gauge_of_scale(gauge_table *self, size_t k, double c);
/* exp(c s), for a positive s that grows. */
gauge gauge_exp(gauge_table *self, const acb_t c, gauge s);

gauge gauge_product(gauge_table *self, gauge a, gauge b);
gauge gauge_quotient(gauge_table *self, gauge a, gauge b);
gauge gauge_power(gauge_table *self, gauge a, const acb_t exponent);
gauge gauge_conjugate(gauge_table *self, gauge a);
gauge gauge_modulus(const gauge_table *self, gauge a);

/* c_k */
acb_srcptr gauge_rate(const gauge_table *self, gauge a, size_t k);

/* The fastest scale with a c_k that is not 0; MOST_SCALES for GAUGE_ONE. */
size_t gauge_leading_scale(const gauge_table *self, gauge a);

/* Whether scale j grows faster than scale k. */
bool scale_outgrows(const gauge_table *self, size_t j, size_t k);

/* -1, 0 or 1, as |a / b| tends to 0, is 1, or grows. */
int gauge_compare(const gauge_table *self, gauge a, gauge b);

/* A bound of |a| beyond the table's depth. */
log2_size gauge_bound(gauge_table *self, gauge a);

/* The gauge of the antiderivative of a dL. */
gauge gauge_antiderivative(gauge_table *self, gauge a);

/* As factors, each after a space. `inverse` is the name of 1 / t if that is a variable, or NULL. */
void gauge_print(FILE *out, const gauge_table *self, gauge a, const char *inverse);
/* To three digits, in brackets if it has two parts. */
void coefficient_print(FILE *out, const acb_t c);

#endif
