#include "auto/fit/panel.h"

#include "auto/fit/cross_check.h"
#include "auto/fit/grid.h"
#include "auto/fit/input_error.h"
#include "auto/fit/phase_fit.h"
#include "numerics/sample.h"

enum { ENVELOPE_SPAN = 8 };

static void split_weight(oq_panel *panel) {
    const oq_singularity singularity = panel->side.singularity;
    panel->logs = singularity.logs < OQ_MAX_LOGS ? singularity.logs : OQ_MAX_LOGS;
    panel->alpha = singularity.alpha;
    if (panel->alpha > OQ_MAX_ALPHA)
        panel->alpha -= ceil(panel->alpha - OQ_MAX_ALPHA);
}

static bool all_finite(const oq_vector *values) {
    for (size_t j = 0; j < OQ_POINTS; j++)
        if (!(fabs(values->re[j]) + fabs(values->im[j]) < INFINITY))
            return false;
    return true;
}

static oq_status fill_holes(const oq_grid *grid, oq_vector *values, double *hole,
                            oq_result *result) {
    for (size_t j = 0; j < OQ_POINTS; j++)
        if (!isfinite(values->re[j]) || !isfinite(values->im[j]))
            values->re[j] = values->im[j] = NAN;
    if (oq_fill_holes(grid, values->re, hole) == OQ_POINTS ||
        oq_fill_holes(grid, values->im, hole) == OQ_POINTS || !all_finite(values))
        return oq_f_not_finite(result, *hole);
    return OQ_OK;
}

static oq_status sample_f(const oq_problem *problem, const oq_grid *grid, oq_panel *panel,
                          oq_result *result) {
    oq_vector *values = &panel->values;
    double complex f[OQ_POINTS];
    OQ_TRY(oq_call_f(problem, OQ_POINTS, grid->x, f, result));
    for (size_t j = 0; j < OQ_POINTS; j++) {
        values->re[j] = creal(f[j]);
        values->im[j] = cimag(f[j]);
    }
    panel->hole = OQ_NO_HOLE;
    if (!all_finite(values)) {
        panel->hole = OQ_ZERO_OVER_ZERO;
        for (size_t j = 0; j < OQ_POINTS; j++)
            if (isinf(values->re[j]) || isinf(values->im[j]))
                panel->hole = OQ_POLE;
        /* A hole is one point. If f is not finite just beside it either, it is a fault. */
        double hole = NAN;
        OQ_TRY(fill_holes(grid, values, &hole, result));
        OQ_TRY(oq_sample_f(problem, 1, &(const double){oq_grid_beside(grid, hole)}, f, result));
    }
    size_t real_points = 0;
    while (real_points < OQ_POINTS && values->im[real_points] == 0)
        real_points++;
    values->real = real_points == OQ_POINTS;
    oq_undo_point_rounding(grid, values->re);
    if (!values->real)
        oq_undo_point_rounding(grid, values->im);
    return OQ_OK;
}

static bool has_other_factors(const oq_problem *problem, double anchor) {
    for (size_t k = 0; k < problem->factor_count; k++)
        if (problem->factors[k].at != anchor && oq_is_active(&problem->factors[k]))
            return true;
    return false;
}

/* A factor can vanish at the one point where f shows a peak, as log|x - c| does at c + 1. So f is
 * also judged alone: *hidden gets its error, in units of the amplitude, if it is rough. */
static oq_status apply_factors(oq_panel *panel, const oq_problem *problem, const oq_grid *grid,
                               double *hidden, oq_result *result) {
    const oq_side *side = &panel->side;
    const double more_alpha = side->singularity.alpha - panel->alpha;
    const double more_logs = (double)(side->singularity.logs - panel->logs);
    const bool overflowed = more_alpha > 0 || more_logs > 0;
    if (!overflowed && !has_other_factors(problem, side->anchor))
        return OQ_OK;
    const oq_extent extent = oq_measure_vector(&panel->values);
    oq_fit_vector(&panel->values, &panel->c);
    const oq_fit alone = oq_judge_samples(grid, panel->c.re, oq_imaginary(&panel->c), extent, 0);
    const bool has_peak = alone.rough && alone.error > 1e-6 * extent.size;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        const double offset = grid->length * oq_panel_points[j];
        double factor = oq_other_factors(problem, side->anchor, offset);
        if (overflowed)
            factor *= pow(fabs(offset), more_alpha) * pow(log(fabs(offset)), more_logs);
        if (has_peak && isfinite(factor))
            *hidden = oq_max(*hidden, alone.error * fabs(factor));
        panel->values.re[j] *= factor;
        panel->values.im[j] *= factor;
    }
    double hole = NAN;
    return all_finite(&panel->values) ? OQ_OK : fill_holes(grid, &panel->values, &hole, result);
}

