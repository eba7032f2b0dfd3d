/* 1. Sample g: across the interval, and on the limits, the origin, the factors and the cuts.
 * 2. Follow each dip of |g| to its bottom.
 * 3. Follow each change of sign to its zero.
 * 4. Take |t| to be monotone between those points, and find where near zones meet far ones.
 *
 * No result rests on step 4: a zone's integrand is exact wherever t is, and a far zone reports any
 * small t that it meets. */
#include "numerics/sample.h"
#include "reduce/bessel.h"

/* Each of the first misses makes the samples four times as many, up to 8192. */
enum { FIRST_SAMPLES = 32, MOST_QUADRUPLINGS = 4 };

/* Enough halvings to cross the range of doubles. */
enum { MOST_STEPS = 2200 };

/* An infinite interval is sampled from 2^-8 over so many doublings, and then in long strides of 30
 * doublings each, up to 2^972. */
enum { DOUBLINGS = 72, LONG_STRIDES = 30 };

enum { FEW_SAMPLES = 4 };

typedef struct {
    oq_split x;
    double g;
    bool is_bottom; /* of a dip */
} sample;

typedef struct {
    oq_parts *parts;
    oq_term *term;
    const oq_problem *problem; /* the term's */
    oq_result *result;         /* its status keeps a failure */
    double far_g;              /* the least |g| of a far zone */
    bool is_precise;           /* g can be sampled between doubles */
    sample *samples;
    size_t count;
} finder;

/* g is NaN after a failure. */
static sample sample_near(finder *self, oq_split x, double step) {
    const oq_split point =
        self->is_precise ? oq_point_near(x, step) : (oq_split){oq_split_add(x, step).high, 0};
    oq_split g = {NAN, 0};
    if (self->result->status == OQ_OK)
        oq_call_g(self->problem, 1, &point, &g, self->result);
    return (sample){point, self->result->status == OQ_OK ? g.high : NAN};
}

static void add_sample(finder *self, oq_split x) {
    if (!oq_split_less(x, oq_lower_limit(self->problem)) &&
        !oq_split_less(oq_upper_limit(self->problem), x) && isfinite(x.high))
        self->samples[self->count++] = (sample){x};
}

/* Moves the sample at `k` down to its place among those before it. */
static void insert(sample *samples, size_t k) {
    const sample moved = samples[k];
    for (; k > 0 && oq_split_less(moved.x, samples[k - 1].x); k--)
        samples[k] = samples[k - 1];
    samples[k] = moved;
}

static int ascending(const void *left, const void *right) {
    const sample *a = left, *b = right;
    return oq_split_order(a->x, b->x);
}

/* Of two on one point, a bottom stays. Most lists are in order but for a few, and qsort would take
 * a fifth of a boundary element's time. */
static void sort_samples(finder *self) {
    size_t ordered = 1;
    while (ordered < self->count &&
           !oq_split_less(self->samples[ordered].x, self->samples[ordered - 1].x))
        ordered++;
    if (self->count > ordered + FEW_SAMPLES)
        qsort(self->samples, self->count, sizeof(sample), ascending);
    else
        for (; ordered < self->count; ordered++)
            insert(self->samples, ordered);
    size_t kept = 0;
    for (size_t k = 0; k < self->count; k++) {
        if (kept > 0 && oq_split_equal(self->samples[k].x, self->samples[kept - 1].x))
            self->samples[kept - 1].is_bottom |= self->samples[k].is_bottom;
        else
            self->samples[kept++] = self->samples[k];
    }
    self->count = kept;
}

/* Evenly over a finite interval. Over an infinite one, geometrically from its limit or from 0. */
static void spread_samples(finder *self, size_t samples) {
    const oq_problem *problem = self->problem;
    const double origin = isfinite(problem->from) ? problem->from
                          : isfinite(problem->to) ? problem->to
                                                  : 0;
    const size_t count = oq_is_unbounded(problem) ? samples + LONG_STRIDES : samples;
    for (size_t j = 1; j < count; j++) {
        const double share = (double)j / (double)samples;
        if (!oq_is_unbounded(problem)) {
            add_sample(self, (oq_split){origin + (problem->to - origin) * share, 0});
            continue;
        }
        const double distance =
            exp2(j <= samples ? DOUBLINGS * share - 8 : DOUBLINGS + 30 * (double)(j - samples));
        add_sample(self, (oq_split){origin + distance, 0});
        add_sample(self, (oq_split){origin - distance, 0});
    }
}

