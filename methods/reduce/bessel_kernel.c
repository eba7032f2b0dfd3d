/* In a far zone, with M = H1(|t|) exp(-i |t|),
 *     a J + b Y = (a - i b) / 2 M exp(i |t|) + (a + i b) / 2 conj(M) exp(-i |t|),
 * and for a real f the second integral is the conjugate of the first.
 *
 * In a near zone the kernel is amplitude. At a distance d from a zero of g of order m, J is d^(m v)
 * times a smooth function, and Y - k J is d^(-m v) times one, where k = cot(pi v), or for a whole
 * order (2 m / pi) log d. So two parts, each with a power or a logarithm as its weight, make up
 * the kernel. */
#include "reduce/bessel_kernel.h"

#include <stdlib.h>

#include "auto/driver.h"
#include "auto/fit/input_error.h"
#include "numerics/cylinder.h"
#include "numerics/sample.h"
#include "reduce/bessel_zones.h"
#include "reduce/derived.h"
#include "sum.h"

enum { FIRST_SAMPLES = 32, MOST_SAMPLES = 8192, MOST_MISSES = 12 };

typedef enum { WAVES, WHOLE, J_PART, Y_PART } part_kind;

typedef struct {
    const oq_zone *zone;
    part_kind kind;
} part;

typedef struct {
    const oq_problem *problem;
    oq_cylinder kernel;
    part *parts;
    oq_factor *factors, *factor_lows; /* the problem's, and room for two more */
    double largest;                   /* |kernel| so far */
    double miss;                      /* where a far zone met a small t; or NaN */
} reduction;

/* What a multiplier needs. */
typedef struct {
    reduction *all;
    part own;
    bool is_mirrored;       /* the wave exp(-i |t|) */
    double exponent;        /* of d, which has gone into a weight */
    double complex on_zero; /* the limit there of what is left; NaN leaves it to the neighbours */
} context;

static long double argument_of(const oq_problem *problem, oq_split g) {
    return ((long double)problem->w + problem->w_low) * ((long double)g.high + g.low);
}

static bool has_whole_order(const reduction *self) {
    return self->kernel.order == floor(self->kernel.order);
}

static double complex wave_amplitude(const context *self, long double t) {
    const oq_cylinder *kernel = &self->all->kernel;
    const double complex value =
        oq_scaled_hankel(&kernel->functions, fabsl(t)) * oq_cylinder_scale(kernel, t);
    return self->is_mirrored ? conj(value) : value;
}

static double complex singular_amplitude(const context *self, double d, long double t) {
    if (d == 0)
        return self->on_zero;
    const oq_cylinder *kernel = &self->all->kernel;
    const oq_zone *zone = self->own.zone;
    const double log_share = 2 * zone->zero_order / OQ_PI;
    const double complex a = kernel->weights[t < 0].a, b = kernel->weights[t < 0].b;
    oq_cylinder_weights weights = {a, 0};
    if (b != 0 && has_whole_order(self->all)) {
        weights = self->own.kind == J_PART ? (oq_cylinder_weights){b * log_share, 0}
                                           : (oq_cylinder_weights){a - b * log_share * log(d), b};
    } else if (b != 0) {
        const double complex turn = oq_half_turns(kernel->order),
                             k = b * (creal(turn) / cimag(turn));
        weights = self->own.kind == J_PART ? (oq_cylinder_weights){a + k, 0}
                                           : (oq_cylinder_weights){-k, b};
    }
    const double complex value = oq_cylinder_combination(kernel, weights, t);
    return self->exponent == 0 ? value : value * pow(d, -self->exponent);
}

static int multiplier(void *data, size_t count, const oq_split *x, double complex *f) {
    const context *self = data;
    reduction *all = self->all;
    const double least_far = all->kernel.functions.order + 4;
    oq_split g[OQ_BATCH];
    if (oq_phase_at(all->problem, count, x, g))
        return 1;
    for (size_t j = 0; j < count; j++) {
        const long double t = all->problem->w == 0 ? 0 : argument_of(all->problem, g[j]);
        if (f[j] == 0 && (self->own.kind == WAVES || self->own.kind == WHOLE))
            continue;
        if (self->own.kind == WAVES && t * self->own.zone->sign < least_far) {
            all->miss = x[j].high;
            return 1;
        }
        const double complex kernel =
            self->own.kind == WAVES ? wave_amplitude(self, t)
            : self->own.kind == WHOLE
                ? oq_cylinder_at(&all->kernel, t)
                : singular_amplitude(self, fabs(oq_split_minus(x[j], self->own.zone->zero)), t);
        if (isfinite(oq_norm1(kernel)))
            all->largest = oq_max(all->largest, oq_norm1(kernel));
        f[j] *= kernel;
    }
    return 0;
}

