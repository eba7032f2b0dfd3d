#include "auto/fit/input_error.h"
#include "auto/fit/steps.h"
#include "numerics/sample.h"

static void choose_weight(oq_panel *panel) {
    const oq_singularity singularity = panel->span.singularity;
    const double excess =
        singularity.alpha > OQ_MAX_ALPHA ? ceil(singularity.alpha - OQ_MAX_ALPHA) : 0;
    panel->logs = singularity.logs;
    panel->alpha = singularity.alpha - excess;
    panel->power = panel->span.power - excess;
}

static bool all_finite(const oq_vector *values) {
    return oq_all_finite(values->re) && (values->real || oq_all_finite(values->im));
}

static oq_status fill_holes(const oq_grid *grid, oq_vector *values, double *hole) {
    for (size_t j = 0; j < OQ_POINTS; j++)
        if (!isfinite(values->re[j]) || !isfinite(values->im[j]))
            values->re[j] = values->im[j] = NAN;
    if (oq_fill_holes(grid, values->re, hole) == OQ_POINTS ||
        oq_fill_holes(grid, values->im, hole) == OQ_POINTS || !all_finite(values))
        return oq_f_not_finite(grid->integrand->result, oq_grid_point(grid, *hole).high);
    values->real = oq_measure(values->im).size == 0;
    return OQ_OK;
}

static oq_status mend_samples(const oq_grid *grid, oq_panel *panel) {
    oq_vector *values = &panel->values;
    panel->hole = OQ_ZERO_OVER_ZERO;
    for (size_t j = 0; j < OQ_POINTS; j++)
        if (isinf(values->re[j]) || isinf(values->im[j]))
            panel->hole = OQ_INFINITE_VALUE;
    double hole = 0;
    double complex f;
    OQ_TRY(fill_holes(grid, values, &hole));
    const double beside = oq_beside_hole(grid, hole);
    OQ_TRY(oq_grid_sample_f(grid, 1, &beside, &f));
    return isfinite(oq_norm1(f)) || oq_is_deep_at_hole(panel)
               ? OQ_OK
               : oq_f_not_finite(grid->integrand->result, oq_grid_point(grid, beside).high);
}

static oq_status sample_f(const oq_grid *grid, oq_panel *panel) {
    oq_vector *values = &panel->values;
    double complex f[OQ_POINTS];
    OQ_TRY(oq_grid_sample_f(grid, OQ_POINTS, oq_panel_points, f));
    panel->drift = 0;
    OQ_TRY(oq_take_own_side(grid, f, &panel->drift));
    oq_separate_parts(f, values);
    panel->hole = OQ_NO_HOLE;
    if (!all_finite(values))
        OQ_TRY(mend_samples(grid, panel));
    oq_undo_point_rounding(grid, values->re);
    if (!values->real)
        oq_undo_point_rounding(grid, values->im);
    return OQ_OK;
}

long double oq_times_amplitude_factors(const oq_panel *panel, const oq_problem *problem,
                                       size_t count, const double *tau, oq_vector *values) {
    const double excess = panel->span.singularity.alpha - panel->alpha;
    double factors[OQ_POINTS], largest = 0;
    if (excess == 0 && oq_span_list_factors(problem, &panel->span, count, tau, factors)) {
        for (size_t j = 0; j < count; j++) {
            values->re[j] *= factors[j];
            values->im[j] *= factors[j];
            largest = oq_max(largest, fabs(factors[j]));
        }
        return largest;
    }
    long double wide_largest = 0;
    for (size_t j = 0; j < count; j++) {
        const double offset = panel->span.length * tau[j];
        const long double factor = oq_span_other_factors(problem, &panel->span, offset) *
                                   oq_distance_power(fabs(offset), excess);
        values->re[j] = (double)(values->re[j] * factor);
        values->im[j] = (double)(values->im[j] * factor);
        wide_largest = isfinite(factor) ? fmaxl(wide_largest, fabsl(factor)) : wide_largest;
    }
    return wide_largest;
}

/* A factor can vanish at the one point where f shows a peak, as log|x - c| does at c + 1. So f is
 * also judged alone: *masked gets its error, in units of the amplitude, if it is rough. *variation
 * gets its share in that of the amplitude. */