/* Step 1. A point at which g is NaN is left out. */
static oq_status lay_samples(finder *self, size_t spread) {
    const oq_problem *problem = self->problem;
    add_sample(self, oq_lower_limit(problem));
    spread_samples(self, problem->g ? spread : 2);
    add_sample(self, oq_upper_limit(problem));
    add_sample(self, (oq_split){0, 0});
    for (size_t k = 0; problem->g && k < problem->factor_count; k++)
        add_sample(self, oq_factor_point(problem, k));
    for (size_t k = 0; problem->g && problem->precise && k < problem->precise->cut_count; k++)
        add_sample(self, problem->precise->cuts[k]);
    for (size_t k = 0; k < self->term->miss_count; k++)
        add_sample(self, (oq_split){self->term->misses[k], 0});
    sort_samples(self);
    /* A precise g takes the points of one cell at a time. */
    const size_t batch = self->is_precise ? 1 : OQ_BATCH, laid = self->count;
    self->count = 0;
    for (size_t done = 0; done < laid; done += batch) {
        const size_t width = laid - done < batch ? laid - done : batch;
        oq_split x[OQ_BATCH], g[OQ_BATCH];
        for (size_t j = 0; j < width; j++)
            x[j] = self->samples[done + j].x;
        OQ_TRY(oq_call_g(problem, width, x, g, self->result));
        for (size_t j = 0; j < width; j++)
            if (!isnan(g[j].high))
                self->samples[self->count++] = (sample){x[j], g[j].high};
    }
    return self->count > 0 ? OQ_OK : oq_g_not_finite(self->result, problem->from);
}

/* The least step from x that g can tell, for a point that was found within `scale`. */
static double resolution_at(const finder *self, oq_split x, double scale) {
    return self->is_precise ? 0x1p-100 * oq_max(fabs(x.high), 0x1p-20 * scale)
                            : DBL_EPSILON * oq_max(fabs(x.high), DBL_EPSILON * scale);
}

static sample bisect(finder *self, sample low, sample high) {
    const double scale = oq_split_minus(high.x, low.x);
    for (size_t step = 0; step < MOST_STEPS && low.g != 0; step++) {
        const double width = oq_split_minus(high.x, low.x);
        const sample middle = sample_near(self, low.x, width / 2);
        if (width < resolution_at(self, low.x, scale) / 2 || isnan(middle.g) ||
            !oq_split_less(low.x, middle.x) || !oq_split_less(middle.x, high.x))
            break;
        *(middle.g == 0 || (middle.g < 0) == (low.g < 0) ? &low : &high) = middle;
    }
    return fabs(low.g) <= fabs(high.g) ? low : high;
}

/* Whether g is 0 at the sample, to within the rounding of its place. */
static bool vanishes(finder *self, sample at, double inward) {
    const double step = copysign(4 * resolution_at(self, at.x, fabs(inward)), inward);
    return at.g == 0 || fabs(at.g) <= fabs(sample_near(self, at.x, step).g - at.g);
}

/* Golden-section search for the least |g|. It stops where that is flat, well above 0. */
static sample descend(finder *self, sample low, sample best, sample high) {
    const double scale = oq_split_minus(high.x, low.x);
    for (size_t step = 0; step < MOST_STEPS && best.g != 0; step++) {
        const double below = oq_split_minus(best.x, low.x), above = oq_split_minus(high.x, best.x);
        const bool upward = above > below;
        const sample tried = sample_near(self, best.x, 0.382 * (upward ? above : -below));
        if (oq_max(above, below) < resolution_at(self, best.x, scale) / 2 || isnan(tried.g) ||
            oq_split_equal(tried.x, best.x) ||
            oq_max(fabs(low.g), fabs(high.g)) < (1 + 0x1p-44) * fabs(best.g))
            break;
        if ((tried.g < 0) != (best.g < 0))
            return tried; /* between two zeros, which the next pass finds */
        if (fabs(tried.g) < fabs(best.g)) {
            *(upward ? &low : &high) = best;
            best = tried;
        } else {
            *(upward ? &high : &low) = tried;
        }
    }
    best.is_bottom = fabs(best.g) < self->far_g;
    return best;
}