/* The errors that the caller declares are counted once, for the whole kernel. */
static void derive(oq_derived *out, context *own) {
    const oq_problem *problem = own->all->problem;
    oq_derive(out, problem, multiplier, own);
    out->problem.precise = &out->precise;
    out->precise.amplitude_error = out->precise.phase_error = 0;
    /* By the order, a kernel's logarithm has the slope log(t / 2 v), or pi / 2 in its phase. */
    const double order_error =
        oq_input_error(&(const oq_problem){0}, (oq_split){problem->order, 0});
    out->precise.f_rtol += OQ_BESSEL_ULPS * DBL_EPSILON / 2 + 32 * order_error;
}

static void run_waves(context *own, const oq_range *range, const oq_options *options,
                      oq_result *result) {
    const double sign = own->own.zone->sign;
    const oq_cylinder_weights given = own->all->kernel.weights[sign < 0];
    const double complex weights[] = {(given.a - oq_times_i(given.b)) / 2,
                                      (given.a + oq_times_i(given.b)) / 2};
    double complex integrals[2] = {0, 0};
    double estimate = 0;
    oq_result each = oq_fresh_result();
    bool is_real = false;
    for (size_t k = 0; k < 2; k++) {
        if (weights[k] != 0 && !is_real) {
            oq_derived wave;
            own->is_mirrored = k == 1;
            derive(&wave, own);
            wave.problem.w *= k ? -sign : sign;
            wave.problem.w_low *= k ? -sign : sign;
            each = oq_fresh_result();
            each.status = oq_run_with_tails(&wave.problem, range, options, &each);
            result->evaluations += each.evaluations;
            if (each.status != OQ_OK)
                oq_fail_at(result, each.status, each.message, each.where);
            if (!oq_has_value(&each))
                return;
            integrals[k] = CMPLX(each.value.re, each.value.im);
            is_real = !wave.saw_complex_f;
        } else if (is_real) {
            integrals[k] = conj(integrals[0]);
        }
        estimate += weights[k] == 0 ? 0 : cabs(weights[k]) * each.estimate;
    }
    oq_set_value(result, weights[0] * integrals[0] + weights[1] * integrals[1]);
    result->estimate = estimate;
}

/* Of d^exponent, what goes into the weight. A whole power stays in the amplitude, unless that would
 * leave the weight not integrable; and if the weight would not be, f must make up for it. */
static double weight_exponent(double exponent, double declared) {
    const double total = exponent + declared;
    if (total <= -1)
        return exponent - ceil(total);
    return exponent - oq_max(0, oq_min(floor(exponent), floor(total)));
}

static void add_factor(reduction *self, oq_derived *derived, oq_factor_kind kind, oq_split at,
                       double alpha) {
    const size_t k = derived->problem.factor_count++;
    self->factors[k] = (oq_factor){kind, at.high, alpha};
    self->factor_lows[k] = (oq_factor){kind, at.low, 0};
    derived->problem.factors = self->factors;
    derived->precise.factor_lows = self->factor_lows;
}

/* The limit is the value at a distance too small to matter. Where g cannot be sampled that close, a
 * simple zero has its slope. */
static oq_status find_limit(context *own, oq_result *result) {
    const oq_problem *problem = own->all->problem;
    const oq_zone *zone = own->own.zone;
    const double length =
        oq_min(oq_range_length(&zone->range), 0x1p60 * (fabs(zone->zero.high) + 1));
    const double inward = oq_split_equal(zone->zero, zone->range.ends[0]) ? 1 : -1;
    const double d = ldexp(length, -(int)(56 / oq_min(zone->zero_order, 1)));
    const bool is_exact = zone->zero.high == 0 || (problem->precise && problem->precise->g &&
                                                   d > 0x1p-48 * fabs(zone->zero.low));
    oq_split x = oq_split_add(zone->zero, inward * d), g = {NAN, 0};
    if (is_exact && oq_phase_at(problem, 1, &x, &g))
        return oq_cancelled(result);
    if (!is_exact && zone->zero_order == 1 && problem->dg) {
        x.high += inward * 2 * DBL_EPSILON * fabs(x.high);
        OQ_TRY(oq_call_real(problem, problem->dg, 1, &x.high, &g.high, result));
        g.high *= inward * d;
    }
    own->on_zero = fabs(g.high) > 0 ? singular_amplitude(own, d, argument_of(problem, g)) : NAN;
    return OQ_OK;
}

