/* The integral that `auto` computes has a polynomial in place of g on each panel. What separates
 * the two is kept as truncation (`error`) and rounding (`noise`, and each node's `error`). */
#include "auto/fit/steps.h"

#include <stdint.h>
#include <string.h>

#include "auto/fit/input_error.h"
#include "numerics/chebyshev.h"
#include "numerics/sample.h"

/* Noise in a plain g, relative to its size, that may be put down to cancellation in its formula. */
static const double most_cancellation = 1e-7;

/* A cut of our own is exact. */
static double error_of_point(const oq_problem *problem, oq_split x) {
    bool is_given = x.high == problem->from || x.high == problem->to;
    for (size_t k = 0; k < problem->factor_count; k++)
        is_given |= x.high == problem->factors[k].at;
    return is_given || oq_has_exact_inputs(problem) ? oq_input_error(problem, x) : 0;
}

static void fit_identity(oq_phase *phase, const oq_problem *problem, const oq_span *span) {
    phase->degree = 1;
    phase->rise = span->length;
    phase->c[0] = phase->c[1] = span->length / 2;
    phase->noise = phase->slope_noise = phase->error = 0;
    phase->rough = false;
    phase->near = (oq_node){span->anchor, error_of_point(problem, span->anchor)};
    phase->far = (oq_node){span->end, error_of_point(problem, span->end)};
}

/* g at the panel's points. `g` gets the high parts. */
static oq_status sample_values(oq_phase *phase, const oq_grid *grid, double *g, bool *filled) {
    oq_split samples[OQ_POINTS];
    OQ_TRY(oq_grid_sample_g(grid, OQ_POINTS, oq_panel_points, samples));
    for (size_t j = 0; j < OQ_POINTS; j++)
        g[j] = samples[j].high;
    double hole = 0;
    const size_t holes = oq_fill_holes(grid, g, &hole);
    if (holes == OQ_POINTS)
        return oq_g_not_finite(grid->integrand->result, oq_grid_point(grid, hole).high);
    *filled = holes > 0;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        if (!isfinite(samples[j].high))
            samples[j] = (oq_split){g[j], 0};
        phase->values[j] =
            grid->is_precise ? oq_split_minus(samples[j], samples[0]) : g[j] - samples[0].high;
    }
    phase->near.g = samples[0];
    phase->far.g = samples[OQ_DEGREE];
    phase->rise = phase->values[OQ_DEGREE];
    oq_undo_point_rounding(grid, phase->values);
    if (!*filled)
        return OQ_OK;
    const double beside = oq_beside_hole(grid, hole);
    OQ_TRY(oq_grid_sample_g(grid, 1, &beside, samples));
    return isfinite(samples[0].high)
               ? OQ_OK
               : oq_g_not_finite(grid->integrand->result, oq_grid_point(grid, beside).high);
}

/* The largest power of 2 that divides every value. After a cancellation, as in sqrt(100 + x^2)
 * - 10, it is the ulp of the numbers that cancelled. */
static double quantum(const double values[OQ_POINTS]) {
    double least = INFINITY;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        int exponent;
        const uint64_t bits = (uint64_t)ldexp(frexp(fabs(values[j]), &exponent), DBL_MANT_DIG);
        if (bits != 0)
            least = oq_min(least, ldexp((double)(bits & -bits), exponent - DBL_MANT_DIG));
    }
    return least;
}

static void fit_from_values(oq_phase *phase, const oq_grid *grid, const double *g, oq_extent extent,
                            double scale) {
    oq_fit_real(phase->values, phase->c);
    oq_fit fit = oq_assess_samples(grid, phase->c, NULL, extent, scale);
    if (fit.rough && !grid->is_precise) {
        const double cancelled = oq_min(quantum(g), most_cancellation * scale) / DBL_EPSILON;
        fit = oq_assess_samples(grid, phase->c, NULL, extent, oq_max(scale, cancelled));
    }
    phase->degree = fit.degree;
    phase->noise = fit.noise;
    phase->error = fit.error;
    phase->rough = fit.rough;
    /* Each coefficient that is kept carries a quarter of the noise, and T_k has slope 2 k^2. */
    const double degree = (double)fit.degree + 1;
    phase->slope_noise = fit.noise * degree * degree;
}

