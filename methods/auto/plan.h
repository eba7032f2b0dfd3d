/* A plan: the pieces of a mesh, ready for any frequency up to max_w. Never changed once made. */
#ifndef OQ_AUTO_PLAN_H
#define OQ_AUTO_PLAN_H

#include "auto/piece.h"
#include "auto/shortfall.h"

/* Fills results[0..count). Each lanes_*.h gives one of these, from sweep.h. */
typedef void oq_sweep_fn(const oq_plan *plan, size_t count, const double *w, oq_result *results);

oq_sweep_fn oq_sweep_portable, oq_sweep_avx2, oq_sweep_avx512;

struct oq_plan {
    oq_options options; /* with `simd` settled */
    double max_w;
    double sign;
    size_t evaluations;
    oq_shortfall shortfall;
    size_t count;
    oq_piece pieces[]; /* from left to right */
};

/* Completes a result that is not simply ok. `divisible` says that a finer mesh would have met
 * the tolerance. */
void oq_plan_explain(const oq_plan *plan, double w, bool divisible, oq_result *result);

#endif
