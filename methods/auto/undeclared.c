/* Halving ends some ulps from c, and leaves the mass of 1 / sqrt(1 - x^2) there in doubt by 1e-8.
 * So alpha is measured, and f is written as an amplitude times the factor |x - c|^alpha. That is an
 * identity: a wrong alpha leaves the amplitude rough, which raises its estimate. */
#include "auto/undeclared.h"

#include "numerics/sample.h"
#include "numerics/verdict.h"

enum { MOST_PLACES = 16, MOST_DENOMINATOR = 20, DISTANCES = 4, PROBES = DISTANCES + 2 };

/* The distances are 2^-14, 2^-17, ... of the scale, between f's smooth part and its noise. */
enum { FIRST_OCTAVE = 14, OCTAVES_APART = 3 };

typedef struct {
    const oq_problem *given;
    size_t count;
    oq_factor powers[MOST_PLACES];
} declaration;

static int amplitude(size_t count, const double *x, oq_complex *out, void *data) {
    const declaration *self = data;
    if (self->given->f(count, x, out, self->given->data))
        return 1;
    for (size_t j = 0; j < count; j++) {
        for (const oq_factor *power = self->powers; power < self->powers + self->count; power++) {
            const double share =
                x[j] == power->at ? NAN : pow(fabs(x[j] - power->at), -power->alpha);
            out[j] = (oq_complex){share * out[j].re, share * out[j].im};
        }
    }
    return 0;
}

static int phase(size_t count, const double *x, double *out, void *data) {
    const oq_problem *given = ((const declaration *)data)->given;
    return given->g(count, x, out, given->data);
}

static int slope(size_t count, const double *x, double *out, void *data) {
    const oq_problem *given = ((const declaration *)data)->given;
    return given->dg(count, x, out, given->data);
}

/* By differences, so that a constant added to f does not count. */
static double exponent_of(const double complex f[3]) {
    return log2(cabs(f[1] - f[0]) / cabs(f[2] - f[1])) / OCTAVES_APART;
}

/* The two readings err in proportion to their distances. NaN unless they agree. */
static double fit_exponent(const double complex f[DISTANCES]) {
    const double far = exponent_of(f), near = exponent_of(f + 1), doubt = fabs(near - far) + 1e-8;
    const double alpha = near + (near - far) / (exp2(OCTAVES_APART) - 1);
    for (int q = 2; q <= MOST_DENOMINATOR && doubt < 1e-3; q++)
        if (fabs(alpha - round(alpha * q) / q) <= doubt)
            return round(alpha * q) / q;
    return doubt < 1e-3 ? alpha : NAN;
}

/* A rounded c may miss the singular point by a few ulps. f then still grows over the last four. */
static oq_status examine(declaration *self, double c, const oq_options *options,
                         oq_result *ledger) {
    const oq_problem *problem = self->given;
    const double low = oq_min(problem->from, problem->to),
                 high = oq_max(problem->from, problem->to);
    const double inwards = high - c > c - low ? 1 : -1, scale = oq_min(fabs(c), high - low);
    bool is_due = isfinite(c) && c >= low && c <= high && scale > 0x1p-16 * fabs(c);
    for (size_t k = 0; k < self->count; k++)
        is_due &= self->powers[k].at != c;
    if (!is_due || self->count == MOST_PLACES || !oq_can_afford(options, PROBES, ledger))
        return OQ_OK;
    double x[PROBES] = {[DISTANCES] = c + inwards * 4 * DBL_EPSILON * fabs(c), c};
    for (int j = 0; j < DISTANCES; j++)
        x[j] = c + ldexp(inwards, ilogb(scale) - FIRST_OCTAVE - OCTAVES_APART * j);
    double complex f[PROBES];
    OQ_TRY(oq_call_f(problem, PROBES, x, f, ledger));
    const double alpha = fit_exponent(f), on_it = cabs(f[PROBES - 1]);
    if (alpha > -1 && alpha < 0 &&
        (!isfinite(on_it) ||
         (oq_likely_rounding(c) > 0 && on_it > exp2(-alpha) * cabs(f[DISTANCES]))))
        self->powers[self->count++] = (oq_factor){OQ_POWER, c, alpha};
    return OQ_OK;
}

