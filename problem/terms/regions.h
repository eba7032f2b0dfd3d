/* Some identities hold on part of the interval only. These cut it into such parts, and rewrite an
 * integrand for one of them. */
#ifndef TERMS_REGIONS_H
#define TERMS_REGIONS_H

#include "problem/terms/roots.h"
#include "problem/terms/waves.h"

/* A root under an exponential or a wave changes from a phase to a damping where its radicand
 * changes sign, as in exp(i sqrt(1 - x^2)). `cuts` has the limits too; clear it after use. */
void cut_at_radicands(root_list *cuts, algebra *nodes, node integrand, const arf_t low,
                      const arf_t high);

/* With sqrt(u) as i sqrt(-u) where u < 0 there. */
node with_real_roots(const wave_search *region, node integrand);

/* Which Bessel functions to take apart: J and Y far from 0; Y and K near it. */
typedef struct {
    const wave_search *whole; /* a function that is slow on all of this is left alone */
    bool as_waves, as_series;
} bessel_plan;

void cut_at_bessel_edges(root_list *cuts, const bessel_plan *plan, node integrand, const arf_t low,
                         const arf_t high);
node with_bessel_apart(const bessel_plan *plan, const wave_search *region, node integrand);

#endif