static void run_near(context *own, const oq_range *range, const oq_options *options,
                     oq_result *result) {
    reduction *all = own->all;
    const oq_zone *zone = own->own.zone;
    oq_derived near;
    derive(&near, own);
    oq_drop_phase(&near);
    /* The kernel changes by up to t times the relative error of t. */
    if (!oq_has_exact_inputs(all->problem))
        near.precise.f_rtol += DBL_EPSILON * (1 + all->kernel.order);
    if (own->own.kind != WHOLE) {
        const double power = zone->zero_order * all->kernel.order;
        own->exponent =
            weight_exponent(own->own.kind == J_PART ? power : -power,
                            oq_span_from(all->problem, zone->zero, zone->zero).singularity.alpha);
        const bool is_bounded = own->exponent <= (own->own.kind == J_PART ? power : -power);
        own->on_zero = NAN;
        if (is_bounded && find_limit(own, result) != OQ_OK)
            return;
        add_factor(all, &near, OQ_POWER, zone->zero, own->exponent);
        if (own->own.kind == J_PART && all->kernel.weights[0].b != 0 && has_whole_order(all))
            add_factor(all, &near, OQ_LOG, zone->zero, 0);
    }
    result->status = oq_run_with_tails(&near.problem, range, options, result);
}

static void run_part(const void *data, size_t k, const oq_options *options, oq_result *result) {
    reduction *all = *(reduction *const *)data;
    context own = {all, all->parts[k]};
    oq_range range = own.own.zone->range;
    range.has_mass_elsewhere = options->atol > 0;
    *result = oq_fresh_result();
    (own.own.kind == WAVES ? run_waves : run_near)(&own, &range, options, result);
}

/* The near zones go first: they hold most of the integral, and so set the others' tolerance. */
static size_t list_parts(reduction *self, const oq_zone_list *zones) {
    size_t count = 0;
    for (const oq_zone *zone = zones->zones; zone < zones->zones + zones->count; zone++) {
        if (zone->sign == 0)
            self->parts[count++] = (part){zone, zone->zero_order > 0 ? J_PART : WHOLE};
        if (zone->zero_order > 0 && self->kernel.weights[0].b != 0)
            self->parts[count++] = (part){zone, Y_PART};
    }
    for (const oq_zone *zone = zones->zones; zone < zones->zones + zones->count; zone++)
        if (zone->sign != 0)
            self->parts[count++] = (part){zone, WAVES};
    return count;
}

static oq_status add_zones(reduction *self, const oq_zone_list *zones, const oq_options *options,
                           oq_result *result) {
    self->parts = malloc((2 * zones->count + 1) * sizeof *self->parts);
    if (!self->parts)
        return oq_out_of_memory(result);
    const oq_runs parts = {list_parts(self, zones), true, run_part, &self};
    result->estimate = 0;
    oq_set_value(result, 0);
    const oq_status status = parts.count > 0 ? oq_add_parts(&parts, options, result) : OQ_OK;
    free(self->parts);
    return status;
}

static oq_status add_found_zones(reduction *self, const oq_options *options, oq_result *result) {
    const oq_problem *problem = self->problem;
    if (problem->w == 0) {
        oq_zone whole = {oq_whole_range(problem)};
        return add_zones(self, &(const oq_zone_list){1, &whole}, options, result);
    }
    double misses[MOST_MISSES];
    for (oq_zone_search search = {FIRST_SAMPLES, 0, misses};;) {
        oq_zone_list zones;
        self->miss = NAN;
        oq_status status = oq_find_zones(
            &zones, problem, oq_far_argument(self->kernel.functions.order), search, result);
        if (status == OQ_OK)
            status = add_zones(self, &zones, options, result);
        free(zones.zones);
        if (isnan(self->miss))
            return status;
        if (search.miss_count == MOST_MISSES)
            return oq_fail_at(result, OQ_BUDGET,
                              "g comes near 0 too often: split the interval, or mark its zeros",
                              self->miss);
        misses[search.miss_count++] = self->miss;
        search.samples *= search.samples < MOST_SAMPLES ? 4 : 1;
        oq_fail(result, OQ_OK, "ok");
    }
}

oq_status oq_run_bessel(const oq_problem *problem, const oq_options *options, oq_result *result) {
    const size_t room = problem->factor_count + 2;
    reduction self = {problem, .factors = calloc(2 * room, sizeof(oq_factor)), .largest = 1};
    if (!self.factors)
        return oq_out_of_memory(result);
    self.factor_lows = self.factors + room;
    for (size_t k = 0; k < problem->factor_count; k++) {
        self.factors[k] = problem->factors[k];
        self.factor_lows[k] = oq_factor_low(problem, k);
    }
    oq_cylinder_init(&self.kernel, problem->kernel, problem->order);
    const oq_status status =
        problem->w == 0 && self.kernel.weights[0].b != 0
            ? oq_fail(result, OQ_NOT_FINITE, "this kernel is infinite at w = 0")
            : add_found_zones(&self, options, result);
    free(self.factors);
    const oq_precise *precise = problem->precise;
    if (!precise || !oq_has_value(result))
        return status;
    result->estimate += self.largest * (precise->amplitude_error +
                                        fabs(problem->w) * oq_min(precise->phase_error, DBL_MAX));
    return oq_judge(options, NULL, result);
}
