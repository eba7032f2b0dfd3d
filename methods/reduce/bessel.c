/* In a far zone, with M = H1(|t|) exp(-i |t|),
 *     a J + b Y = (a - i b) / 2 M exp(i |t|) + (a + i b) / 2 conj(M) exp(-i |t|),
 * which is a part and its mirror.
 *
 * In a near zone the kernel is amplitude. At a distance d from a zero of g of order m, J is d^(m v)
 * times a smooth function, and Y - k J is d^(-m v) times one, where k = cot(pi v), or for a whole
 * order (2 m / pi) log d. So two parts, each with a power or a logarithm as its weight, make up
 * the kernel. */
#include "reduce/bessel.h"

#include "numerics/sample.h"

/* The context of a part beside a zero of g. */
typedef struct {
    oq_split zero;
    double zero_order;
    bool is_y_part;
    double exponent;        /* of d, which has gone into a factor */
    double complex on_zero; /* the limit there of what is left; NaN leaves it to the neighbours */
} singular_part;

static long double argument_of(const oq_problem *problem, oq_split g) {
    return ((long double)problem->w + problem->w_low) * ((long double)g.high + g.low);
}

static bool has_whole_order(const oq_cylinder *kernel) {
    return kernel->order == floor(kernel->order);
}

static double complex singular_amplitude(const oq_cylinder *kernel, const singular_part *self,
                                         double d, long double t) {
    if (d == 0)
        return self->on_zero;
    const double log_share = 2 * self->zero_order / OQ_PI;
    const double complex a = kernel->weights[t < 0].a, b = kernel->weights[t < 0].b;
    oq_cylinder_weights weights = {a, 0};
    if (b != 0 && has_whole_order(kernel)) {
        weights = self->is_y_part ? (oq_cylinder_weights){a - b * log_share * log(d), b}
                                  : (oq_cylinder_weights){b * log_share, 0};
    } else if (b != 0) {
        const double complex turn = oq_half_turns(kernel->order),
                             k = b * (creal(turn) / cimag(turn));
        weights = self->is_y_part ? (oq_cylinder_weights){-k, b} : (oq_cylinder_weights){a + k, 0};
    }
    const double complex value = oq_cylinder_combination(kernel, weights, t);
    return self->exponent == 0 ? value : value * oq_power(d, -self->exponent);
}

/* The samples that the zones were found from have missed a dip of |g|. */
static oq_status report_miss(oq_term *term, double x, oq_result *result) {
    term->is_void = term->miss_count < OQ_MOST_MISSES;
    if (term->is_void)
        term->misses[term->miss_count++] = x;
    return oq_fail_at(result, OQ_UNRESOLVED,
                      term->is_void
                          ? "g comes nearer to 0 than its samples showed"
                          : "g comes near 0 too often: split the interval, or mark its zeros",
                      x);
}

/* Most of a far zone, a block at a time. False unless every t is large enough. There the kernel is
 * below 1, and the rounding of t turns it by less than an ulp. */
static bool multiply_by_series(const oq_part *part, size_t count, const oq_split *g,
                               double complex *f) {
    const oq_cylinder *kernel = &part->term->bessel;
    const double w = part->direction * part->term->problem.w;
    const double least =
        oq_max(kernel->functions.asymptotic_from, kernel->functions.order + OQ_FAR_MARGIN);
    double t[OQ_BATCH];
    double complex waves[OQ_BATCH];
    for (size_t j = 0; j < count || j % OQ_BLOCK != 0; j++) {
        t[j] = w * g[j < count ? j : 0].high;
        if (!(t[j] >= least && t[j] < INFINITY))
            return false;
    }
    oq_hankel_series(&kernel->functions, count, t, waves);
    for (size_t j = 0; j < count; j++)
        f[j] = oq_product(f[j], waves[j] * oq_cylinder_scale(kernel, t[j]));
    return true;
}

/* False unless doubles hold them. */
static bool list_arguments(oq_bessel_arguments *t, const oq_part *part, size_t count,
                           const oq_split *g) {
    const oq_problem *problem = &part->term->problem;
    const double sign = part->direction != 0 ? part->direction : 1;
    t->count = count;
    t->least = INFINITY;
    t->most = 0;
    for (size_t j = 0; j < count; j++) {
        const long double argument = sign * argument_of(problem, g[j]);
        t->high[j] = (double)argument;
        t->low[j] = (double)(argument - t->high[j]);
        if (!isfinite(t->high[j]) || (fabs(t->high[j]) < 1e-290 && argument != 0))
            return false;
        t->least = oq_min(t->least, t->high[j]);
        t->most = oq_max(t->most, t->high[j]);
    }
    for (size_t j = count; j % OQ_BLOCK != 0; j++)
        t->high[j] = t->most;
    return true;
}

