#include "auto/fit/steps.h"

/* Points strictly inside the panel, with what was seen there. */
typedef struct {
    size_t count;
    double tau[OQ_POINTS];
    oq_vector seen;
} sample_list;

/* One of a panel's two polynomials. */
typedef struct {
    size_t degree;
    const double *re, *im;
} polynomial;

static polynomial amplitude_of(const oq_panel *panel) {
    return (polynomial){panel->fit.degree, panel->c.re, oq_imaginary(&panel->c)};
}

static polynomial phase_of(const oq_panel *panel) {
    return (polynomial){panel->phase.degree, panel->phase.c, NULL};
}

/* Leaves seen - p in `residual`, or 0 at a hole. */
OQ_INLINE void subtract_polynomial(const sample_list *list, polynomial p, oq_vector *residual) {
    oq_series_values(p.degree, p.re, list->count, list->tau, residual->re);
    if (p.im)
        oq_series_values(p.degree, p.im, list->count, list->tau, residual->im);
    for (size_t k = 0; k < list->count; k++) {
        const bool is_finite = fabs(list->seen.re[k]) + fabs(list->seen.im[k]) < INFINITY;
        const double re = list->seen.re[k] - residual->re[k],
                     im = list->seen.im[k] - (p.im ? residual->im[k] : 0);
        residual->re[k] = is_finite ? re : 0;
        residual->im[k] = is_finite ? im : 0;
    }
}

static void list_residuals(const sample_list *list, polynomial p, double complex *out) {
    oq_vector residual;
    subtract_polynomial(list, p, &residual);
    for (size_t k = 0; k < list->count; k++)
        out[k] = CMPLX(residual.re[k], residual.im[k]);
}

/* A residual within `rounding` counts as 0. */
OQ_INLINE void find_worst(const oq_panel *panel, const sample_list *list, polynomial p,
                          double rounding, oq_check_point *worst) {
    oq_vector residual;
    subtract_polynomial(list, p, &residual);
    size_t at = 0;
    double most = rounding;
    for (size_t k = 0; k < list->count; k++) {
        const double size = fabs(residual.re[k]) + fabs(residual.im[k]);
        at = size > most ? k : at;
        most = oq_max(size, most);
    }
    worst->residual = most > rounding ? most : 0;
    if (most > rounding) {
        worst->x = oq_split_add(panel->span.anchor, panel->span.length * list->tau[at]);
        worst->value = CMPLX(list->seen.re[at], list->seen.im[at]);
    }
}

static oq_status sample_amplitude(const oq_panel *panel, const oq_grid *grid, size_t count,
                                  const double *tau, sample_list *list) {
    double complex f[OQ_POINTS];
    OQ_TRY(oq_grid_sample_f(grid, count, tau, f));
    list->count = count;
    for (size_t k = 0; k < count; k++) {
        list->tau[k] = oq_grid_true_tau(grid, tau[k]);
        list->seen.re[k] = creal(f[k]);
        list->seen.im[k] = cimag(f[k]);
    }
    if (grid->problem->factor_count > 0)
        oq_times_amplitude_factors(panel, grid->problem, count, list->tau, &list->seen);
    return OQ_OK;
}

static oq_status sample_phase(const oq_panel *panel, oq_integrand *integrand, size_t count,
                              const double *tau, sample_list *list) {
    const oq_grid grid = oq_grid_on(integrand, OQ_OF_G, &panel->span);
    oq_split g[OQ_POINTS];
    OQ_TRY(oq_grid_sample_g(&grid, count, tau, g));
    list->count = count;
    for (size_t k = 0; k < count; k++) {
        list->tau[k] = oq_grid_true_tau(&grid, tau[k]);
        list->seen.re[k] = oq_split_minus(g[k], panel->phase.near.g);
        list->seen.im[k] = 0;
    }
    return OQ_OK;
}

oq_status oq_amplitude_residuals(const oq_panel *panel, oq_integrand *integrand, size_t count,
                                 const double *tau, double complex *residual) {
    const oq_grid grid = oq_grid_on(integrand, OQ_OF_F, &panel->span);
    sample_list list;
    OQ_TRY(sample_amplitude(panel, &grid, count, tau, &list));
    list_residuals(&list, amplitude_of(panel), residual);
    return OQ_OK;
}

oq_status oq_phase_residuals(const oq_panel *panel, oq_integrand *integrand, size_t count,
                             const double *tau, double complex *residual) {
    sample_list list;
    OQ_TRY(sample_phase(panel, integrand, count, tau, &list));
    list_residuals(&list, phase_of(panel), residual);
    return OQ_OK;
}

/* Those of the parent's inner points, and its own check point, that lie inside the panel.
 * `im` may be NULL. */
