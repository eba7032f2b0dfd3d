/* An infinite interval has no scale of its own. So f is sampled at every scale towards its finite
 * limit and towards 0, where a spike such as x exp(-1e4 x) can lie before a panel's first point. */
#include "auto/fit/steps.h"

/* The distances fall from 1e-2 to 3e-41 of the panel. */
static const double first_distance = 0.0107, distance_ratio = 1.0 / 16;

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
    for (size_t j = 0; j < count; j++) {
        miss[j] = oq_norm1(f[j] * oq_amplitude_factor(panel, view->problem, tau[j]) -
                           CMPLX(re[j], im[j]));
        miss[j] = isfinite(miss[j]) ? miss[j] : 0;
    }
    return OQ_OK;
}

/* Towards the end, a spike's misses rise and then fall, while a singularity's go on rising. Level
 * ones count only if they dwarf f, since (1 - cos x) / x^2 is 0 in doubles below 1e-8. */
static bool is_top(const double *miss, double size) {
    return miss[0] > miss[-1] && miss[2] < (miss[0] > 4 * size ? 1.1 : 0.5) * miss[0];
}

/* What a formula loses by cancellation can look like a top too, but it differs close by. */
static oq_status confirm_top(const oq_panel *panel, const oq_grid *view, double distance,
                             double miss, bool *is_spike) {
    enum { COUNT = 8 };
    double nearby[COUNT], again[COUNT];
    for (size_t j = 0; j < COUNT; j++)
        nearby[j] = distance * (1 + 1.37e-4 * (double)(j + 1));
    OQ_TRY(find_misses(panel, view, COUNT, nearby, again));
    *is_spike = true;
    for (size_t j = 0; j < COUNT; j++)
        *is_spike &= fabs(again[j] - miss) < miss / 8;
    return OQ_OK;
}

oq_status oq_look_for_spike(oq_panel *panel, const oq_grid *grid, oq_extent extent) {
    const double rounding = oq_residual_rounding(
        oq_noise_level(grid, extent, panel->history.amplitude_scale), panel->fit.noise);
    const oq_span *span = &panel->span, back = {span->end, span->anchor, -span->length, .power = 1};
    bool *is_spike = &panel->history.has_spike;
    *is_spike = false;
    for (size_t side = 0; side < 2 && !*is_spike; side++) {
        const oq_grid view = oq_grid_on(grid->integrand, OQ_OF_F, side ? &back : span);
        if (!has_no_scale(grid->problem, view.span->anchor))
            continue;
        double distance[OQ_POINTS] = {first_distance}, miss[OQ_POINTS];
        for (size_t j = 1; j < OQ_POINTS; j++)
            distance[j] = distance[j - 1] * distance_ratio;
        OQ_TRY(find_misses(panel, &view, OQ_POINTS, distance, miss));
        for (size_t j = 1; j + 2 < OQ_POINTS && !*is_spike; j++)
            if (miss[j] > 4 * panel->fit.error + rounding && is_top(&miss[j], panel->size) &&
                miss[j] * pow(distance[j], side ? 1 : panel->power) > DBL_EPSILON * panel->size)
                OQ_TRY(confirm_top(panel, &view, distance[j], miss[j], is_spike));
    }
    panel->unexplained |= *is_spike;
    return OQ_OK;
}