static void update_contraction(oq_panel *panel) {
    oq_lineage *lineage = &panel->lineage;
    const double now = panel->fit.error * pow(oq_panel_width(panel), 1 + panel->alpha);
    const size_t depth = lineage->rough_depth++;
    if (depth == 0)
        lineage->envelope = lineage->envelope_recent = now;
    lineage->envelope = oq_min(lineage->envelope, now);
    if (depth % ENVELOPE_SPAN == 0) {
        lineage->envelope_old = lineage->envelope_recent;
        lineage->envelope_recent = lineage->envelope;
    }
    const size_t span = depth < ENVELOPE_SPAN ? depth : ENVELOPE_SPAN + depth % ENVELOPE_SPAN;
    lineage->contraction = span && lineage->envelope_old > 0
                               ? pow(lineage->envelope / lineage->envelope_old, 1 / (double)span)
                               : 0;
}

/* An undeclared singularity hides mass between the samples, the more so the more slowly the
 * error falls as panels halve: the rest of a geometric series with that ratio. */
static void allow_for_hidden_mass(oq_panel *panel, const oq_grid *grid) {
    oq_lineage *lineage = &panel->lineage;
    if (!panel->fit.rough) {
        lineage->rough_depth = 0;
        lineage->contraction = 0;
        return;
    }
    if (grid->reach < OQ_GRAINY_REACH)
        update_contraction(panel);
    panel->fit.error *= oq_max(1, 0.25 / oq_max(1 - lineage->contraction, 1e-3));
}

oq_status oq_panel_fit(oq_panel *panel, const oq_problem *problem, oq_side side,
                       const oq_panel *parent, oq_result *result) {
    oq_grid grid;
    oq_grid_init(&grid, problem, side);
    panel->side = side;
    panel->lineage = parent ? parent->lineage : (oq_lineage){0};
    panel->unexplained = false;
    split_weight(panel);
    oq_lineage *lineage = &panel->lineage;

    OQ_TRY(sample_f(problem, &grid, panel, result));
    double hidden = 0;
    OQ_TRY(apply_factors(panel, problem, &grid, &hidden, result));
    const oq_extent extent = oq_measure_vector(&panel->values);
    panel->size = extent.size;
    oq_fit_vector(&panel->values, &panel->c);
    if (!parent)
        lineage->amplitude_scale = fabs(panel->c.re[0]) + fabs(panel->c.im[0]);
    /* The half away from a power takes that factor into its amplitude. */
    if (parent && (parent->alpha != panel->alpha))
        lineage->amplitude_scale *= pow(oq_panel_width(panel), parent->alpha);
    panel->fit = oq_judge_samples(&grid, panel->c.re, oq_imaginary(&panel->c), extent,
                                  lineage->amplitude_scale);
    if (panel->hole != OQ_NO_HOLE)
        oq_allow_for_hole(&panel->fit, panel->c.re, oq_imaginary(&panel->c), extent.size);
    if (hidden > 16 * (panel->fit.error + panel->fit.noise)) {
        panel->fit.error = hidden;
        panel->fit.rough = true;
    }
    /* A formula that rounds x shows it as noise. If there is none, only a silent shift is left. */
    panel->drift = oq_min(DBL_EPSILON / 2 * grid.reach * extent.variation,
                          grid.silent_shift * extent.variation + 2 * panel->fit.noise) +
                   extent.size * oq_shift_of_points(problem, &side);
    OQ_TRY(oq_fit_phase(&panel->phase, problem, &grid, &lineage->phase_scale, result));

    if (parent) {
        oq_hear_witnesses(panel, &grid, extent, parent, problem->g != NULL);
        /* An error that grows as the panel shrinks is the flank of a peak. */
        panel->unexplained |= panel->fit.rough && parent->alpha == panel->alpha &&
                              panel->fit.error > 4 * lineage->raw_error;
    }
    lineage->raw_error = panel->fit.error;
    allow_for_hidden_mass(panel, &grid);
    return OQ_OK;
}

bool oq_settle_for_noise(oq_panel *whole, const oq_panel *half) {
    const double error = whole->lineage.raw_error;
    if (whole->hole != OQ_ZERO_OVER_ZERO || half->hole != OQ_ZERO_OVER_ZERO || whole->unexplained ||
        !(error > 0 && error < 1e-4 * whole->size && half->lineage.raw_error > 1.5 * error))
        return false;
    whole->fit.noise += oq_min(half->lineage.raw_error, 4 * error); /* two samples of the noise */
    whole->fit.error = whole->lineage.raw_error = 0;
    whole->fit.rough = false;
    return true;
}
