#include "auto/fit/grid.h"

#include <string.h>

#include "auto/fit/input_error.h"
#include "numerics/chebyshev.h"

enum { MOST_HOLES = 5, NEAR_REACH = 16 };

void oq_grid_init(oq_grid *grid, const oq_problem *problem, oq_side side) {
    grid->side = side;
    grid->length = side.end - side.anchor;
    grid->reach = oq_max(fabs(side.anchor), fabs(side.end)) / fabs(grid->length);
    grid->silent_shift = oq_silent_shift(problem) / fabs(grid->length);
    grid->outer_reach = oq_max(fabs(problem->from), fabs(problem->to)) / fabs(grid->length);
    for (size_t j = 0; j < OQ_DEGREE; j++)
        grid->x[j] = side.anchor + grid->length * oq_panel_points[j];
    grid->x[OQ_DEGREE] = side.end;
}

/* The barycentric formula. Leaving out a point multiplies each weight by its distance to it. */
static double from_the_rest(const double *values, const size_t *holes, size_t count, size_t at) {
    const double *tau = oq_panel_points;
    double numerator = 0, denominator = 0;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        double weight = (j % 2 ? -1 : 1) * (j % OQ_DEGREE ? 1 : 0.5);
        for (size_t k = 0; k < count; k++)
            weight *= holes[k] == at ? j != at : tau[j] - tau[holes[k]];
        numerator += weight == 0 ? 0 : weight * values[j];
        denominator += weight;
    }
    return numerator / denominator;
}

size_t oq_fill_holes(const oq_grid *grid, double values[OQ_POINTS], double *where) {
    size_t holes[MOST_HOLES], count = 0;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        if (isfinite(values[j]))
            continue;
        if (count > 0 && grid->x[j] == *where) { /* the same point, by rounding */
            values[j] = 0;
            continue;
        }
        *where = grid->x[j];
        if (count == MOST_HOLES || (count > 0 && holes[count - 1] == j - 1))
            return OQ_POINTS;
        holes[count++] = j;
    }
    for (size_t k = 0; k < count; k++)
        values[holes[k]] = from_the_rest(values, holes, count, holes[k]);
    return count;
}

/* Filling forces the last coefficient to 0, and damps coefficient k of any noise beside the hole
 * to (1 - cos(pi (n - k) / n)) / n of what that noise does to the filled value. */
double oq_hole_doubt(const double *re, const double *im) {
    double doubt = 0;
    for (size_t k = OQ_DEGREE - 12; k < OQ_DEGREE - 2; k++) {
        const double damping = 2 * oq_panel_points[OQ_DEGREE - k] / OQ_DEGREE;
        doubt = oq_max(doubt, 2 * (fabs(re[k]) + (im ? fabs(im[k]) : 0)) / damping);
    }
    return doubt;
}

void oq_allow_for_hole(oq_fit *fit, const double *re, const double *im, double size) {
    const double doubt = oq_hole_doubt(re, im);
    if (fit->error == 0 && doubt <= 2000 * DBL_EPSILON * size)
        fit->noise += doubt;
    else
        fit->error += doubt;
}

double oq_grid_beside(const oq_grid *grid, double x) {
    const double towards = x == grid->side.end ? grid->side.anchor : grid->side.end;
    const double beside = x + (towards - x) * 1e-9;
    return beside != x ? beside : nextafter(x, towards);
}

void oq_undo_point_rounding(const oq_grid *grid, double values[OQ_POINTS]) {
    /* Nearer the origin there is nothing to gain. Beyond, first order is not enough. */
    if (grid->reach < NEAR_REACH || grid->reach > OQ_GRAINY_REACH)
        return;
    /* The slope comes from the same noisy values, so a large correction is repeated. */
    double sampled[OQ_POINTS], c[OQ_POINTS], derivative[OQ_POINTS], slope[OQ_POINTS];
    memcpy(sampled, values, sizeof sampled);
    for (size_t passes = grid->reach < 1e5 ? 1 : 3; passes > 0; passes--) {
        oq_fit_real(values, c);
        oq_chebyshev_derivative(OQ_DEGREE, c, derivative);
        oq_series_values(OQ_DEGREE, derivative, OQ_POINTS, oq_panel_points, slope);
        for (size_t j = 1; j < OQ_DEGREE; j++) {
            const double actual = (grid->x[j] - grid->side.anchor) / grid->length;
            values[j] = sampled[j] - slope[j] * (actual - oq_panel_points[j]);
        }
    }
}

/* The cap keeps a singularity from passing for noise once the panel is a few ulps wide. */
static double noise_from_x(double reach, oq_extent extent) {
    return oq_min(DBL_EPSILON * reach * extent.slope, 1e-6 * extent.size);
}

static double noise_level(double reach, oq_extent extent, double scale) {
    return 2 * DBL_EPSILON * oq_max(extent.size, scale) + noise_from_x(reach, extent) + 0x1p-1070;
}

double oq_noise_level(const oq_grid *grid, oq_extent extent, double scale) {
    return noise_level(grid->reach, extent, scale);
}

oq_fit oq_judge_samples(const oq_grid *grid, const double *re, const double *im, oq_extent extent,
                        double scale) {
    const double level = noise_level(oq_min(grid->reach, NEAR_REACH), extent, scale);
    const oq_fit fit = oq_judge_fit(re, im, extent.size, level);
    if (!fit.rough)
        return fit;
    /* Coefficients that level off may be a formula's own rounding of x. In cos(100 (x + 1)) that
     * is of the size of the interval's largest x, even near 0. */
    return oq_judge_fit(re, im, extent.size, level + noise_from_x(grid->outer_reach, extent));
}
