/* 1. Sample g: across the interval, and on the limits, the origin, the factors and the cuts.
 * 2. Follow each dip of |g| to its bottom.
 * 3. Follow each change of sign to its zero.
 * 4. Take |t| to be monotone between those points, and find where it passes far_argument.
 *
 * No result rests on step 4: a zone's integrand is exact wherever t is, and a far zone reports any
 * small t that it meets. */
#include "reduce/bessel_zones.h"

#include <stdlib.h>

#include "numerics/sample.h"

/* Enough halvings to cross the range of doubles. */
enum { MOST_STEPS = 2200 };

/* An infinite interval is sampled from 2^-8 over so many doublings, and then in long strides of 30
 * doublings each, up to 2^972. */
enum { DOUBLINGS = 72, LONG_STRIDES = 30 };

typedef struct {
    oq_split x;
    double g;
    bool is_bottom; /* of a dip */
} sample;

typedef struct {
    const oq_problem *problem;
    oq_result *result;
    double far_g;    /* the least |g| of a far zone */
    bool is_precise; /* g can be sampled between doubles */
    sample *samples;
    size_t count;
    bool cancelled;
} finder;

static double phase_at(finder *self, oq_split x) {
    oq_split g = {NAN, 0};
    self->cancelled = self->cancelled || oq_call_g(self->problem, 1, &x, &g, self->result) != OQ_OK;
    return self->cancelled ? NAN : g.high;
}

static sample sample_near(finder *self, oq_split x, double step) {
    const oq_split exact = oq_split_add(x, step);
    const oq_split point = self->is_precise ? oq_point_near(x, step) : (oq_split){exact.high, 0};
    return (sample){point, phase_at(self, point)};
}

static void add_sample(finder *self, oq_split x) {
    if (!oq_split_less(x, oq_lower_limit(self->problem)) &&
        !oq_split_less(oq_upper_limit(self->problem), x) && isfinite(x.high))
        self->samples[self->count++] = (sample){x};
}

static int ascending(const void *left, const void *right) {
    const sample *a = left, *b = right;
    return oq_split_order(a->x, b->x);
}