/* The rest of a far zone, and J in a near one where t is not negative. */
static bool multiply_by_blocks(const oq_part *part, size_t count, const oq_split *x,
                               const oq_split *g, double complex *f) {
    const oq_cylinder *kernel = &part->term->bessel;
    const oq_bessel *functions = &kernel->functions;
    const singular_part *singular = part->context;
    oq_bessel_arguments t;
    if (!kernel->has_blocks || !list_arguments(&t, part, count, g))
        return false;
    if (part->direction != 0) {
        double complex waves[OQ_BATCH];
        if (t.least < functions->order + OQ_FAR_MARGIN / 2.0 ||
            !oq_scaled_hankel_blocks(functions, &t, waves))
            return false;
        for (size_t j = 0; j < count; j++)
            f[j] = oq_product(f[j], waves[j] * oq_cylinder_scale(kernel, t.high[j]));
        return true;
    }
    if (kernel->weights[0].b != 0 || t.least < 0 || t.most > functions->order + OQ_BLOCK_J_MARGIN)
        return false;
    double j_of_t[OQ_BATCH];
    oq_bessel_j_blocks(functions, &t, j_of_t);
    for (size_t j = 0; j < count; j++) {
        const double d = singular ? fabs(oq_split_minus(x[j], singular->zero)) : 1;
        const double value = j_of_t[j] * oq_cylinder_scale(kernel, t.high[j]) *
                             (singular ? oq_power(d, -singular->exponent) : 1);
        f[j] = oq_product(f[j], singular && d == 0 ? singular->on_zero
                                : t.high[j] == 0   ? oq_cylinder_at(kernel, 0)
                                                   : value * kernel->weights[0].a);
    }
    return true;
}

static oq_status multiply(const oq_part *part, size_t count, const oq_split *x, double complex *f,
                          oq_result *result) {
    oq_term *term = part->term;
    const oq_cylinder *kernel = &term->bessel;
    const singular_part *singular = part->context;
    const bool is_far = part->direction != 0, has_phase = term->problem.w != 0;
    oq_split g[OQ_BATCH];
    if (has_phase)
        OQ_TRY(oq_call_g(&term->problem, count, x, g, result));
    if (has_phase && ((is_far && multiply_by_series(part, count, g, f)) ||
                      multiply_by_blocks(part, count, x, g, f)))
        return OQ_OK;
    for (size_t j = 0; j < count; j++) {
        if (f[j] == 0 && !singular)
            continue;
        const long double t = has_phase ? argument_of(&term->problem, g[j]) : 0;
        /* A far zone may reach halfway down to where J and Y begin to cancel in its waves. */
        if (is_far && t * part->direction < kernel->functions.order + OQ_FAR_MARGIN / 2.0)
            return report_miss(term, x[j].high, result);
        const double complex value =
            is_far     ? oq_cylinder_waves(kernel, fabsl(t))
            : singular ? singular_amplitude(kernel, singular,
                                            fabs(oq_split_minus(x[j], singular->zero)), t)
                       : oq_cylinder_at(kernel, t);
        if (kernel->weights[0].b != 0 && isfinite(oq_norm1(value))) /* |J| <= 1 */
            term->largest_kernel = oq_max(term->largest_kernel, oq_norm1(value));
        f[j] *= value;
    }
    return OQ_OK;
}

static oq_part *add_part(oq_parts *parts, oq_term *term, const char *name, const oq_zone *zone) {
    oq_part *part = oq_add_part(parts, term, name, zone->range.ends[0], zone->range.ends[1]);
    if (!part)
        return NULL;
    part->range = zone->range;
    part->multiply = multiply;
    part->direction = zone->sign;
    const double by_blocks = zone->sign == 0 ? OQ_BLOCK_J_ULPS : OQ_BLOCK_HANKEL_ULPS;
    const double ulps = oq_max(OQ_BESSEL_ULPS, term->bessel.has_blocks ? by_blocks : 0);
    part->multiplier_rtol = ulps * DBL_EPSILON / 2 + oq_order_error(&term->problem);
    /* As amplitude, the kernel changes by up to t times the relative error of t. */
    if (zone->sign == 0 && !oq_has_exact_inputs(&term->problem))
        part->multiplier_rtol += DBL_EPSILON * (1 + term->bessel.order);
    return part;
}

/* Of d^exponent, what goes into the weight. A whole power stays in the amplitude, unless that would
 * leave the weight not integrable; and if the weight would not be, f must make up for it. */