/* Step 2. A dip must be a tenth below a neighbour, or the noise of a constant g would have many. */
static void follow_dips(finder *self) {
    const size_t count = self->count;
    for (size_t k = 0; k < count && count > 1; k++) {
        sample *here = &self->samples[k];
        const sample low = here[k > 0 ? -1 : 0], high = here[k + 1 < count];
        const double size = fabs(here->g);
        if (size > oq_min(fabs(low.g), fabs(high.g)) ||
            !(size < 0.9 * oq_max(fabs(low.g), fabs(high.g))))
            continue;
        const double inward = oq_split_minus(k + 1 < count ? high.x : low.x, here->x);
        here->is_bottom = vanishes(self, *here, inward);
        if (!here->is_bottom && self->problem->g && low.g * here->g > 0 && high.g * here->g > 0)
            self->samples[self->count++] = descend(self, low, *here, high);
    }
    sort_samples(self);
}

/* Step 3. */
static void follow_sign_changes(finder *self) {
    const size_t count = self->count;
    for (size_t k = 1; k < count; k++) {
        const sample low = self->samples[k - 1], high = self->samples[k];
        if (low.is_bottom || high.is_bottom || low.g == 0 || high.g == 0 ||
            (low.g < 0) == (high.g < 0))
            continue;
        self->samples[self->count] = bisect(self, low, high);
        self->samples[self->count++].is_bottom = true;
    }
    sort_samples(self);
}

static bool is_far(const finder *self, sample at) {
    return fabs(at.g) >= self->far_g && !at.is_bottom;
}

/* A point from `near` towards `far` at which |t| is large enough, by at most an eighth. The first
 * try takes g to be linear, and aims at the middle of that. The offset has few bits, so that the
 * samples of the panels there are not rounded. */
static sample find_edge(finder *self, sample near, sample far) {
    double inside = 0, outside = oq_split_minus(far.x, near.x);
    const double direction = copysign(1, outside);
    outside = fabs(outside);
    for (size_t step = 0; step < MOST_STEPS && fabs(far.g) > 1.125 * self->far_g; step++) {
        double offset = inside == 0 ? outside * oq_max(0x1p-64, 1.06 * self->far_g / fabs(far.g))
                        : outside > 4 * inside ? sqrt(inside) * sqrt(outside)
                                               : (inside + outside) / 2;
        const double grain = ldexp(1, ilogb(oq_min(offset, outside - inside)) - 5);
        offset = grain * floor(offset / grain);
        const sample tried = sample_near(self, near.x, direction * offset);
        if (!(offset > inside && offset < outside) || isnan(tried.g) ||
            oq_split_equal(tried.x, near.x) || oq_split_equal(tried.x, far.x))
            break;
        *(is_far(self, tried) ? &outside : &inside) = offset;
        far = is_far(self, tried) ? tried : far;
    }
    return far;
}

/* Where the tangent of g meets 0, if that is behind the end: the kernel's amplitudes are singular
 * there. */
static oq_split origin_behind(finder *self, sample end, oq_split other_end) {
    const oq_split none = {NAN, 0};
    if (!isfinite(end.x.high) || !isfinite(end.g))
        return none;
    if (!self->problem->g)
        return fabs(other_end.high) > fabs(end.x.high) ? (oq_split){0, 0} : none;
    double step = isinf(other_end.high) ? copysign(fabs(end.x.high) + 1, other_end.high)
                                        : oq_split_minus(other_end, end.x);
    for (size_t tries = 0; tries < 16; tries++) {
        const double growth = sample_near(self, end.x, step).g / end.g - 1;
        if (growth > 0 && growth < 4)
            return oq_split_add(end.x, -step / growth);
        step /= growth > 0 ? oq_min(growth, 0x1p64) : 16;
    }
    return none;
}

