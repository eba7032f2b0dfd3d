#include "auto/fit/steps.h"

enum { MOST_HOLES = 5 };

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

size_t oq_fill_holes(const oq_grid *grid, double values[OQ_POINTS], double *tau) {
    size_t holes[MOST_HOLES], count = 0;
    if (oq_all_finite(values))
        return 0;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        if (isfinite(values[j]))
            continue;
        if (count > 0 && oq_split_equal(oq_grid_point(grid, oq_panel_points[j]),
                                        oq_grid_point(grid, *tau))) { /* the same, by rounding */
            values[j] = 0;
            continue;
        }
        *tau = oq_panel_points[j];
        if (count == MOST_HOLES || (count > 0 && holes[count - 1] == j - 1))
            return OQ_POINTS;
        holes[count++] = j;
    }
    for (size_t k = 0; k < count; k++)
        values[holes[k]] = from_the_rest(values, holes, count, holes[k]);
    return count;
}

double oq_beside_hole(const oq_grid *grid, double tau) {
    const double step = oq_min(0.5, oq_max(1e-9, DBL_EPSILON * grid->remoteness));
    return tau < 0.5 ? tau + step : tau - step;
}

/* Filling forces the last coefficient to 0, and damps coefficient k of any noise beside the hole
 * to (1 - cos(pi (n - k) / n)) / n of what that noise does to the filled value. */
double oq_hole_error(const double *re, const double *im) {
    double error = 0;
    for (size_t k = OQ_DEGREE - 12; k < OQ_DEGREE - 2; k++) {
        const double damping = 2 * oq_panel_points[OQ_DEGREE - k] / OQ_DEGREE;
        error = oq_max(error, 2 * (fabs(re[k]) + (im ? fabs(im[k]) : 0)) / damping);
    }
    return error;
}

void oq_allow_for_hole(oq_fit *fit, const double *re, const double *im, double size) {
    /* The least damping above is 1 / 740, so rounding alone gives up to this. */
    const double from_rounding = 2000 * DBL_EPSILON * size, error = oq_hole_error(re, im);
    if (fit->error == 0 && error <= from_rounding)
        fit->noise += error;
    else
        fit->error += error;
}
