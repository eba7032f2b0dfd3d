#include "auto/forms/straighten.h"

#include "numerics/chebyshev.h"

enum { MOST_NEWTON_STEPS = 8 };

/* v(tau) = tau q(tau). Keeping q makes tau / v accurate next to the anchor. */
typedef struct {
    size_t degree; /* of q and of v' */
    double q[OQ_POINTS], slope[OQ_POINTS + 1];
} unit_phase;

static void normalise(const oq_phase *phase, unit_phase *unit) {
    const size_t degree = phase->degree;
    double v[OQ_POINTS + 1];
    for (size_t k = 0; k <= degree; k++)
        v[k] = phase->c[k] / phase->rise;
    oq_chebyshev_derivative(degree, v, unit->slope);
    oq_chebyshev_divide(degree, v, 0, unit->q);
    unit->degree = degree - 1;
}

/* Solves v(tau[j]) = panel point j. On entry `q` holds q at the panel points; on return `q` and
 * `slope` hold q and v' at tau. */
static bool invert(const unit_phase *unit, double *tau, double *q, double *slope) {
    const double *point = oq_panel_points;
    tau[0] = 0;
    for (size_t j = 1, k = 1; j < OQ_POINTS; j++) {
        while (k < OQ_DEGREE && point[k] * q[k] < point[j])
            k++;
        const double below = point[k - 1] * q[k - 1], above = point[k] * q[k];
        tau[j] = point[k - 1] + (point[k] - point[k - 1]) * (point[j] - below) / (above - below);
    }
    bool converged = false;
    for (size_t step = 0; step < MOST_NEWTON_STEPS; step++) {
        oq_series_values(unit->degree, unit->q, OQ_POINTS, tau, q);
        oq_series_values(unit->degree, unit->slope, OQ_POINTS, tau, slope);
        if (converged)
            return true;
        double total = 0;
        for (size_t j = 1; j < OQ_POINTS; j++) {
            const double change = (tau[j] * q[j] - point[j]) / slope[j];
            tau[j] -= change;
            total += fabs(change);
        }
        converged = total < 1e-9; /* so that the step just taken was the last one needed */
    }
    return false;
}

static void add_term(oq_straight *out, const oq_vector *values, oq_weight weight, double share) {
    oq_vector *c = &out->storage[out->count];
    const oq_extent extent = oq_measure_vector(values);
    oq_fit_vector(values, c);
    /* Newton's tau is good to an ulp, which the slope turns into noise. */
    const oq_fit fit = oq_assess_fit(c->re, oq_imaginary(c), extent.size,
                                     DBL_EPSILON * (4 * out->gain * share + extent.slope));
    out->terms[out->count++] = (oq_weighted_series){weight, fit.degree, c};
    out->error += fit.error;
    out->noise += 2 * fit.noise;
}

/* With r = tau / v, the weight tau^alpha p(log tau) is v^alpha r^alpha p(log v + log r), and
 * Taylor's formula for p gives one term for each power of log r. */
static void add_terms(const oq_panel *panel, oq_weight weight, const double *tau, const double *q,
                      const double *slope, oq_straight *out) {
    oq_vector values = {.real = panel->c.real};
    double log_r[OQ_POINTS] = {0}, most_log = 0;
    oq_series_values(panel->fit.degree, panel->c.re, OQ_POINTS, tau, values.re);
    if (!values.real)
        oq_series_values(panel->fit.degree, panel->c.im, OQ_POINTS, tau, values.im);
    for (size_t j = 0; j < OQ_POINTS; j++) {
        const double jacobian = (weight.alpha == 0 ? 1 : pow(q[j], -weight.alpha)) / slope[j];
        values.re[j] *= jacobian;
        values.im[j] *= jacobian;
        out->gain = oq_max(out->gain, jacobian);
        log_r[j] = weight.logs ? -log(q[j]) : 0;
        most_log = oq_max(most_log, fabs(log_r[j]));
    }
    add_term(out, &values, weight, panel->size);
    for (size_t order = 1; weight.logs > 0; order++) {
        oq_weight_differentiate(&weight, order);
        for (size_t j = 0; j < OQ_POINTS; j++) {
            values.re[j] *= log_r[j];
            values.im[j] *= log_r[j];
        }
        add_term(out, &values, weight, panel->size * (1 + most_log));
    }
    /* The later terms' weights carry binomial coefficients. */
    out->error *= oq_max(1, (double)panel->logs);
}

bool oq_straighten(const oq_panel *panel, const oq_panel_weight *weight, oq_straight *out) {
    if (weight->logs > OQ_MAX_LOGS)
        return false;
    out->error = out->noise = 0;
    if (panel->phase.degree == 1) {
        out->count = 1;
        out->terms[0] =
            (oq_weighted_series){oq_weight_expand(weight), panel->fit.degree, &panel->c};
        out->gain = out->least_slope = 1;
        return true;
    }
    unit_phase unit;
    double tau[OQ_POINTS], q[OQ_POINTS], slope[OQ_POINTS], most = 0;
    normalise(&panel->phase, &unit);
    oq_series_values(unit.degree, unit.slope, OQ_POINTS, oq_panel_points, slope);
    out->least_slope = INFINITY;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        out->least_slope = oq_min(out->least_slope, slope[j]);
        most = oq_max(most, slope[j]);
    }
    if (!(out->least_slope > OQ_LEAST_SLOPE_RATIO * most))
        return false;
    oq_series_values(unit.degree, unit.q, OQ_POINTS, oq_panel_points, q);
    if (!invert(&unit, tau, q, slope))
        return false;
    out->count = 0;
    out->gain = 0;
    add_terms(panel, oq_weight_expand(weight), tau, q, slope, out);
    /* A dip of the slope between the points would show here, as polynomials that do not fit. */
    return out->error <= 1e-3 * out->gain * panel->size;
}
