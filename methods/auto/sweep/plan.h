/* A plan: the pieces of a mesh, ready for any frequency up to max_w. Never changed once made. */
#ifndef OQ_AUTO_PLAN_H
#define OQ_AUTO_PLAN_H

#include "auto/forms/piece.h"
#include "auto/shortfall.h"

/* Fills results[0..count), and is true if all are ok. sweep.h makes one for each lanes_*.h. */
typedef bool oq_sweep_fn(const oq_plan *plan, size_t count, const double *w, oq_result *results);

oq_sweep_fn oq_sweep_portable, oq_sweep_avx2, oq_sweep_avx512;

struct oq_plan {
    oq_options options; /* with `simd` settled */
    double beyond;      /* the first |w| that is too large */
    double sign;
    size_t evaluations;
    oq_shortfall shortfall;
    size_t count;
    oq_piece pieces[]; /* from left to right */
};

/* Settles the status of a result whose value and estimate are set. `rounding` is the part of the
 * estimate that no finer mesh would reduce. */
oq_status oq_plan_judge(const oq_plan *plan, double w, double rounding, oq_result *result);

#endif
