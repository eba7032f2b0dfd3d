/* Evaluates the patches of a surrogate. */
#include "auto/plan/surrogate.h"
#include "numerics/chebyshev.h"

static void anchor_series(oq_anchored_series *out, double at_anchor, size_t degree,
                          const double *c) {
    out->at_anchor = at_anchor;
    out->power = 1;
    out->degree = degree > 0 ? degree - 1 : 0;
    oq_chebyshev_divide(degree, c, 0, out->quotient); /* a constant leaves the patch's zeros */
}

/* A multiple zero stays one too. Each division magnifies the noise by Markov's 2 n^2. Returns the
 * noise that the dropped remainders show. */
static double keep_multiple_zero(oq_anchored_series *series, double noise) {
    double dropped = 0, rest[OQ_POINTS];
    for (; series->degree > 0 && series->power < 4; series->degree--, series->power++) {
        const double gain = 2 * (double)((series->degree + 1) * (series->degree + 1));
        const double at_zero = oq_chebyshev_divide(series->degree, series->quotient, 0, rest);
        noise *= gain;
        if (!(fabs(at_zero) <= noise))
            break;
        memcpy(series->quotient, rest, series->degree * sizeof *rest);
        dropped = oq_max(fabs(at_zero), gain * dropped);
    }
    return dropped;
}

void oq_patch_init(oq_patch *patch, const oq_panel *panel) {
    const oq_phase *phase = &panel->phase;
    patch->span = panel->span;
    /* The noise is kept, so that it shows again when the patch is sampled. */
    anchor_series(&patch->re, panel->values.re[0], OQ_DEGREE, panel->c.re);
    anchor_series(&patch->im, panel->values.im[0], panel->c.real ? 0 : OQ_DEGREE, panel->c.im);
    anchor_series(&patch->rise, 0, phase->degree, phase->c);
    patch->slope_degree = patch->rise.degree;
    const double noise = 4 * DBL_EPSILON * fabs(phase->rise);
    if (fabs(phase->near.g.high) < noise)
        patch->zero_error = keep_multiple_zero(&patch->rise, noise) / fabs(phase->rise);
    patch->g[0] = phase->near.g;
    patch->g[1] = phase->far.g;
    oq_chebyshev_derivative(phase->degree, phase->c, patch->slope);
}

/* On a border, the patch on the side of `other`. Beyond them all, the nearest. */
static const oq_patch *patch_at(const oq_surrogate *self, oq_split x, oq_split other) {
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

static double tau_in(const oq_patch *patch, oq_split x) {
    return oq_split_minus(x, patch->span.anchor) / patch->span.length;
}

static void series_at(const oq_anchored_series *series, size_t count, const double *tau,
                      double *out) {
    oq_series_values(series->degree, series->quotient, count, tau, out);
    for (size_t k = 1; k < series->power; k++)
        for (size_t j = 0; j < count; j++)
            out[j] *= tau[j];
    for (size_t j = 0; j < count; j++)
        out[j] = series->at_anchor + tau[j] * out[j];
}

/* Each value is two doubles: a complex number, a split one, or a slope and 0. */
static void evaluate(const oq_patch *patch, size_t count, const double *tau, quantity wanted,
                     oq_split *out) {
    double first[OQ_POINTS], second[OQ_POINTS];
    if (wanted == SLOPE)
        oq_series_values(patch->slope_degree, patch->slope, count, tau, first);
    else
        series_at(wanted == PHASE ? &patch->rise : &patch->re, count, tau, first);
    if (wanted == AMPLITUDE)
        series_at(&patch->im, count, tau, second);
    for (size_t j = 0; j < count; j++)
        out[j] = wanted == AMPLITUDE ? (oq_split){first[j], second[j]}
                 : wanted == SLOPE   ? (oq_split){first[j] / patch->span.length, 0}
                 : tau[j] == 1       ? patch->g[1]
                                     : oq_split_add(patch->g[0], first[j]);
}

static oq_split value_beyond(const oq_patch *patch, double tau, bool has_faded, quantity wanted) {
    const double rise = oq_split_minus(patch->g[1], patch->g[0]);
    if (wanted == PHASE)
        return (oq_split){has_faded ? patch->g[0].high + tau * rise
                                    : copysign(INFINITY, patch->g[1].high)};
    return (oq_split){!has_faded ? NAN : wanted == SLOPE ? rise / patch->span.length : 0};
}

/* Evaluates from point `first` on for as long as they share a patch, and returns how many do. */
static size_t evaluate_from(const oq_surrogate *self, const oq_point_list *points, size_t first,
                            quantity wanted, oq_split out[OQ_POINTS]) {
    const oq_split x = oq_point_of(points, first);
    const oq_patch *patch =
        patch_at(self, x, oq_point_of(points, first + 1 < points->count ? first + 1 : 0));
    double tau[OQ_POINTS];
    tau[0] = tau_in(patch, x);
    if (!(fabs(tau[0] - 0.5) < 0.51)) { /* further out than by rounding */
        *out = value_beyond(patch, tau[0], self->has_faded[oq_split_less(patch->span.anchor, x)],
                            wanted);
        return 1;
    }
    size_t count = 1;
    for (; count < OQ_POINTS && first + count < points->count; count++) {
        tau[count] = tau_in(patch, oq_point_of(points, first + count));
        if (!(tau[count] >= 0 && tau[count] <= 1))
            break;
    }
    evaluate(patch, count, tau, wanted, out);
    return count;
}

#define DEFINE_CALLBACK(name, field, point_type, value_type, wanted, ...)                          \
    static int name(size_t count, const point_type x[], value_type out[], void *data) {            \
        const oq_point_list points = {count, .field = x};                                          \
        oq_split values[OQ_POINTS];                                                                \
        for (size_t done = 0; done < count;) {                                                     \
            const size_t width = evaluate_from(data, &points, done, wanted, values);               \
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

void oq_use_patches(oq_surrogate *self) {
    oq_problem *problem = &self->problem;
    oq_precise *precise = &self->precise;
    problem->data = self;
    problem->f = plain_f;
    problem->g = problem->g ? plain_g : NULL;
    problem->dg = problem->dg ? plain_dg : NULL;
    precise->f = precise->f ? precise_f : NULL;
    precise->g = precise->g && problem->g ? precise_g : NULL;
    precise->dg = precise->dg && problem->g ? precise_dg : NULL;
}