static oq_status find_powers(declaration *self, const oq_options *options, oq_result *ledger) {
    const oq_problem *problem = self->given;
    const size_t cuts = problem->precise ? problem->precise->cut_count : 0;
    OQ_TRY(examine(self, problem->from, options, ledger));
    OQ_TRY(examine(self, problem->to, options, ledger));
    for (size_t k = 0; k < problem->factor_count; k++)
        OQ_TRY(examine(self, problem->factors[k].at, options, ledger));
    for (size_t k = 0; k < cuts && cuts <= MOST_PLACES; k++)
        OQ_TRY(examine(self, problem->precise->cuts[k].high, options, ledger));
    return OQ_OK;
}

/* An error d of alpha changes the integral by d / (1 + alpha), mostly through mass that lies nearer
 * to c than any sample. So the estimate is multiplied by this: calibrated, see test_auto.c. */
static double margin_for(double alpha) {
    return 4 / pow(1 + alpha, 2);
}

static oq_result integrate_declared(declaration *self, const oq_options *options, size_t spent) {
    const oq_problem *given = self->given;
    oq_factor factors[2 * MOST_PLACES];
    for (size_t k = 0; k < given->factor_count + self->count; k++)
        factors[k] = k < self->count ? self->powers[k] : given->factors[k - self->count];
    oq_problem problem = *given;
    problem.f = amplitude;
    problem.g = given->g ? phase : NULL;
    problem.dg = given->dg ? slope : NULL;
    problem.data = self;
    problem.factors = factors;
    problem.factor_count += self->count;
    double margin = 1;
    for (size_t k = 0; k < self->count; k++)
        margin = oq_max(margin, margin_for(self->powers[k].alpha));
    oq_options rest = *options;
    rest.rtol /= margin;
    rest.atol /= margin;
    rest.max_evaluations -= spent;
    oq_result result;
    oq_method_run(&oq_auto_method, &problem, &rest, &result);
    result.estimate *= margin;
    result.evaluations += spent;
    return result;
}

/* Halving cannot tell |x - c|^-0.999 from a pole. */
static void doubt_divergence(const declaration *self, oq_result *result) {
    for (size_t k = 0; k < self->count; k++)
        if (fabs(self->powers[k].at - result->where) <= 0x1p-40 * fabs(result->where))
            oq_blame(result, OQ_CAUSE_SLOW_DECAY, result->where);
}

/* The first try may have no value: beside c, 1 / sqrt(cos x - cos c) is 1 / 0 for some ulps. */
static void take_if_better(oq_result *first, const oq_result *second, const oq_options *options) {
    const bool had_value = oq_has_value(first);
    const double change =
        hypot(second->value.re - first->value.re, second->value.im - first->value.im);
    if (!oq_has_value(second) ||
        (had_value && !(second->estimate < first->estimate && change <= first->estimate)))
        return;
    if (second->estimate <= oq_allowed_error(options, second))
        oq_accept(first);
    else if (!(second->estimate < 1e-6 * oq_size_of(second))) /* so the power was not f's */
        return;
    else if (!had_value)
        oq_blame(first, OQ_CAUSE_FALSE_ZERO, first->where);
    first->value = second->value;
    first->estimate = second->estimate;
}

void oq_try_declaring_powers(const oq_problem *problem, const oq_options *options,
                             oq_result *result) {
    const oq_status status = result->status;
    if (!(status == OQ_ROUNDING || status == OQ_DIVERGENT || status == OQ_NOT_FINITE) ||
        result->evaluations == 0 || !isfinite(result->where) || problem->f == amplitude ||
        !oq_has_plain_callbacks(problem) || problem->factor_count > MOST_PLACES ||
        (problem->precise && problem->precise->factor_lows))
        return;
    declaration found = {problem};
    oq_result second = *result;
    if (find_powers(&found, options, &second) == OQ_OK && status == OQ_DIVERGENT) {
        doubt_divergence(&found, result);
    } else if (second.status == status && found.count > 0 &&
               second.evaluations < options->max_evaluations) {
        second = integrate_declared(&found, options, second.evaluations);
        take_if_better(result, &second, options);
    }
    result->evaluations = second.evaluations;
    if (second.status == OQ_CANCELLED)
        oq_withdraw(result, oq_fail_like(result, &second));
}