static void inherit(const oq_panel *panel, const oq_panel *parent, const double *re,
                    const double *im, const oq_check_point *earlier, sample_list *list) {
    const double start = oq_split_minus(parent->span.anchor, panel->span.anchor);
    const double first = start / panel->span.length,
                 ratio = parent->span.length / panel->span.length;
    size_t count = 0;
    for (size_t j = 1; j < OQ_DEGREE; j++) {
        const double tau = first + ratio * oq_panel_points[j];
        if (tau > 1e-3 && tau < 1 - 1e-3) {
            list->tau[count] = tau;
            list->seen.re[count] = re[j];
            list->seen.im[count++] = im ? im[j] : 0;
        }
    }
    if (earlier->residual > 0) {
        const double tau = oq_split_minus(earlier->x, panel->span.anchor) / panel->span.length;
        list->tau[count] = tau;
        list->seen.re[count] = creal(earlier->value);
        list->seen.im[count] = cimag(earlier->value);
        count += tau > 0 && tau < 1;
    }
    list->count = count;
}

static void inherit_amplitude(const oq_panel *panel, const oq_panel *parent, sample_list *list) {
    inherit(panel, parent, parent->values.re, parent->values.im, &parent->history.amplitude_check,
            list);
    if (oq_split_equal(panel->span.anchor, parent->span.anchor) || !oq_is_weighted(parent))
        return;
    /* Away from the anchor, the parent's weight is part of the amplitude. */
    const double start = oq_split_minus(panel->span.anchor, parent->span.anchor);
    for (size_t k = 0; k < list->count; k++) {
        const double distance = fabs(start + panel->span.length * list->tau[k]);
        const double weight = oq_weight_at(parent->alpha, parent->logs, distance);
        list->seen.re[k] *= weight;
        list->seen.im[k] *= weight;
    }
}

static void inherit_phase(const oq_panel *panel, const oq_panel *parent, sample_list *list) {
    inherit(panel, parent, parent->phase.values, NULL, &parent->history.phase_check, list);
    const double moved = oq_split_minus(parent->phase.near.g, panel->phase.near.g);
    for (size_t k = 0; k < list->count; k++)
        list->seen.re[k] += moved;
}

static void raise_error(oq_panel *panel, const oq_check_point *check, double rounding,
                        double *error, bool *rough) {
    if (check->residual > *error + rounding) {
        panel->unexplained |= check->residual > 4 * *error;
        *error = check->residual;
        *rough = true;
    }
}

oq_status oq_cross_check(oq_panel *panel, const oq_grid *grid, oq_extent extent,
                         const oq_panel *parent) {
    oq_history *history = &panel->history;
    oq_phase *phase = &panel->phase;
    /* Undoing the rounding of x leaks this share of a rough parent's error into all its values. */
    const double leak = OQ_DEGREE * OQ_DEGREE * DBL_EPSILON * grid->remoteness;
    sample_list list;
    if (parent)
        inherit_amplitude(panel, parent, &list);
    else
        OQ_TRY(sample_amplitude(panel, grid, OQ_FRESH_CHECK_POINTS, oq_fresh_tau, &list));
    const double level = oq_noise_level(grid, extent, history->amplitude_scale);
    double rounding =
        oq_residual_rounding(level, panel->fit.noise) + (parent ? leak * parent->fit.error : 0);
    find_worst(panel, &list, amplitude_of(panel), rounding, &history->amplitude_check);
    raise_error(panel, &history->amplitude_check, rounding, &panel->fit.error, &panel->fit.rough);
    if (!grid->problem->g)
        return OQ_OK;

    if (parent)
        inherit_phase(panel, parent, &list);
    else
        OQ_TRY(sample_phase(panel, grid->integrand, OQ_FRESH_CHECK_POINTS, oq_fresh_tau, &list));
    rounding = oq_residual_rounding(phase->noise_level, phase->noise) +
               (parent ? leak * parent->phase.error : 0);
    find_worst(panel, &list, phase_of(panel), rounding, &history->phase_check);
    raise_error(panel, &history->phase_check, rounding, &phase->error, &phase->rough);
    return OQ_OK;
}

static bool misses_any(size_t count, const double complex *residual, double allowed) {
    bool misses = false;
    for (size_t j = 0; j < count; j++)
        misses |= oq_norm1(residual[j]) > allowed;
    return misses;
}

/* Above this tau, the panel's own points lie closer than this ratio. */
static const double crowded_from = 0.1, scale_ratio = 1.5;

oq_status oq_check_towards_anchor(oq_panel *panel, oq_integrand *integrand, double least_tau) {
    const oq_grid grid = oq_grid_on(integrand, OQ_OF_F, &panel->span);
    const oq_phase *phase = &panel->phase;
    const double level = oq_noise_level(&grid, oq_measure_vector(&panel->values), 0);
    for (double next = least_tau; next < crowded_from;) {
        double tau[OQ_POINTS];
        double complex residual[OQ_POINTS];
        size_t count = 0;
        for (; count < OQ_POINTS && next < crowded_from; count++)
            next = (tau[count] = next) * scale_ratio;
        OQ_TRY(oq_amplitude_residuals(panel, integrand, count, tau, residual));
        panel->unexplained |= misses_any(
            count, residual, panel->fit.error + oq_residual_rounding(level, panel->fit.noise));
        if (!integrand->problem->g)
            continue;
        OQ_TRY(oq_phase_residuals(panel, integrand, count, tau, residual));
        panel->unexplained |= misses_any(
            count, residual, phase->error + oq_residual_rounding(phase->noise_level, phase->noise));
    }
    return OQ_OK;
}