static double weight_exponent(double exponent, double declared) {
    const double total = exponent + declared;
    if (total <= -1)
        return exponent - ceil(total);
    return exponent - oq_max(0, oq_min(floor(exponent), floor(total)));
}

/* The limit is the value at a distance too small to matter, where g has fallen by 2^-56. Where g
 * cannot be sampled that close, a simple zero has its slope. */
static oq_status find_limit(singular_part *self, const oq_term *term, const oq_range *range,
                            oq_result *result) {
    const oq_problem *problem = &term->problem;
    const double length = oq_min(oq_range_length(range), 0x1p60 * (fabs(self->zero.high) + 1));
    const double inward = oq_split_equal(self->zero, range->ends[0]) ? 1 : -1;
    const double d = ldexp(length, -(int)(56 / oq_min(self->zero_order, 1)));
    const bool is_exact = self->zero.high == 0 || (problem->precise && problem->precise->g &&
                                                   d > 0x1p-48 * fabs(self->zero.low));
    oq_split x = oq_split_add(self->zero, inward * d), g = {NAN, 0};
    if (is_exact) {
        OQ_TRY(oq_call_g(problem, 1, &x, &g, result));
    } else if (self->zero_order == 1 && problem->dg) {
        x.high += inward * 2 * DBL_EPSILON * fabs(x.high);
        OQ_TRY(oq_call_real(problem, problem->dg, 1, &x.high, &g.high, result));
        g.high *= inward * d;
    }
    if (fabs(g.high) > 0)
        self->on_zero = singular_amplitude(&term->bessel, self, d, argument_of(problem, g));
    return OQ_OK;
}

static oq_status add_singular_part(oq_parts *parts, oq_term *term, const oq_zone *zone,
                                   bool is_y_part, oq_result *result) {
    const oq_cylinder *kernel = &term->bessel;
    const bool has_log = !is_y_part && kernel->weights[0].b != 0 && has_whole_order(kernel);
    oq_part *part =
        add_part(parts, term, is_y_part ? "Y beside a zero of g" : "J beside a zero of g", zone);
    singular_part *self = part ? part->context = malloc(sizeof *self) : NULL;
    if (!self || !oq_part_copy_factors(part, has_log ? 2 : 1, zone->zero))
        return oq_out_of_memory(result);
    const double power = (is_y_part ? -1 : 1) * zone->zero_order * kernel->order;
    const double declared = oq_span_from(&term->problem, zone->zero, zone->zero).singularity.alpha;
    *self = (singular_part){zone->zero, zone->zero_order, is_y_part,
                            weight_exponent(power, declared), NAN};
    oq_factor *added = part->factors + term->problem.factor_count;
    added[0].alpha = self->exponent;
    if (has_log)
        added[1].kind = OQ_LOG;
    if (self->exponent <= power)
        return find_limit(self, term, &zone->range, result);
    self->on_zero = INFINITY;
    return OQ_OK;
}

bool oq_may_be_one_panel(const oq_term *term) {
    const oq_problem *problem = &term->problem;
    const oq_cylinder *kernel = &term->bessel;
    return term->may_be_whole_panels && !kernel->is_spherical &&
           kernel->order <= (kernel->weights[0].b != 0 ? 0 : 2) && problem->factor_count == 0 &&
           !oq_is_unbounded(problem) && !(problem->precise && problem->precise->cut_count > 0);
}

oq_status oq_add_zone(oq_parts *parts, oq_term *term, const oq_zone *zone, oq_result *result) {
    const oq_cylinder_weights weights = term->bessel.weights[zone->sign < 0];
    if (zone->zero_order > 0 && zone->sign == 0) {
        if (weights.b != 0) /* first, since at a half-odd order the other part of Y is 0 */
            OQ_TRY(add_singular_part(parts, term, zone, true, result));
        return add_singular_part(parts, term, zone, false, result);
    }
    oq_part *part = add_part(parts, term,
                             zone->sign == 0        ? "the Bessel kernel as amplitude"
                             : zone->zero_order > 0 ? "the Bessel kernel from a zero of g"
                                                    : "the Bessel kernel as waves",
                             zone);
    if (part && zone->zero_order > 0) { /* a mark anchors the panel on the zero */
        part->multiply = NULL;
        part->has_hankel_weight = true;
        part = oq_part_copy_factors(part, 1, zone->zero) ? part : NULL;
    }
    if (part && zone->sign != 0) {
        part->coefficient = term->sign * (weights.a - oq_times_i(weights.b)) / 2;
        part->mirror_coefficient = term->sign * (weights.a + oq_times_i(weights.b)) / 2;
    }
    return part ? OQ_OK : oq_out_of_memory(result);
}
