/* The steps by which panel.c fits a panel and judges the fit, in their order. Each has its file. */
#ifndef OQ_AUTO_STEPS_H
#define OQ_AUTO_STEPS_H

#include "auto/fit/panel.h"
#include "numerics/verdict.h"

/* 0. jumps.c replaces the value at an end that lies on a jump. *doubt gains the jump times an ulp
 * of x, over the panel's width. */
oq_status oq_take_own_side(const oq_grid *grid, double complex f[OQ_POINTS], double *doubt);

/* 1. holes.c. A hole is a single point at which a callback is not finite, as at a removable 0/0. */

/* Replaces a few separate holes by the interpolant of the other values, and returns how many there
 * were. If they are more, or side by side, it returns OQ_POINTS. *tau is that of one of them. */
size_t oq_fill_holes(const oq_grid *grid, double values[OQ_POINTS], double *tau);

/* A tau just beside a hole's. If the callback is not finite there either, it is no hole. */
double oq_beside_hole(const oq_grid *grid, double tau);

/* How far a filled value may be off, from the coefficients of the fit. `im` may be NULL. */
double oq_hole_error(const double *re, const double *im);

/* Raises the errors of a fit through a filled hole by that. */
void oq_allow_for_hole(oq_fit *fit, const double *re, const double *im, double size);

/* 2. phase_fit.c samples g, and g' if there is one. *scale is the size of g on the panel's first
 * ancestor; if it is 0 it is set. */
oq_status oq_fit_phase(oq_phase *phase, oq_integrand *integrand, const oq_span *span,
                       double *scale);

/* 3. cross_check.c. Coefficients cannot show aliasing, or a peak between the points. So the
 * polynomials must also match samples off the grid: the parent's, or new ones. This raises the
 * errors to what those show, and may set `unexplained`. `grid` and `extent` are the amplitude's. */
oq_status oq_cross_check(oq_panel *panel, const oq_grid *grid, oq_extent extent,
                         const oq_panel *parent);

/* Samples the amplitude, or the phase less its value at the anchor, at count <= OQ_POINTS values
 * of tau, and subtracts the panel's polynomial. It gives 0 at a hole. */
typedef oq_status oq_residual_fn(const oq_panel *panel, oq_integrand *integrand, size_t count,
                                 const double *tau, double complex *residual);
oq_residual_fn oq_amplitude_residuals, oq_phase_residuals;

/* For a weight that makes every scale beside the anchor count alike, down to this tau. It sets
 * `unexplained` if either polynomial misses a sample there. */
oq_status oq_check_towards_anchor(oq_panel *panel, oq_integrand *integrand, double least_tau);

/* 4. spikes.c, on an infinite interval. It sets `unexplained` if a spike hides beside an end. */
oq_status oq_look_for_spike(oq_panel *panel, const oq_grid *grid, oq_extent extent);

/* 5. hidden_mass.c. An undeclared singularity holds mass that lies closer to it than any sample.
 * This raises the error of a rough panel by that mass, and updates its history. */
void oq_allow_for_hidden_mass(oq_panel *panel, const oq_grid *grid);

/* OQ_CAUSE_DIVERGENCE if many halvings have not reduced that mass, OQ_CAUSE_SLOW_DECAY if they have
 * reduced it too little to show that it is finite, and else OQ_CAUSE_NONE. */
oq_cause oq_assess_hidden_mass(const oq_panel *panel);

/* Whether its error rests on that history: f is unbounded there, or false. */
bool oq_hides_mass(const oq_panel *panel);

/* Whether the panel is far down towards a hole whose mass is falling. There f may have cancelled,
 * as log(exp(x) - 1) does below 1e-16. That ends the halving, but does not void the integral. */
bool oq_is_deep_at_hole(const oq_panel *panel);

/* 6. noise.c, once a panel has been halved. No budget is to be spent on a callback's own noise. */

/* Beside a 0/0, a formula such as (1 - cos x) / x^2 is the noisier the closer it is sampled. True
 * if `half` shows that of `whole`, whose error is then reckoned as rounding. */
bool oq_settle_beside_hole(oq_panel *whole, const oq_panel *half);

/* Whether a rough fit's error is a discontinuity at a far finer scale. */
oq_status oq_is_noise(const oq_panel *panel, oq_integrand *integrand, oq_residual_fn *residuals,
                      double error, size_t zooms, bool *is_noise);

/* Sets `noisy` on both halves if halving has stopped reducing the error, and f or g is still
 * discontinuous at a far finer scale. The error stays in the estimate whole. */
oq_status oq_detect_noise(oq_integrand *integrand, const oq_panel *whole, oq_panel *lower,
                          oq_panel *upper);

/* 7. cancellation.c. Where noise grows towards a point, the half that holds the point gets the
 * error of what f loses there, and has_false_zero once halving cannot reduce that. */
oq_status oq_follow_cancellation(oq_integrand *integrand, oq_panel *lower, oq_panel *upper);

/* The same along the first panels of a tail, in turn. Where the noise is no longer faint, or has
 * ended, but f goes on, a term of f has cancelled. That panel gets the error, and has_false_zero.
 * Start `trend` from zero. */
oq_status oq_follow_cancellation_outward(oq_cancellation *trend, oq_integrand *integrand,
                                         oq_panel *next);

#endif
