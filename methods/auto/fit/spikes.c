/* An infinite interval has no scale of its own. So f is sampled at every scale towards its finite
 * limit and towards 0, where a spike such as x exp(-1e4 x) can lie before a panel's first point. */
#include "auto/fit/steps.h"

/* The distances fall from 1e-2 to 3e-41 of the panel. */
static const double first_distance = 0.0107;
enum { OCTAVES_APART = 4 };

static bool has_no_scale(const oq_problem *problem, oq_split x) {
    return x.high == 0 || x.high == problem->from || x.high == problem->to;
}

/* By how much the polynomial misses the amplitude at these distances from the anchor of `view`,
 * which is either end of the panel. */
static oq_status find_misses(const oq_panel *panel, const oq_grid *view, size_t count,
                             const double *distance, double *miss) {
    double complex f[OQ_POINTS];
    double tau[OQ_POINTS], re[OQ_POINTS], im[OQ_POINTS] = {0};
    OQ_TRY(oq_grid_sample_f(view, count, distance, f));
    for (size_t j = 0; j < count; j++) {
        tau[j] = oq_grid_true_tau(view, distance[j]);
        tau[j] = view->span->length == panel->span.length ? tau[j] : 1 - tau[j];
    }
    oq_series_values(panel->fit.degree, panel->c.re, count, tau, re);
    if (!panel->c.real)
        oq_series_values(panel->fit.degree, panel->c.im, count, tau, im);
    oq_vector seen;
    for (size_t j = 0; j < count; j++) {
        seen.re[j] = creal(f[j]);
        seen.im[j] = cimag(f[j]);
    }
    if (view->problem->factor_count > 0)
        oq_times_amplitude_factors(panel, view->problem, count, tau, &seen);
    for (size_t j = 0; j < count; j++)
        miss[j] = fabs(seen.re[j] - re[j]) + fabs(seen.im[j] - im[j]);
    return OQ_OK;
}

/* Towards the end, a spike's misses rise and then fall, while a singularity's go on rising. Level
 * ones count only if they dwarf f, since (1 - cos x) / x^2 is 0 in doubles below 1e-8. */
static bool is_top(const double *miss, double size) {
    return miss[0] > miss[-1] && miss[0] < INFINITY &&
           miss[2] < (miss[0] > 4 * size ? 1.1 : 0.5) * miss[0];
}

/* What a formula loses by cancellation can have a top too. But where that loss begins, it is not
 * the same at points close by. */
static oq_status is_smooth_at(const oq_panel *panel, const oq_grid *view, double distance,
                              double miss, bool *is_smooth) {
    enum { COUNT = 8 };
    double nearby[COUNT], again[COUNT];
    for (size_t j = 0; j < COUNT; j++)
        nearby[j] = distance * (1 + 3e-5 * sqrt((double)j + 2));
    OQ_TRY(find_misses(panel, view, COUNT, nearby, again));
    *is_smooth = true;
    for (size_t j = 0; j < COUNT; j++)
        *is_smooth &= fabs(again[j] - miss) < miss / 8;
    return OQ_OK;
}

/* A miss below `least` is explained by the panel's own errors. */
static oq_status look_beside(const oq_panel *panel, const oq_grid *view, double least,
                             bool *found) {
    double distance[OQ_POINTS], miss[OQ_POINTS];
    for (int j = 0; j < OQ_POINTS; j++)
        distance[j] = first_distance * oq_power_of_2(-OCTAVES_APART * j);
    OQ_TRY(find_misses(panel, view, OQ_POINTS, distance, miss));
    for (size_t top = 1, foot = 0; top + 2 < OQ_POINTS; top++) {
        foot = miss[foot] > least ? foot : top;
        if (miss[top] > least && is_top(&miss[top], panel->size) &&
            miss[top] * pow(distance[top], view->span->power) >
                64 * DBL_EPSILON * panel->size + panel->fit.noise) {
            OQ_TRY(is_smooth_at(panel, view, distance[foot], miss[foot], found));
            return *found && top > foot ? is_smooth_at(panel, view, distance[top], miss[top], found)
                                        : OQ_OK;
        }
    }
    return OQ_OK;
}

oq_status oq_look_for_spike(oq_panel *panel, const oq_grid *grid, oq_extent extent) {
    const oq_span *span = &panel->span, back = {span->end, span->anchor, -span->length, .power = 1};
    const double level = oq_noise_level(grid, extent, panel->history.amplitude_scale);
    const double least = 4 * panel->fit.error + oq_residual_rounding(level, panel->fit.noise);
    bool found = false;
    for (size_t side = 0; side < 2 && !found; side++) {
        const oq_grid view = oq_grid_on(grid->integrand, OQ_OF_F, side ? &back : span);
        if (has_no_scale(grid->problem, view.span->anchor))
            OQ_TRY(look_beside(panel, &view, least, &found));
    }
    panel->history.has_spike = found;
    panel->unexplained |= found;
    return OQ_OK;
}