/* 0 if it is no zero. Else to a twelfth, which covers square and cube roots. Any value gives a true
 * integrand, and the right one a smooth amplitude. */
static double order_of_zero(finder *self, sample zero, double inward) {
    if (!zero.is_bottom || !vanishes(self, zero, inward))
        return 0;
    if (!self->problem->g)
        return 1;
    const double step = copysign(
        oq_max(0x1p-12 * fabs(inward), 0x1p8 * resolution_at(self, zero.x, fabs(inward))), inward);
    if (fabs(step) > fabs(inward) / 2)
        return 1;
    const double ratio = sample_near(self, zero.x, 2 * step).g / sample_near(self, zero.x, step).g;
    const double order = round(12 * log2(ratio)) / 12;
    return order > 0 && order <= 16 ? order : 1;
}

static void add_zone(finder *self, oq_zone zone) {
    if (self->result->status == OQ_OK)
        oq_add_zone(self->parts, self->term, &zone, self->result);
}

/* `inside` is a sample of the stretch. A near one with a zero at each end is two zones. */
static void add_stretch(finder *self, sample low, sample high, sample inside) {
    if (!oq_split_less(low.x, high.x))
        return;
    oq_zone zone = {oq_range_between(low.x, high.x)};
    if (is_far(self, inside)) {
        zone.sign = copysign(1, inside.g) * copysign(1, self->problem->w);
        zone.range.origins[0] = origin_behind(self, low, high.x);
        zone.range.origins[1] = origin_behind(self, high, low.x);
        add_zone(self, zone);
        return;
    }
    const double length = oq_range_length(&zone.range), reach = isinf(length) ? 1 : length;
    const double orders[] = {order_of_zero(self, low, reach), order_of_zero(self, high, -reach)};
    if (orders[0] > 0 && orders[1] > 0) {
        zone.range.ends[0] = oq_point_near(low.x, reach / 2);
        add_zone(self, (oq_zone){oq_range_between(low.x, zone.range.ends[0]), 0, orders[0], low.x});
    }
    zone.zero_order = orders[orders[1] > 0];
    zone.zero = orders[1] > 0 ? high.x : low.x;
    add_zone(self, zone);
}

/* A pole's window needs both of its sides in one zone. */
static bool is_on_pole(const finder *self, sample at) {
    return oq_poles_at(self->problem, at.x.high) > 0;
}

/* Whether t rises from a simple zero at one sample through many radians to the other, and nearly in
 * a straight line. It is only a guess that saves a vain try: the panel's fit decides. */
static bool suits_one_panel(finder *self, const sample *zero, const sample *end) {
    const ptrdiff_t step = end > zero ? 1 : -1;
    if (!zero->is_bottom || !(fabs(self->problem->w * end->g) >= OQ_ONE_PANEL_RADIANS) ||
        isinf(end->g))
        return false;
    const double length = oq_split_minus(end->x, zero->x);
    for (const sample *here = end; here != zero; here -= step) {
        const double steepness = here->g / end->g * (length / oq_split_minus(here->x, zero->x));
        if (!(steepness > 1 / 1.5 && steepness < 1.5) || here->is_bottom)
            return false;
    }
    return order_of_zero(self, *zero, length) == 1;
}

/* In place of step 4, if the interval is one such stretch or two about a zero: the usual case of a
 * boundary element on the diagonal. */
