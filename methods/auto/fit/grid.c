#include "auto/fit/grid.h"

#include <string.h>

#include "auto/fit/input_error.h"
#include "numerics/chebyshev.h"
#include "numerics/sample.h"

const double oq_fresh_tau[OQ_FRESH_CHECK_POINTS] = {0.23175, 0.68118};

/* Below this remoteness the rounding of the points is no worse than a callback's own. */
static const double near_origin = 16;

oq_grid oq_grid_on(oq_integrand *integrand, oq_callback callback, const oq_span *span) {
    const oq_problem *problem = integrand->problem;
    const oq_precise *precise = problem->precise;
    const double inverse = 1 / fabs(span->length);
    if (precise && (callback == OQ_OF_F   ? precise->f != NULL
                    : callback == OQ_OF_G ? precise->g != NULL
                                          : precise->dg != NULL)) {
        const double remoteness = 1 + oq_max(fabs(span->anchor.low), fabs(span->end.low)) * inverse;
        return (oq_grid){integrand, problem, span, true, remoteness, remoteness, 0};
    }
    /* An infinite interval has no size of its own to suggest that of a formula's constants. */
    const double own = oq_max(fabs(span->anchor.high), fabs(span->end.high));
    const bool unbounded = oq_is_unbounded(problem);
    const double outer =
        unbounded ? oq_max(own, OQ_UNBOUNDED_UNIT) : oq_max(fabs(problem->from), fabs(problem->to));
    const double shift = oq_unseen_shift(problem, unbounded ? outer : problem->to - problem->from);
    return (oq_grid){integrand,     problem,         span,           false,
                     own * inverse, outer * inverse, shift * inverse};
}

oq_split oq_grid_point(const oq_grid *grid, double tau) {
    const oq_span *span = grid->span;
    if (!grid->is_precise)
        return (oq_split){oq_rounded_point(span, tau), 0};
    return tau == 1 ? span->end : oq_split_add(span->anchor, span->length * tau);
}

typedef union {
    double rounded[OQ_POINTS];
    oq_split split[OQ_POINTS];
} point_buffer;

/* `tau` ascends, so only the last can be the span's end. */
OQ_WIDE static void list_points(const oq_grid *grid, size_t count, const double *restrict tau,
                                point_buffer *restrict x) {
    if (grid->is_precise) {
        for (size_t j = 0; j < count; j++)
            x->split[j] = oq_grid_point(grid, tau[j]);
        return;
    }
    const oq_span span = *grid->span;
    for (size_t j = 0; j < count; j++)
        x->rounded[j] = span.anchor.high + (span.anchor.low + span.length * tau[j]);
    x->rounded[count - 1] = oq_rounded_point(&span, tau[count - 1]);
}

oq_status oq_grid_sample_f(const oq_grid *grid, size_t count, const double *tau,
                           double complex *f) {
    point_buffer x;
    list_points(grid, count, tau, &x);
    return oq_sample_integrand(
        grid->integrand, &(oq_point_list){count, grid->is_precise ? NULL : x.rounded, x.split}, f);
}

oq_status oq_grid_sample_g(const oq_grid *grid, size_t count, const double *tau, oq_split *g) {
    const oq_problem *problem = grid->problem;
    point_buffer x;
    list_points(grid, count, tau, &x);
    if (grid->is_precise)
        return problem->precise->g(count, x.split, g, problem->data)
                   ? oq_cancelled(grid->integrand->result)
                   : OQ_OK;
    double rounded[OQ_POINTS];
    OQ_TRY(oq_call_real(problem, problem->g, count, x.rounded, rounded, grid->integrand->result));
    for (size_t j = 0; j < count; j++)
        g[j] = (oq_split){rounded[j], 0};
    return OQ_OK;
}

oq_status oq_grid_sample_dg(const oq_grid *grid, size_t count, const double *tau, double *slope) {
    const oq_problem *problem = grid->problem;
    point_buffer x;
    list_points(grid, count, tau, &x);
    if (!grid->is_precise)
        return oq_call_real(problem, problem->dg, count, x.rounded, slope, grid->integrand->result);
    return problem->precise->dg(count, x.split, slope, problem->data)
               ? oq_cancelled(grid->integrand->result)
               : OQ_OK;
}

void oq_undo_point_rounding(const oq_grid *grid, double values[OQ_POINTS]) {
    /* Beyond the second limit, first order is not enough. */
    if (grid->is_precise || grid->remoteness < near_origin ||
        grid->remoteness > OQ_GRAINY_REMOTENESS)
        return;
    /* The slope comes from the same noisy values, so a large correction is repeated. */
    double sampled[OQ_POINTS], c[OQ_POINTS], derivative[OQ_POINTS], slope[OQ_POINTS];
    memcpy(sampled, values, sizeof sampled);
    for (size_t passes = grid->remoteness < 1e5 ? 1 : 3; passes > 0; passes--) {
        oq_fit_real(values, c);
        oq_chebyshev_derivative(OQ_DEGREE, c, derivative);
        oq_series_values(OQ_DEGREE, derivative, OQ_POINTS, oq_panel_points, slope);
        for (size_t j = 0; j < OQ_POINTS; j++) {
            const double tau = oq_panel_points[j];
            values[j] = sampled[j] - slope[j] * (oq_grid_true_tau(grid, tau) - tau);
        }
    }
}

/* The cap keeps a singularity from passing for noise once the panel is a few ulps wide. */
static double noise_from_x(double remoteness, oq_extent extent) {
    return oq_min(DBL_EPSILON * remoteness * extent.slope, 1e-6 * extent.size);
}

/* Two ulps of the values, one of x, and a few of a subnormal. */
static double noise_level(double remoteness, oq_extent extent, double scale) {
    return 2 * DBL_EPSILON * oq_max(extent.size, scale) + noise_from_x(remoteness, extent) +
           16 * DBL_TRUE_MIN;
}

double oq_noise_level(const oq_grid *grid, oq_extent extent, double scale) {
    return noise_level(grid->remoteness, extent, scale);
}

oq_fit oq_assess_samples(const oq_grid *grid, const double *re, const double *im, oq_extent extent,
                         double scale) {
    const double level = noise_level(oq_min(grid->remoteness, near_origin), extent, scale);
    oq_fit fit = oq_assess_fit(re, im, extent.size, level);
    /* Coefficients that level off may be a formula's own rounding of x. In cos(100 (x + 1)) that
     * is of the size of the interval's largest x, even near 0. */
    if (fit.rough)
        fit = oq_assess_fit(re, im, extent.size,
                            level + noise_from_x(grid->outer_remoteness, extent));
    return fit;
}