/* Whether the series `c` of g' by tau also holds off the grid. */
static oq_status check_slope(const oq_grid *grid, const double *c, oq_fit fit, oq_extent extent,
                             bool *holds) {
    double tau[OQ_FRESH_CHECK_POINTS], slope[OQ_FRESH_CHECK_POINTS], fitted[OQ_FRESH_CHECK_POINTS];
    OQ_TRY(oq_grid_sample_dg(grid, OQ_FRESH_CHECK_POINTS, oq_fresh_tau, slope));
    for (size_t k = 0; k < OQ_FRESH_CHECK_POINTS; k++)
        tau[k] = oq_grid_true_tau(grid, oq_fresh_tau[k]);
    oq_series_values(fit.degree, c, OQ_FRESH_CHECK_POINTS, tau, fitted);
    const double rounding = oq_residual_rounding(oq_noise_level(grid, extent, 0), fit.noise);
    for (size_t k = 0; k < OQ_FRESH_CHECK_POINTS; k++)
        *holds &= fabs(slope[k] * grid->span->length - fitted[k]) <= rounding;
    return OQ_OK;
}

/* The integral of g' is accurate relative to its own size, which differences of g are not. It must
 * match the values from `first` on to within `allowed`. *used stays false if g' is of no use here:
 * not given, not finite, not resolved, or not the derivative of g. */
static oq_status fit_from_slope(oq_phase *phase, const oq_grid *of_g, size_t first, double allowed,
                                bool *used) {
    const oq_grid grid = oq_grid_on(of_g->integrand, OQ_OF_DG, of_g->span);
    if (!grid.is_precise && !grid.problem->dg)
        return OQ_OK;
    double hole = 0, slope[OQ_POINTS], c[OQ_POINTS], integral[OQ_POINTS + 1], values[OQ_POINTS];
    OQ_TRY(oq_grid_sample_dg(&grid, OQ_POINTS, oq_panel_points, slope));
    const size_t holes = oq_fill_holes(&grid, slope, &hole);
    if (holes == OQ_POINTS)
        return OQ_OK;
    for (size_t j = 0; j < OQ_POINTS; j++)
        slope[j] *= grid.span->length;
    oq_undo_point_rounding(&grid, slope);
    const oq_extent extent = oq_measure(slope);
    oq_fit_real(slope, c);
    oq_fit fit = oq_assess_samples(&grid, c, NULL, extent, 0);
    if (holes > 0)
        oq_allow_for_hole(&fit, c, NULL, extent.size);
    if (fit.error > 0)
        return OQ_OK;
    oq_chebyshev_integral(fit.degree, c, integral);
    oq_series_values(fit.degree + 1, integral, OQ_POINTS - first, oq_panel_points + first, values);
    double mismatch = 0;
    for (size_t j = first; j < OQ_POINTS; j++)
        mismatch = oq_max(mismatch, fabs(values[j - first] - phase->values[j]));
    *used = mismatch <= allowed + 2 * fit.noise;
    /* A mismatch above rounding is put down to cancellation in g, unless it is g' that aliases. */
    if (*used && first == 0 && mismatch > phase->noise_level)
        OQ_TRY(check_slope(&grid, c, fit, extent, used));
    if (!*used)
        return OQ_OK;
    phase->degree = fit.degree + 1;
    memcpy(phase->c, integral, (phase->degree + 1) * sizeof *integral);
    phase->noise = oq_max(mismatch, DBL_EPSILON * extent.size);
    phase->slope_noise = fit.noise;
    phase->error = 0;
    phase->rough = false;
    return OQ_OK;
}

/* It counts as noise, not truncation: a smaller panel would only sample nearer the 0/0. */
static double filled_value_error(const oq_phase *phase) {
    double c[OQ_POINTS];
    oq_fit_real(phase->values, c);
    return 4 * oq_hole_error(c, NULL);
}

/* Adds the straight line that makes the series 0 at the anchor and `rise` at the end. */
static void pin_ends(oq_phase *phase) {
    if (phase->degree == 0)
        phase->c[++phase->degree] = 0;
    double even = 0, odd = 0;
    for (size_t k = phase->degree; k >= 2; k--)
        *(k % 2 ? &odd : &even) += phase->c[k];
    phase->slope_noise += 2 * fabs(phase->rise / 2 - odd - phase->c[1]);
    phase->c[0] = phase->rise / 2 - even;
    phase->c[1] = phase->rise / 2 - odd;
}

/* A plain g loses about two ulps of g, and one of x unless a lack of noise shows that it does not.
 * Where it cancels it loses more, which shows as noise too; but a result of exactly 0 is taken at
 * its word. `step` is its change from x to the next point. */
static double plain_node_error(const oq_phase *phase, const oq_grid *grid, oq_split x, double g,
                               double step) {
    const double slope = fabs(step) / oq_panel_points[1], width = fabs(grid->span->length);
    const double from_x =
        oq_min(oq_max(DBL_EPSILON * fabs(x.high), grid->problem->shift_error) / width * slope,
               grid->unseen_shift * slope + 4 * phase->noise) +
        fabs(x.low) / width * slope;
    return g == 0 ? from_x : oq_max(2 * DBL_EPSILON * fabs(g) + from_x, phase->noise);
}

