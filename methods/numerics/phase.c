#include "numerics/phase.h"

#include "numerics/chebyshev.h"
#include "numerics/sample.h"

enum { SURVEY_POINTS = OQ_SURVEY_DEGREE + 1, ZOOMS = 8 };

/* A slope this far below its neighbours' is worth a closer look, and counts as zero. */
static const double dip = 0.9, vanishing = 1e-7;

oq_status oq_phase_fit(const oq_problem *problem, const oq_side *side, oq_phase_series *series,
                       oq_result *result) {
    double tau[SURVEY_POINTS], x[SURVEY_POINTS], g[SURVEY_POINTS];
    const double length = side->end - side->anchor;
    oq_lobatto_points(OQ_SURVEY_DEGREE, tau);
    for (size_t j = 0; j < SURVEY_POINTS; j++)
        x[j] = oq_side_point(side, length * tau[j]);
    OQ_TRY(oq_sample_g(problem, SURVEY_POINTS, x, g, result));
    oq_chebyshev_fit(OQ_SURVEY_DEGREE, tau, g, 1, series->c);

    const double reach = oq_max(fabs(side->anchor), fabs(side->end)) / fabs(length);
    const double noise = 2 * DBL_EPSILON * (fabs(series->c[0]) + (1 + reach) * fabs(series->c[1]));
    series->degree = OQ_SURVEY_DEGREE;
    while (series->degree > 1 && fabs(series->c[series->degree]) <= noise)
        series->degree--;
    return OQ_OK;
}

oq_status oq_check_linear_phase(const oq_problem *problem, const oq_options *options,
                                oq_result *result) {
    (void)options;
    if (!problem->g || problem->w == 0)
        return OQ_OK;
    const oq_side whole = {.anchor = problem->from, .end = problem->to};
    oq_phase_series phase;
    OQ_TRY(oq_phase_fit(problem, &whole, &phase, result));
    if (phase.degree > 1)
        return oq_fail(result, OQ_UNSUPPORTED, "its moments need a linear phase, and g is curved");
    return OQ_OK;
}

oq_status oq_sample_slope(const oq_problem *problem, const oq_side *side, size_t count,
                          const double *x, double *slope, oq_result *result) {
    for (size_t j = 0; j < count; j++)
        slope[j] = problem->g ? NAN : 1;
    if (problem->dg)
        OQ_TRY(oq_call_real(problem, problem->dg, count, x, slope, result));

    const double length = side->end - side->anchor;
    oq_phase_series series = {0};
    double derivative[SURVEY_POINTS];
    for (size_t j = 0; j < count; j++) {
        if (isfinite(slope[j]))
            continue;
        if (problem->dg && (isinf(slope[j]) || (x[j] != side->anchor && x[j] != side->end)))
            return oq_fail_at(result, OQ_NOT_FINITE, "g' is NaN or infinite", x[j]);
        if (series.degree == 0) {
            OQ_TRY(oq_phase_fit(problem, side, &series, result));
            oq_chebyshev_derivative(series.degree, series.c, derivative);
        }
        const double tau = (x[j] - side->anchor) / length;
        slope[j] = oq_chebyshev_value(series.degree, derivative, tau) / length;
    }
    return OQ_OK;
}

/* g' at equally spaced points from `first` to `last`. */
typedef struct {
    double x[SURVEY_POINTS], slope[SURVEY_POINTS];
} slope_scan;

static oq_status scan_slope(const oq_problem *problem, const oq_side *side, double first,
                            double last, slope_scan *scan, oq_result *result) {
    for (size_t j = 0; j < OQ_SURVEY_DEGREE; j++)
        scan->x[j] = first + (last - first) * ((double)j / OQ_SURVEY_DEGREE);
    scan->x[OQ_SURVEY_DEGREE] = last;
    return oq_sample_slope(problem, side, SURVEY_POINTS, scan->x, scan->slope, result);
}

/* Closes in on the least of sign * g' around sample j, and names the point if that is zero or
 * less. A zero of even order, as in g = x^3, shows no change of sign. */
static oq_status probe_dip(const oq_problem *problem, const oq_side *side, slope_scan scan,
                           size_t j, double sign, double *where, oq_result *result) {
    const size_t last = OQ_SURVEY_DEGREE;
    const double level =
        oq_max(fabs(scan.slope[j ? j - 1 : 0]), fabs(scan.slope[j < last ? j + 1 : j]));
    for (size_t zoom = 0; zoom < ZOOMS; zoom++) {
        OQ_TRY(scan_slope(problem, side, scan.x[j ? j - 1 : 0], scan.x[j < last ? j + 1 : j], &scan,
                          result));
        for (size_t k = 0; k <= last; k++)
            if (fabs(scan.slope[k]) < fabs(scan.slope[j]))
                j = k;
        if (sign * scan.slope[j] <= vanishing * level) {
            *where = scan.x[j];
            break;
        }
    }
    return OQ_OK;
}

oq_status oq_find_stationary(const oq_problem *problem, const oq_side *side, double *where,
                             oq_result *result) {
    *where = NAN;
    if (!problem->g)
        return OQ_OK;
    slope_scan scan;
    OQ_TRY(scan_slope(problem, side, side->anchor, side->end, &scan, result));
    const double *slope = scan.slope;
    const double sign = slope[1] < 0 ? -1 : 1;
    for (size_t j = 1; j < SURVEY_POINTS && isnan(*where); j++) {
        const double here = sign * slope[j], before = sign * slope[j - 1];
        const double after = j < OQ_SURVEY_DEGREE ? sign * slope[j + 1] : here;
        const bool dips = here <= before && here <= after && here < dip * oq_max(before, after);
        if (here <= 0 || dips)
            OQ_TRY(probe_dip(problem, side, scan, j, sign, where, result));
        if (here <= 0 && isnan(*where))
            *where = scan.x[j];
    }
    /* Without dg the slope carries the rounding of the whole side. */
    const double level = problem->dg ? fabs(slope[1]) : fabs(slope[1]) + fabs(slope[16]);
    if (isnan(*where) && sign * slope[0] <= vanishing * level)
        *where = sign * slope[0] < -vanishing * level ? scan.x[1] : side->anchor;
    if (isnan(*where) && sign * slope[0] < dip * sign * slope[1])
        OQ_TRY(probe_dip(problem, side, scan, 0, sign, where, result));
    return OQ_OK;
}
