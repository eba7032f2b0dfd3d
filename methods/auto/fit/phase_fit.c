/* The integral that `auto` computes has a polynomial in place of g on each panel. What separates
 * the two is kept as truncation (`error`) and rounding (`noise`, and `doubt` at the ends). */
#include "auto/fit/phase_fit.h"

#include <stdint.h>
#include <string.h>

#include "auto/fit/input_error.h"
#include "numerics/chebyshev.h"
#include "numerics/sample.h"

/* Noise in g, relative to its size, that may be put down to cancellation in its formula. */
static const double most_cancellation = 1e-7;

static void fit_identity(oq_phase *phase, const oq_grid *grid) {
    const double near = grid->side.anchor, far = grid->side.end;
    phase->degree = 1;
    phase->c[0] = phase->c[1] = grid->length / 2;
    phase->noise = phase->slope_noise = phase->error = 0;
    phase->rough = false;
    phase->near = (oq_node){near, oq_typing_error(near), DBL_EPSILON / 2 * fabs(near)};
    phase->far = (oq_node){far, oq_typing_error(far), DBL_EPSILON / 2 * fabs(far)};
}

static oq_status sample_g(const oq_problem *problem, const oq_grid *grid, double *g, bool *filled,
                          oq_result *result) {
    double hole = NAN, beside;
    OQ_TRY(oq_call_real(problem, problem->g, OQ_POINTS, grid->x, g, result));
    const size_t holes = oq_fill_holes(grid, g, &hole);
    *filled = holes > 0;
    if (holes == OQ_POINTS)
        return oq_g_not_finite(result, hole);
    return holes ? oq_sample_g(problem, 1, &(const double){oq_grid_beside(grid, hole)}, &beside,
                               result)
                 : OQ_OK;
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

static void fit_from_values(oq_phase *phase, const oq_grid *grid, const double *offsets,
                            oq_extent extent, double scale) {
    oq_fit_real(offsets, phase->c);
    oq_fit fit = oq_judge_samples(grid, phase->c, NULL, extent, scale);
    if (fit.rough) {
        const double cancelled =
            oq_min(quantum(phase->values), most_cancellation * scale) / DBL_EPSILON;
        fit = oq_judge_samples(grid, phase->c, NULL, extent, oq_max(scale, cancelled));
    }
    phase->degree = fit.degree;
    phase->noise = fit.noise;
    phase->error = fit.error;
    phase->rough = fit.rough;
    /* Each coefficient that is kept carries a quarter of the noise, and T_k has slope 2 k^2. */
    const double degree = (double)fit.degree + 1;
    phase->slope_noise = fit.noise * degree * degree;
}

/* The integral of g' is accurate relative to its own size, which differences of g are not.
 * False if g' is of no use here: not finite, not resolved, or not the derivative of g. */
static bool fit_from_slope(oq_phase *phase, const oq_grid *grid, double *slope,
                           const double *offsets, double allowed) {
    double hole, c[OQ_POINTS], integral[OQ_POINTS + 1], values[OQ_POINTS];
    const size_t holes = oq_fill_holes(grid, slope, &hole);
    if (holes == OQ_POINTS)
        return false;
    for (size_t j = 0; j < OQ_POINTS; j++)
        slope[j] *= grid->length;
    oq_undo_point_rounding(grid, slope);
    const oq_extent extent = oq_measure(slope);
    oq_fit_real(slope, c);
    oq_fit fit = oq_judge_samples(grid, c, NULL, extent, 0);
    if (holes > 0)
        oq_allow_for_hole(&fit, c, NULL, extent.size);
    if (fit.error > 0)
        return false;
    oq_chebyshev_integral(fit.degree, c, integral);
    oq_series_values(fit.degree + 1, integral, OQ_POINTS, oq_panel_points, values);
    double mismatch = 0;
    for (size_t j = 0; j < OQ_POINTS; j++)
        mismatch = oq_max(mismatch, fabs(values[j] - offsets[j]));
    if (!(mismatch <= allowed + fit.noise))
        return false;
    phase->degree = fit.degree + 1;
    memcpy(phase->c, integral, (phase->degree + 1) * sizeof *integral);
    phase->noise = oq_max(mismatch, DBL_EPSILON * extent.size);
    phase->slope_noise = fit.noise;
    phase->error = 0;
    phase->rough = false;
    return true;
}

/* The doubt counts as noise, not truncation: a smaller panel would only sample nearer the 0/0. */
static void allow_for_filled_value(oq_phase *phase, const double *offsets) {
    double c[OQ_POINTS];
    oq_fit_real(offsets, c);
    const double doubt = 4 * oq_hole_doubt(c, NULL);
    phase->noise += doubt;
    phase->slope_noise += doubt * OQ_DEGREE * OQ_DEGREE;
}

/* Adds the straight line that makes the series 0 at the anchor and `rise` at the end. */
static void pin_ends(oq_phase *phase, double rise) {
    if (phase->degree == 0)
        phase->c[++phase->degree] = 0;
    double even = 0, odd = 0;
    for (size_t k = phase->degree; k >= 2; k--)
        *(k % 2 ? &odd : &even) += phase->c[k];
    phase->slope_noise += 2 * fabs(rise / 2 - odd - phase->c[1]);
    phase->c[0] = rise / 2 - even;
    phase->c[1] = rise / 2 - odd;
}

/* A formula for g loses about two ulps of g, and one of x unless a lack of noise shows that it
 * does not. Where it cancels it loses more, which shows as noise too; but a result of exactly 0 is
 * taken at its word. */
static oq_node node_at(const oq_phase *phase, const oq_grid *grid, size_t j, size_t neighbour) {
    const double g = phase->values[j];
    const double slope = fabs(phase->values[neighbour] - g) / oq_panel_points[1];
    const double from_x = oq_min(DBL_EPSILON * fabs(grid->x[j] / grid->length) * slope,
                                 grid->silent_shift * slope + 4 * phase->noise);
    const double doubt = g == 0 ? from_x : oq_max(2 * DBL_EPSILON * fabs(g) + from_x, phase->noise);
    return (oq_node){g, doubt, DBL_EPSILON / 2 * fabs(g)};
}

oq_status oq_fit_phase(oq_phase *phase, const oq_problem *problem, const oq_grid *grid,
                       double *scale, oq_result *result) {
    if (!problem->g) {
        fit_identity(phase, grid);
        return OQ_OK;
    }
    const double *g = phase->values;
    bool filled = false;
    OQ_TRY(sample_g(problem, grid, phase->values, &filled, result));
    const oq_extent extent = oq_measure(g);
    *scale = *scale > 0 ? *scale : extent.size;
    double offsets[OQ_POINTS], slope[OQ_POINTS];
    for (size_t j = 0; j < OQ_POINTS; j++)
        offsets[j] = g[j] - g[0];
    oq_undo_point_rounding(grid, offsets);

    phase->noise_level = oq_noise_level(grid, extent, *scale);
    const double allowed = 8 * phase->noise_level + most_cancellation * *scale / 100;
    if (problem->dg)
        OQ_TRY(oq_call_real(problem, problem->dg, OQ_POINTS, grid->x, slope, result));
    if (!problem->dg || !fit_from_slope(phase, grid, slope, offsets, allowed))
        fit_from_values(phase, grid, offsets, extent, *scale);
    if (filled)
        allow_for_filled_value(phase, offsets);
    pin_ends(phase, g[OQ_DEGREE] - g[0]);

    phase->near = node_at(phase, grid, 0, 1);
    phase->far = node_at(phase, grid, OQ_DEGREE, OQ_DEGREE - 1);
    return OQ_OK;
}