static oq_status fit_plain(oq_phase *phase, const oq_grid *grid, double *scale) {
    const oq_span *span = grid->span;
    double g[OQ_POINTS];
    bool filled = false, from_slope = false;
    OQ_TRY(sample_values(phase, grid, g, &filled));
    const oq_extent extent = oq_measure(g);
    *scale = *scale > 0 ? *scale : extent.size;
    phase->noise_level = oq_noise_level(grid, extent, *scale);
    const double allowed = 8 * phase->noise_level + most_cancellation * *scale / 100;
    OQ_TRY(fit_from_slope(phase, grid, 0, allowed, &from_slope));
    if (!from_slope)
        fit_from_values(phase, grid, g, extent, *scale);
    if (filled) {
        const double error = filled_value_error(phase);
        phase->noise += error;
        phase->slope_noise += error * OQ_DEGREE * OQ_DEGREE;
    }
    pin_ends(phase);
    phase->near.error = plain_node_error(phase, grid, span->anchor, g[0], g[1] - g[0]);
    phase->far.error =
        plain_node_error(phase, grid, span->end, g[OQ_DEGREE], g[OQ_DEGREE] - g[OQ_DEGREE - 1]);
    return OQ_OK;
}

/* What g_rtol and the low part's rounding do to g at a node. */
static double precise_node_error(const oq_phase *phase, const oq_grid *grid, oq_split x,
                                 oq_split g) {
    return grid->problem->precise->g_rtol * fabs(g.high) +
           oq_input_error(grid->problem, x) * fabs(phase->rise / grid->span->length);
}

/* Where the caller vouches for g, its two ends and g' are enough. */
static oq_status fit_from_ends(oq_phase *phase, const oq_grid *grid, bool *done) {
    oq_split g[2];
    OQ_TRY(oq_grid_sample_g(grid, 2, (const double[]){0, 1}, g));
    phase->near.g = g[0];
    phase->far.g = g[1];
    phase->rise = phase->values[OQ_DEGREE] = oq_split_minus(g[1], g[0]);
    if (!isfinite(phase->rise))
        return OQ_OK;
    const double allowed = 4 * grid->problem->precise->g_rtol * fabs(g[0].high);
    return fit_from_slope(phase, grid, OQ_DEGREE, allowed, done);
}

static oq_status fit_precise(oq_phase *phase, const oq_grid *grid, double *scale) {
    const oq_problem *problem = grid->problem;
    const bool vouched = oq_is_vouched_for(problem);
    bool filled = false, from_slope = false;
    if (vouched)
        OQ_TRY(fit_from_ends(phase, grid, &from_slope));
    if (!from_slope) {
        double g[OQ_POINTS];
        OQ_TRY(sample_values(phase, grid, g, &filled));
        const oq_extent extent = oq_measure(phase->values);
        *scale = *scale > 0 ? *scale : extent.size;
        /* The values are differences, so g's own size counts only through g_rtol. */
        const double floor = problem->precise->g_rtol * fabs(g[0]) / DBL_EPSILON;
        phase->noise_level = oq_noise_level(grid, extent, oq_max(*scale, floor));
        if (!vouched)
            OQ_TRY(fit_from_slope(phase, grid, 0, 8 * phase->noise_level, &from_slope));
        if (!from_slope)
            fit_from_values(phase, grid, g, extent, oq_max(*scale, floor));
    }
    const double hole_error =
        filled ? filled_value_error(phase) + 32 * DBL_EPSILON * fabs(phase->near.g.high) : 0;
    phase->noise += hole_error;
    phase->slope_noise += hole_error * OQ_DEGREE * OQ_DEGREE;
    pin_ends(phase);
    phase->near.error =
        hole_error + precise_node_error(phase, grid, grid->span->anchor, phase->near.g);
    phase->far.error = hole_error + precise_node_error(phase, grid, grid->span->end, phase->far.g);
    return OQ_OK;
}

oq_status oq_fit_phase(oq_phase *phase, oq_integrand *integrand, const oq_span *span,
                       double *scale) {
    if (!integrand->problem->g) {
        fit_identity(phase, integrand->problem, span);
        return OQ_OK;
    }
    const oq_grid grid = oq_grid_on(integrand, OQ_OF_G, span);
    return (grid.is_precise ? fit_precise : fit_plain)(phase, &grid, scale);
}
