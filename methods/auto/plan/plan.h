/* A plan: the pieces of a mesh, ready for any frequency up to max_w. Never changed once made. */
#ifndef OQ_AUTO_PLAN_H
#define OQ_AUTO_PLAN_H

#include "auto/closures/pole_window.h"
#include "auto/plan/spherical.h"
#include "auto/plan/surrogate.h"
#include "numerics/verdict.h"

/* Fills results[0..count), and is true if all are ok. `w_low` may be NULL. sweep.h makes one for
 * each lanes_*.h. */
typedef bool oq_sweep_fn(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                         oq_result *results);

oq_sweep_fn oq_sweep_portable, oq_sweep_avx2, oq_sweep_avx512;

struct oq_plan {
    oq_options options; /* with `simd` settled */
    double beyond;      /* the first |w| that is too large */
    double sign;
    oq_kernel kernel;
    bool has_complex_f;
    bool has_exact_inputs;
    double amplitude_error, phase_error; /* that the caller declared */
    size_t evaluations;
    oq_diagnosis why;       /* of the mesh; each frequency has errors of its own */
    oq_surrogate surrogate; /* if it has patches, there are no pieces */
    oq_spherical_waves waves;
    oq_sweep_fn *sweep_pieces;
    size_t count;
    oq_piece *pieces; /* from left to right */
    size_t pole_count;
    oq_pole_piece *poles; /* in the gaps between them */
};

/* Settles the status of a result whose value and estimate are set. */
oq_status oq_plan_verdict(const oq_plan *plan, double w, oq_error_causes error, oq_result *result);

/* frequencies.c: the quick answer at count <= OQ_CHUNK frequencies, as for an oq_sweep_fn. With a
 * surrogate, what it cannot serve is left unresolved; the second then makes it as good as it can,
 * with this atol. */
enum { OQ_CHUNK = 512 };
oq_sweep_fn oq_plan_answer;
void oq_plan_drive(const oq_plan *plan, oq_split w, double atol, oq_result *result);

#endif