static oq_status apply_factors(oq_panel *panel, const oq_grid *grid, double *masked,
                               double *variation) {
    if (panel->alpha == panel->span.singularity.alpha &&
        !oq_span_has_other_factors(grid->problem, &panel->span))
        return OQ_OK;
    const oq_extent extent = oq_measure_vector(&panel->values);
    oq_fit_vector(&panel->values, &panel->c);
    const oq_fit alone = oq_assess_samples(grid, panel->c.re, oq_imaginary(&panel->c), extent, 0);
    const bool has_peak = alone.rough && alone.error > 1e-6 * extent.size;
    const long double largest = oq_times_amplitude_factors(panel, grid->problem, OQ_POINTS,
                                                           oq_panel_points, &panel->values);
    *variation = (double)(extent.variation * largest);
    *masked = has_peak ? (double)(alone.error * largest) : 0;
    double hole = 0;
    return all_finite(&panel->values) ? OQ_OK : fill_holes(grid, &panel->values, &hole);
}

/* A callback that rounds x moves f by that times its slope, and shows it as noise. If
 * there is no noise, only an unseen shift is left. */
static double drift_of(const oq_panel *panel, const oq_grid *grid, double variation) {
    const double most_shift = oq_max(DBL_EPSILON / 2 * grid->remoteness,
                                     grid->problem->shift_error / oq_panel_width(panel));
    const double from_x =
        grid->is_precise
            ? 0
            : oq_min(most_shift * variation, grid->unseen_shift * variation + 2 * panel->fit.noise);
    return from_x + panel->size * oq_relative_input_error(grid->problem, &panel->span);
}

static oq_status fit_amplitude(oq_panel *panel, const oq_grid *grid, const oq_panel *parent,
                               oq_extent *extent) {
    double masked = 0, variation = NAN, *scale = &panel->history.amplitude_scale;
    OQ_TRY(sample_f(grid, panel));
    OQ_TRY(apply_factors(panel, grid, &masked, &variation));
    *extent = oq_measure_vector(&panel->values);
    panel->size = extent->size;
    oq_fit_vector(&panel->values, &panel->c);
    if (!parent)
        *scale = fabs(panel->c.re[0]) + fabs(panel->c.im[0]);
    else if (parent->alpha != panel->alpha) /* it takes the parent's power into its amplitude */
        *scale *= pow(oq_panel_width(panel), parent->alpha);
    const double *im = oq_imaginary(&panel->c);
    panel->fit = oq_assess_samples(grid, panel->c.re, im, *extent, *scale);
    if (panel->hole != OQ_NO_HOLE)
        oq_allow_for_hole(&panel->fit, panel->c.re, im, extent->size);
    if (masked > 16 * (panel->fit.error + panel->fit.noise)) {
        panel->fit.error = masked;
        panel->fit.rough = true;
    }
    panel->drift += drift_of(panel, grid, isnan(variation) ? extent->variation : variation);
    return OQ_OK;
}

oq_status oq_panel_fit(oq_panel *panel, oq_integrand *integrand, const oq_span *span,
                       const oq_panel *parent) {
    const oq_problem *problem = integrand->problem;
    panel->span = *span;
    static const oq_history none = {0};
    panel->history = *(parent ? &parent->history : &none);
    panel->unexplained = panel->noisy = panel->has_false_zero = false;
    choose_weight(panel);
    oq_history *history = &panel->history;
    history->first_width = parent ? history->first_width : oq_panel_width(panel);

    const oq_grid grid = oq_grid_on(integrand, OQ_OF_F, &panel->span);
    oq_extent extent;
    OQ_TRY(fit_amplitude(panel, &grid, parent, &extent));
    OQ_TRY(oq_fit_phase(&panel->phase, integrand, &panel->span, &history->phase_scale));
    if (!oq_is_vouched_for(problem)) {
        OQ_TRY(oq_cross_check(panel, &grid, extent, parent));
        if (parent ? history->has_spike : oq_is_unbounded(problem))
            OQ_TRY(oq_look_for_spike(panel, &grid, extent));
        /* An error that grows as the panel shrinks is the flank of a peak. */
        panel->unexplained |= parent && panel->fit.rough && parent->alpha == panel->alpha &&
                              panel->fit.error > 4 * history->raw_error;
    }
    history->raw_error = panel->fit.error;
    oq_allow_for_hidden_mass(panel, &grid);
    return OQ_OK;
}