static bool add_whole_panels(finder *self) {
    const sample *first = self->samples, *last = &first[self->count - 1], *zero = first;
    while (zero < last && !zero->is_bottom)
        zero++;
    if (!oq_split_equal(first->x, oq_lower_limit(self->problem)) ||
        !oq_split_equal(last->x, oq_upper_limit(self->problem)) || first == last ||
        (zero > first && !suits_one_panel(self, zero, first)) ||
        (zero < last && !suits_one_panel(self, zero, last)))
        return false;
    const double w = self->problem->w;
    if (zero > first)
        add_zone(self, (oq_zone){oq_range_between(first->x, zero->x), copysign(1, first->g * w), 1,
                                 zero->x});
    if (zero < last)
        add_zone(self, (oq_zone){oq_range_between(zero->x, last->x), copysign(1, last->g * w), 1,
                                 zero->x});
    return true;
}

/* One panel resolves J that far, so a far zone that ends there would only be a second panel. */
static bool is_near_throughout(const finder *self) {
    const oq_cylinder *kernel = &self->term->bessel;
    bool is_near =
        kernel->weights[0].b == 0 && !oq_is_unbounded(self->problem) && !self->term->is_for_plan;
    for (size_t k = 0; k < self->count; k++)
        is_near &= fabs(self->problem->w * self->samples[k].g) <
                   kernel->functions.order + OQ_ONE_NEAR_PANEL_MARGIN;
    return is_near;
}

/* Step 4. */
static void add_zones(finder *self) {
    self->far_g = is_near_throughout(self) ? INFINITY : self->far_g;
    const sample *samples = self->samples, *last = &samples[self->count - 1];
    const sample limits[] = {{oq_lower_limit(self->problem), INFINITY},
                             {oq_upper_limit(self->problem), INFINITY}};
    sample low = oq_split_equal(samples->x, limits[0].x) ? *samples : limits[0];
    for (const sample *here = samples; here <= last; here++) {
        if (here > samples && is_far(self, *here) != is_far(self, here[-1])) {
            const bool leaves = is_far(self, *here);
            sample edge = find_edge(self, here[-leaves], here[leaves - 1]);
            if (is_on_pole(self, edge))
                edge = sample_near(self, edge.x, oq_split_minus(here[-leaves].x, edge.x) / 32);
            add_stretch(self, low, edge, here[-1]);
            low = edge;
        }
        if (here->is_bottom && !is_on_pole(self, *here)) {
            add_stretch(self, low, *here, *here);
            low = *here;
        }
    }
    add_stretch(self, low, oq_split_equal(last->x, limits[1].x) ? *last : limits[1], *last);
}

oq_status oq_reduce_bessel(oq_parts *parts, oq_term *term, const oq_options *options,
                           oq_result *result) {
    const oq_problem *problem = &term->problem;
    const oq_precise *precise = problem->precise;
    oq_cylinder_init(&term->bessel, problem->kernel, problem->order);
    /* Blocks lose a digit. */
    term->bessel.has_blocks &= oq_max(options->rtol, options->peak_rtol) >= 1e-12;
    if (problem->w == 0)
        return term->bessel.weights[0].b != 0
                   ? oq_fail(result, OQ_NOT_FINITE, "this kernel is infinite at w = 0")
                   : oq_add_zone(parts, term, &(const oq_zone){oq_whole_range(problem)}, result);
    const size_t misses = term->miss_count;
    const size_t spread = (size_t)FIRST_SAMPLES
                          << 2 * (misses < MOST_QUADRUPLINGS ? misses : MOST_QUADRUPLINGS);
    const size_t laid = 3 + 2 * (spread + LONG_STRIDES) + problem->factor_count +
                        (precise ? precise->cut_count : 0) + misses;
    finder self = {parts,
                   term,
                   problem,
                   result,
                   .far_g = (term->bessel.functions.order + OQ_FAR_MARGIN) / fabs(problem->w),
                   .is_precise = problem->g && precise && precise->g,
                   .samples =
                       malloc(4 * laid * sizeof(sample))}; /* steps 2 and 3 may each double them */
    if (!self.samples)
        return oq_out_of_memory(result);
    if (lay_samples(&self, spread) == OQ_OK) {
        follow_dips(&self);
        follow_sign_changes(&self);
        if (!oq_may_be_one_panel(term) || !add_whole_panels(&self))
            add_zones(&self);
    }
    free(self.samples);
    return result->status;
}
