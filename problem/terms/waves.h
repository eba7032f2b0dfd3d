/* Expands sums, products and whole powers of sin, cos and exp into a sum of waves. */
#ifndef TERMS_WAVES_H
#define TERMS_WAVES_H

#include <oscquad/oscquad.h>

#include "formula/linear_form.h"
#include "problem/terms/roots.h"

/* amplitude times the kernel of the phase. With no phase, the kernel is OQ_EXP. */
typedef struct {
    node amplitude;
    oq_kernel kernel;
    linear_form phase;
    node order; /* of a Bessel kernel */
} wave;

enum { MOST_WAVES = 64 };

typedef struct {
    size_t count;
    bool too_many;
    wave items[MOST_WAVES];
} wave_sum;

typedef struct {
    algebra *nodes;
    double low, high;
    /* A phase that turns by less stays in the amplitude: one with w, and one without. */
    double least_with_w, least_without;
    double most_radians; /* by which any phase that was seen turns; on an infinite stretch, near its
                            start */
    const root_list *roots; /* or NULL: where a phase may grow without bound */
} wave_search;

wave_search search_between(algebra *nodes, const arf_t low, const arf_t high);

/* Whether a phase grows like a power at some infinite limit or root; and at every infinite limit.
 */
bool grows_at_an_end(const wave_search *self, node phase);
bool grows_at_infinite_ends(const wave_search *self, node phase);

static inline bool may_oscillate(const wave_search *self, node phase) {
    return !self->nodes->is_for_sweep || step_of(self->nodes, phase)->uses_w;
}

void waves_of(wave_search *self, node integrand, wave_sum *out);

/* By how much a phase changes over the interval, from samples. NaN if it is not real. */
double radians_of(const wave_search *self, node phase);

#endif
