/* Coefficients cannot show aliasing, or a peak between the points. So a panel's polynomials must
 * also match samples off its grid: its parent's, or new ones if it has no parent. It hands on the
 * one that it misses by most. */
#ifndef OQ_AUTO_CROSS_CHECK_H
#define OQ_AUTO_CROSS_CHECK_H

#include "auto/fit/panel.h"

/* Raises the panel's errors to what those samples show, and may set `unexplained`. `grid` and
 * `extent` are those of its amplitude. */
oq_status oq_cross_check(oq_panel *panel, const oq_grid *grid, oq_extent extent,
                         const oq_panel *parent);

/* Samples the amplitude, or the phase less its value at the anchor, at count <= OQ_POINTS values
 * of tau, and subtracts the panel's polynomial. It gives 0 at a hole. */
typedef oq_status oq_residual_fn(const oq_panel *panel, oq_integrand *integrand, size_t count,
                                 const double *tau, double complex *residual);
oq_residual_fn oq_amplitude_residuals, oq_phase_residuals;

#endif
