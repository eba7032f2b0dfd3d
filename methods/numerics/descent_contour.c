/* The tops of the two paths are joined by a chord. If the integrand is not negligible on it, or the
 * box about the contour holds a singularity, a third path from the middle divides the stretch.
 * Paths that end in different valleys fail at every division, since their chord crosses a ridge. */
#include "numerics/descent_contour.h"

#include "numerics/sides.h"

enum { CHORD_POINTS = 15, MOST_DIVISIONS = 8, MOST_DEEPENINGS = 3 };

/* e^-33 = 5e-15. The first height leaves f and a chord 12 more to use up. */
static const double negligible = 33, first_height = 45;

typedef struct {
    double height, decay;
    double least_fall; /* in e-folds, from the real axis to a chord */
    double size;       /* of f where the paths begin, which sets that of the result */
    bool may_deepen;   /* the last failure was f's growth, which exp(i w g) may yet overtake */
} search;

static double bound_on(const oq_problem *problem, oq_complex low, oq_complex high) {
    const oq_analytic *analytic = problem->analytic;
    return analytic->bound ? analytic->bound(low, high, analytic->data) : 1;
}

static oq_status descend(const search *self, oq_path *path, oq_result *result) {
    return oq_path_follow(path, path->r == 2 ? sqrt(self->height) : self->height, result);
}

/* The least w Im g on the chord; minus infinity where g has no value. */
static oq_status least_height(const search *self, const oq_path *left, const oq_path *right,
                              double *least, oq_result *result) {
    const double complex from = oq_path_point(left), along = oq_path_point(right) - from;
    oq_complex z[CHORD_POINTS], g[CHORD_POINTS];
    for (size_t j = 0; j < CHORD_POINTS; j++) {
        const double complex point = from + along * (double)(j + 1) / (CHORD_POINTS + 1);
        z[j] = (oq_complex){creal(point), cimag(point)};
    }
    OQ_TRY(oq_phase_series(left->problem, CHORD_POINTS, z, 1, g, result));
    *least = self->height;
    for (size_t j = 0; j < CHORD_POINTS; j++)
        *least = isnan(g[j].im) ? -INFINITY : fmin(*least, left->problem->w * g[j].im);
    return OQ_OK;
}

static oq_status join(search *self, const oq_path *left, const oq_path *right, size_t divisions,
                      oq_result *result) {
    double least;
    OQ_TRY(least_height(self, left, right, &least, result));
    const double bound = bound_on(
        left->problem,
        (oq_complex){fmin(left->low.re, right->low.re), fmin(left->low.im, right->low.im)},
        (oq_complex){fmax(left->high.re, right->high.re), fmax(left->high.im, right->high.im)});
    if (bound * exp(self->least_fall - self->decay * least) <= self->size)
        return OQ_OK;
    const double x = left->x / 2 + right->x / 2;
    if (divisions == MOST_DIVISIONS) {
        const bool crosses_ridge = least < self->height / 2;
        self->may_deepen = !crosses_ridge && bound < INFINITY;
        return oq_fail_at(result, OQ_UNSUPPORTED,
                          crosses_ridge ? "its paths part ways near here, about a stationary point "
                                          "of g that is complex or not simple"
                          : bound < INFINITY
                              ? "off the real axis, f may grow as fast as the oscillator falls"
                              : "f or g may be singular between its paths, or too large there",
                          x);
    }
    oq_path middle;
    OQ_TRY(oq_path_begin(&middle, left->problem, x, 1, result));
    if (middle.r == 2 || middle.slope_sign != left->slope_sign)
        return oq_fail_at(result, OQ_UNSUPPORTED,
                          "g has stationary points too close together near here", x);
    OQ_TRY(descend(self, &middle, result));
    OQ_TRY(join(self, left, &middle, divisions + 1, result));
    return join(self, &middle, right, divisions + 1, result);
}

/* No n resolves what happens within an eighth of a unit of q: a singularity there leaves 64 points
 * an error of about exp(-4 sqrt(64 / 8)) = 1e-5, and an f that grows e^2-fold there leaves more. */
static oq_status check_scale(const oq_path *path, double size, oq_result *result) {
    const oq_problem *problem = path->problem;
    const double x = path->x, radius = cabs(path->speed) / 8;
    bool is_rough = (path->r == 1 && fabs(path->series[1]) < 2 * radius * fabs(path->series[2])) ||
                    !(bound_on(problem, (oq_complex){x - radius, -radius},
                               (oq_complex){x + radius, radius}) <= exp(2) * size);
    for (size_t k = 0; k < problem->factor_count; k++) {
        const oq_factor *factor = &problem->factors[k];
        is_rough |= factor->at != x && fabs(factor->at - x) < radius && oq_is_active(factor);
    }
    return is_rough ? oq_fail_at(result, OQ_UNSUPPORTED,
                                 "w is too low for it: near this point the integrand may change "
                                 "much faster than it oscillates",
                                 x)
                    : OQ_OK;
}

/* |f| at x or, since that may be a zero, at about q = 1. A bound at one point is no overestimate.
 */
static double size_at_start(const oq_path *path) {
    const oq_complex near = {path->x + creal(path->speed), cimag(path->speed)};
    const double there = bound_on(path->problem, near, near);
    return fmax(bound_on(path->problem, path->low, path->low), there < INFINITY ? there : 0);
}

oq_status oq_close_contour(const oq_path *left, const oq_path *right, double decay, double *height,
                           oq_result *result) {
    const oq_problem *problem = left->problem;
    const double on_axis = bound_on(problem, left->low, right->low);
    if (!(on_axis < INFINITY))
        return oq_fail(result, OQ_UNSUPPORTED,
                       "f and g cannot be shown to be analytic on the interval and at its ends: "
                       "give any singularity there as a factor");
    OQ_TRY(check_scale(left, on_axis, result));
    OQ_TRY(check_scale(right, on_axis, result));
    search self = {first_height / decay, decay,
                   .size = fmax(size_at_start(left), size_at_start(right))};
    /* A factor |z - c|^alpha grows by about height^alpha along a path. */
    double powers = 0;
    for (size_t k = 0; k < problem->factor_count; k++)
        powers += problem->factors[k].kind == OQ_POWER ? fmax(problem->factors[k].alpha, 0) : 0;
    for (size_t attempt = 0;; attempt++) {
        oq_path ends[2] = {*left, *right};
        oq_result outcome = *result;
        self.least_fall = negligible + powers * log(self.height);
        self.may_deepen = false;
        const bool closes = descend(&self, &ends[0], &outcome) == OQ_OK &&
                            descend(&self, &ends[1], &outcome) == OQ_OK &&
                            join(&self, &ends[0], &ends[1], 0, &outcome) == OQ_OK;
        if (closes || !self.may_deepen || attempt == MOST_DEEPENINGS) {
            *height = self.height;
            *result = outcome;
            return outcome.status;
        }
        self.height *= 2;
    }
}
