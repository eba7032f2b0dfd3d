#include "auto/plan/interpolant.h"

#include "numerics/chebyshev.h"

static void anchor_series(oq_anchored_series *out, double at_anchor, size_t degree,
                          const double *c) {
    out->at_anchor = at_anchor;
    out->degree = degree > 0 ? degree - 1 : 0;
    oq_chebyshev_over_tau(degree, c, out->quotient);
}

void oq_patch_init(oq_patch *patch, const oq_panel *panel) {
    const oq_phase *phase = &panel->phase;
    patch->span = panel->span;
    /* The noise is kept, so that it shows again when the patch is sampled. */
    anchor_series(&patch->re, panel->values.re[0], OQ_DEGREE, panel->c.re);
    anchor_series(&patch->im, panel->values.im[0], panel->c.real ? 0 : OQ_DEGREE, panel->c.im);
    anchor_series(&patch->rise, 0, phase->degree, phase->c);
    patch->g[0] = phase->near.g;
    patch->g[1] = phase->far.g;
    oq_chebyshev_derivative(phase->degree, phase->c, patch->slope);
}

/* On a border, the patch on the side of `other`. Beyond them all, the nearest. */
static const oq_patch *patch_at(const oq_interpolant *self, oq_split x, oq_split other) {
    const bool upper_side = oq_split_less(x, other);
    size_t low = 0;
    for (size_t high = self->count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        const oq_split border = oq_span_low(&self->patches[middle].span);
        *(oq_split_less(border, x) || (upper_side && oq_split_equal(border, x)) ? &low : &high) =
            middle;
    }
    return &self->patches[low];
}

typedef enum { AMPLITUDE, PHASE, SLOPE } quantity;

/* Points that share a patch. */
typedef struct {
    const oq_patch *patch;
    size_t count;
    double tau[OQ_POINTS];
} run;

static double tau_in(const oq_patch *patch, oq_split x) {
    return oq_split_minus(x, patch->span.anchor) / patch->span.length;
}

static void series_on(const oq_anchored_series *series, const run *points, double *out) {
    oq_series_values(series->degree, series->quotient, points->count, points->tau, out);
    for (size_t j = 0; j < points->count; j++)
        out[j] = series->at_anchor + points->tau[j] * out[j];
}

/* Each value is two doubles: a complex number, a split one, or a slope and 0. */
static void evaluate_run(const run *points, quantity wanted, oq_split *out) {
    const oq_patch *patch = points->patch;
    double first[OQ_POINTS], second[OQ_POINTS];
    if (wanted == SLOPE)
        oq_series_values(patch->rise.degree, patch->slope, points->count, points->tau, first);
    else
        series_on(wanted == PHASE ? &patch->rise : &patch->re, points, first);
    if (wanted == AMPLITUDE)
        series_on(&patch->im, points, second);
    for (size_t j = 0; j < points->count; j++)
        out[j] = wanted == AMPLITUDE   ? (oq_split){first[j], second[j]}
                 : wanted == SLOPE     ? (oq_split){first[j] / patch->span.length, 0}
                 : points->tau[j] == 1 ? patch->g[1]
                                       : oq_split_add(patch->g[0], first[j]);
}

static oq_split value_beyond(const oq_patch *patch, double tau, bool has_faded, quantity wanted) {
    const double rise = oq_split_minus(patch->g[1], patch->g[0]);
    if (wanted == PHASE)
        return (oq_split){has_faded ? patch->g[0].high + tau * rise
                                    : copysign(INFINITY, patch->g[1].high)};
    return (oq_split){!has_faded ? NAN : wanted == SLOPE ? rise / patch->span.length : 0};
}

/* The points are `rounded` or `split`; the other is NULL. */
typedef struct {
    const oq_interpolant *source;
    size_t count;
    const double *rounded;
    const oq_split *split;
} request;

static oq_split point_of(const request *points, size_t j) {
    return points->split ? points->split[j] : (oq_split){points->rounded[j], 0};
}

/* Evaluates from point `first` on for as long as they share a patch, and returns how many do. */
static size_t evaluate_from(const request *points, size_t first, quantity wanted,
                            oq_split out[OQ_POINTS]) {
    const oq_split x = point_of(points, first);
    const oq_split other = point_of(points, first + 1 < points->count ? first + 1 : 0);
    run together = {patch_at(points->source, x, other), 1};
    together.tau[0] = tau_in(together.patch, x);
    if (!(fabs(together.tau[0] - 0.5) < 0.51)) { /* further out than by rounding */
        const bool is_above = oq_split_less(together.patch->span.anchor, x);
        *out = value_beyond(together.patch, together.tau[0], points->source->has_faded[is_above],
                            wanted);
        return 1;
    }
    for (; together.count < OQ_POINTS && first + together.count < points->count; together.count++) {
        const double tau = tau_in(together.patch, point_of(points, first + together.count));
        if (!(tau >= 0 && tau <= 1))
            break;
        together.tau[together.count] = tau;
    }
    evaluate_run(&together, wanted, out);
    return together.count;
}

#define DEFINE_CALLBACK(name, field, point_type, value_type, wanted, ...)                          \
    static int name(size_t count, const point_type x[], value_type out[], void *data) {            \
        const request points = {data, count, .field = x};                                          \
        oq_split values[OQ_POINTS];                                                                \
        for (size_t done = 0; done < count;) {                                                     \
            const size_t width = evaluate_from(&points, done, wanted, values);                     \
            for (const oq_split *value = values; value < values + width; value++)                  \
                out[done++] = __VA_ARGS__;                                                         \
        }                                                                                          \
        return 0;                                                                                  \
    }
DEFINE_CALLBACK(plain_f, rounded, double, oq_complex, AMPLITUDE,
                (oq_complex){value->high, value->low})
DEFINE_CALLBACK(plain_g, rounded, double, double, PHASE, value->high)
DEFINE_CALLBACK(plain_dg, rounded, double, double, SLOPE, value->high)
DEFINE_CALLBACK(precise_f, split, oq_split, oq_complex, AMPLITUDE,
                (oq_complex){value->high, value->low})
DEFINE_CALLBACK(precise_g, split, oq_split, oq_split, PHASE, *value)
DEFINE_CALLBACK(precise_dg, split, oq_split, double, SLOPE, value->high)

void oq_use_interpolant(oq_interpolant *self, oq_problem *problem, oq_precise *precise) {
    problem->data = self;
    problem->f = plain_f;
    problem->g = problem->g ? plain_g : NULL;
    problem->dg = problem->dg ? plain_dg : NULL;
    precise->f = precise->f ? precise_f : NULL;
    precise->g = precise->g && problem->g ? precise_g : NULL;
    precise->dg = precise->dg && problem->g ? precise_dg : NULL;
}
