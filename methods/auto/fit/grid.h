/* Samples the caller's functions on a span, and says what the rounding of the points does. */
#ifndef OQ_AUTO_GRID_H
#define OQ_AUTO_GRID_H

#include "auto/fit/integrand.h"
#include "auto/fit/series.h"

/* From this remoteness on, the points are too coarsely rounded for a panel to show any trend. */
#define OQ_GRAINY_REMOTENESS 1e11

/* Two values of tau off the grid. At neither is arccos(2 tau - 1) / pi near a fraction of small
 * denominator, so no two Chebyshev polynomials that agree on the grid agree there. */
enum { OQ_FRESH_CHECK_POINTS = 2 };
extern const double oq_fresh_tau[OQ_FRESH_CHECK_POINTS];

/* The points of a span as one callback gets them: as doubles, or split. */
typedef struct {
    oq_integrand *integrand;
    const oq_problem *problem; /* the integrand's */
    const oq_span *span;
    bool is_precise;
    double remoteness;       /* the points are rounded by eps times this, in tau */
    double outer_remoteness; /* the same for the largest |x| of the whole interval */
    double unseen_shift;     /* oq_unseen_shift, in tau */
} oq_grid;

typedef enum { OQ_OF_F, OQ_OF_G, OQ_OF_DG } oq_callback;

oq_grid oq_grid_on(oq_integrand *integrand, oq_callback callback, const oq_span *span);

/* The point that a callback gets for tau, and the tau at which that point really lies. */
oq_split oq_grid_point(const oq_grid *grid, double tau);

static inline double oq_rounded_point(const oq_span *span, double tau) {
    return tau == 1 ? span->end.high : span->anchor.high + (span->anchor.low + span->length * tau);
}

static inline double oq_grid_true_tau(const oq_grid *grid, double tau) {
    const oq_span *span = grid->span;
    if (grid->is_precise)
        return tau;
    return ((oq_rounded_point(span, tau) - span->anchor.high) - span->anchor.low) / span->length;
}

/* Each samples at 1 to OQ_POINTS ascending values of tau, and leaves NaN and infinities to its
 * caller. */
oq_status oq_grid_sample_f(const oq_grid *grid, size_t count, const double *tau, double complex *f);
oq_status oq_grid_sample_g(const oq_grid *grid, size_t count, const double *tau, oq_split *g);
oq_status oq_grid_sample_dg(const oq_grid *grid, size_t count, const double *tau, double *slope);

/* Far from the origin the points are visibly rounded. This moves the values, to first order,
 * to where the points should have been. */
void oq_undo_point_rounding(const oq_grid *grid, double values[OQ_POINTS]);

/* The size below which coefficients may be rounding, for values of this extent on a panel whose
 * ancestor had values of size `scale`. */
double oq_noise_level(const oq_grid *grid, oq_extent extent, double scale);

/* How far rounding alone can part a sample from a polynomial. One through noisy values is off by
 * their Lebesgue constant, 3.2, times the noise, and the sample by the noise once more. `level` is
 * what noise might be, with a calibrated margin. */
static inline double oq_residual_rounding(double level, double noise) {
    return 16 * level + 4 * noise;
}

/* oq_assess_fit at the noise level, for the coefficients of a caller's function. */
oq_fit oq_assess_samples(const oq_grid *grid, const double *re, const double *im, oq_extent extent,
                         double scale);

#endif