/* Of two on one point, a bottom stays. */
static void sort_samples(finder *self) {
    qsort(self->samples, self->count, sizeof(sample), ascending);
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

/* Step 1. */
static void lay_samples(finder *self, oq_zone_search search) {
    const oq_problem *problem = self->problem;
    add_sample(self, oq_lower_limit(problem));
    add_sample(self, oq_upper_limit(problem));
    add_sample(self, (oq_split){0, 0});
    spread_samples(self, problem->g ? search.samples : 2);
    for (size_t k = 0; problem->g && k < problem->factor_count; k++)
        add_sample(self, oq_factor_point(problem, k));
    for (size_t k = 0; problem->g && problem->precise && k < problem->precise->cut_count; k++)
        add_sample(self, problem->precise->cuts[k]);
    for (size_t k = 0; k < search.miss_count; k++)
        add_sample(self, (oq_split){search.misses[k], 0});
    sort_samples(self);
    /* A precise g takes the points of one cell at a time. */
    const size_t batch = self->is_precise ? 1 : OQ_BATCH;
    for (size_t done = 0; done < self->count && !self->cancelled; done += batch) {
        const size_t width = self->count - done < batch ? self->count - done : batch;
        oq_split x[OQ_BATCH], g[OQ_BATCH];
        for (size_t j = 0; j < width; j++)
            x[j] = self->samples[done + j].x;
        self->cancelled = oq_call_g(problem, width, x, g, self->result) != OQ_OK;
        for (size_t j = 0; j < width && !self->cancelled; j++)
            self->samples[done + j].g = g[j].high;
    }
    size_t kept = 0;
    for (size_t k = 0; k < self->count; k++)
        if (!isnan(self->samples[k].g))
            self->samples[kept++] = self->samples[k];
    self->count = kept;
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

/* To a twelfth, which covers square and cube roots. Any value gives a true integrand, and the right
 * one a smooth amplitude. */
static double order_of_zero(finder *self, sample zero, double inward) {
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

static void add_far_zone(finder *self, oq_zone_list *out, const sample ends[2], double g) {
    oq_zone *zone = &out->zones[out->count++];
    *zone = (oq_zone){oq_range_between(ends[0].x, ends[1].x),
                      copysign(1, g) * copysign(1, self->problem->w)};
    for (size_t side = 0; side < 2; side++)
        if (isfinite(ends[side].x.high) && isfinite(ends[side].g))
            zone->range.origins[side] = origin_behind(self, ends[side], ends[!side].x);
}

/* With a zero at each end, each takes half. */
static void add_near_zones(finder *self, oq_zone_list *out, const sample ends[2]) {
    const double width = oq_min(oq_split_minus(ends[1].x, ends[0].x), DBL_MAX);
    const double reach = width < DBL_MAX ? width : 1;
    bool is_zero[2];
    for (size_t side = 0; side < 2; side++)
        is_zero[side] = ends[side].is_bottom && vanishes(self, ends[side], side ? -reach : reach);
    const oq_split middle = oq_point_near(ends[0].x, reach / 2);
    for (size_t side = 0; side < 2; side++) {
        if (!is_zero[side] && (side == 1 || is_zero[1]))
            continue;
        const bool halves = is_zero[0] && is_zero[1];
        const sample *dip = &ends[is_zero[side] ? side : !ends[0].is_bottom];
        out->zones[out->count++] =
            (oq_zone){oq_range_between(halves && side ? middle : ends[0].x,
                                       halves && !side ? middle : ends[1].x),
                      0, is_zero[side] ? order_of_zero(self, ends[side], side ? -reach : reach) : 0,
                      dip->x, dip->is_bottom && !is_zero[side]};
    }
}

/* `inside` is a sample of the stretch. */
static void add_zones(finder *self, oq_zone_list *out, sample low, sample high, sample inside) {
    if (!oq_split_less(low.x, high.x))
        return;
    if (is_far(self, inside))
        add_far_zone(self, out, (const sample[]){low, high}, inside.g);
    else
        add_near_zones(self, out, (const sample[]){low, high});
}

/* A pole's window needs both of its sides in one zone. */
static bool is_on_pole(const finder *self, sample at) {
    return oq_poles_at(self->problem, at.x.high) > 0;
}

/* Step 4. */
static void list_zones(finder *self, oq_zone_list *out) {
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
            add_zones(self, out, low, edge, here[-1]);
            low = edge;
        }
        if (here->is_bottom && !is_on_pole(self, *here)) {
            add_zones(self, out, low, *here, *here);
            low = *here;
        }
    }
    add_zones(self, out, low, oq_split_equal(last->x, limits[1].x) ? *last : limits[1], *last);
}

oq_status oq_find_zones(oq_zone_list *out, const oq_problem *problem, double far_argument,
                        oq_zone_search search, oq_result *result) {
    const oq_precise *precise = problem->precise;
    const size_t laid = 3 + 2 * (search.samples + LONG_STRIDES) + problem->factor_count +
                        (precise ? precise->cut_count : 0) + search.miss_count;
    /* Each of the two passes at most doubles them. */
    finder self = {problem, result, far_argument / fabs(problem->w),
                   problem->g && precise && precise->g, malloc(4 * laid * sizeof(sample))};
    *out = (oq_zone_list){0};
    if (!self.samples)
        return oq_out_of_memory(result);
    lay_samples(&self, search);
    follow_dips(&self);
    follow_sign_changes(&self);
    size_t most_zones = 2;
    for (size_t k = 0; k < self.count; k++)
        most_zones +=
            2 * (size_t)self.samples[k].is_bottom +
            (k > 0 && is_far(&self, self.samples[k]) != is_far(&self, self.samples[k - 1]));
    out->zones = malloc(most_zones * sizeof *out->zones);
    if (out->zones && self.count > 0)
        list_zones(&self, out);
    free(self.samples);
    if (self.cancelled || !out->zones)
        return self.cancelled ? oq_cancelled(result) : oq_out_of_memory(result);
    return self.count > 0 ? OQ_OK : oq_g_not_finite(result, problem->from);
}
