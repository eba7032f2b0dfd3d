#include "problem/points.h"

static void evaluate(const formula *constant_formula, arf_t out) {
    const step *last = &constant_formula->steps[constant_formula->result];
    if (last->op == OP_INTEGER) { /* exact, and perhaps infinite */
        arf_set_d(out, creal(last->value));
        return;
    }
    acb_t value;
    acb_init(value);
    formula_ball_constant(constant_formula, POINT_BITS, value);
    arf_set_round(out, arb_midref(acb_realref(value)), POINT_BITS, ARF_RND_NEAR);
    acb_clear(value);
    point_snap(out);
}

static void snap_to(arf_t x, const arf_t target) {
    if (points_agree(x, target))
        arf_set(x, target);
}

static void add_factor(exact_points *self, const integral *typed, size_t index) {
    singular_point *next = &self->points[self->count];
    evaluate(typed->factors[index].at.exact, next->at);
    snap_to(next->at, self->low);
    snap_to(next->at, self->high);
    size_t k = 0;
    while (!points_agree(self->points[k].at, next->at))
        k++;
    self->count += k == self->count;
    self->point_of[index] = k;
    self->points[k].logs += !typed->factors[index].alpha.exact;
    self->points[k].poles += typed->factors[index].role == FACTOR_POLE;
}

/* 1 + the sum of the exponents on point k, which may nearly cancel. */
static double power_on(const exact_points *self, const integral *typed, size_t k) {
    arf_t sum, alpha;
    arf_init(sum);
    arf_init(alpha);
    for (size_t index = 0; index < typed->factor_count; index++) {
        if (self->point_of[index] == k && typed->factors[index].alpha.exact &&
            typed->factors[index].role == FACTOR_GIVEN) {
            evaluate(typed->factors[index].alpha.exact, alpha);
            arf_add(sum, sum, alpha, POINT_BITS, ARF_RND_NEAR);
        }
    }
    point_snap(sum);
    arf_add_ui(sum, sum, 1, POINT_BITS, ARF_RND_NEAR);
    const double power = arf_get_d(sum, ARF_RND_NEAR);
    arf_clear(sum);
    arf_clear(alpha);
    return power;
}

void exact_points_init(exact_points *self, const integral *typed) {
    const size_t count = typed->factor_count;
    *self = (exact_points){.points = mp_allocate((count + 1) * sizeof(singular_point)),
                           .point_of = mp_allocate((count + 1) * sizeof(size_t)),
                           .factor_count = count};
    arf_init(self->low);
    arf_init(self->high);
    evaluate(typed->from.exact, self->low);
    evaluate(typed->to.exact, self->high);
    snap_to(self->high, self->low);
    self->reversed = arf_cmp(self->low, self->high) > 0;
    if (self->reversed)
        arf_swap(self->low, self->high);
    for (size_t k = 0; k < count; k++)
        arf_init(self->points[k].at);
    for (size_t index = 0; index < count; index++)
        add_factor(self, typed, index);
    for (size_t k = 0; k < self->count; k++)
        self->points[k].power = power_on(self, typed, k);
}

void exact_points_clear(exact_points *self) {
    for (size_t k = 0; k < self->factor_count; k++)
        arf_clear(self->points[k].at);
    mp_release(self->points, (self->factor_count + 1) * sizeof(singular_point));
    mp_release(self->point_of, (self->factor_count + 1) * sizeof(size_t));
    arf_clear(self->low);
    arf_clear(self->high);
}

log2_size log2_distance(const arf_t a, const arf_t b) {
    arf_t gap;
    arf_init(gap);
    arf_sub(gap, a, b, 64, ARF_RND_UP);
    const log2_size distance = log2_of_arf(gap);
    arf_clear(gap);
    return distance;
}

/* log2 |log d|. A distance is known to 30 bits, so near 1 its logarithm is known to 2^-29. */
static log2_size log_factor(log2_size distance) {
    return log2(fabs(distance) * M_LN2 + 0x1p-28);
}

static log2_size factors_at(const singular_point *point, log2_size distance) {
    const double exponent = point->power - 1 - (double)point->poles;
    return (exponent == 0 ? 0 : exponent * distance) +
           (point->logs ? (double)point->logs * log_factor(distance) : 0);
}

/* log2 | |a - b| - 1 | */
static log2_size distance_from_one(const arf_t a, const arf_t b) {
    arf_t gap;
    arf_init(gap);
    arf_sub(gap, a, b, 2 * (slong)POINT_BITS, ARF_RND_NEAR);
    arf_abs(gap, gap);
    arf_sub_ui(gap, gap, 1, MAG_BITS, ARF_RND_UP);
    const log2_size size = log2_of_arf(gap);
    arf_clear(gap);
    return size;
}

/* At a distance of 1 a logarithm has a zero, which can cancel a pole of f. */
log2_size weight_at(const exact_points *self, const arf_t x) {
    log2_size product = 0;
    for (const singular_point *point = self->points; point < self->points + self->count; point++) {
        const log2_size distance = log2_distance(x, point->at);
        product += point->logs > 0 && fabs(distance) < 0x1p-16
                       ? (double)point->logs * distance_from_one(x, point->at)
                       : factors_at(point, distance);
    }
    return product;
}

/* Each of the two factors is monotone or convex, so it is largest at an end. */
static log2_size factors_between(const singular_point *point, log2_size near, log2_size far) {
    const singular_point power = {.power = point->power, .poles = point->poles},
                         logs = {.power = 1, .logs = point->logs};
    return fmax(factors_at(&power, near), factors_at(&power, far)) +
           fmax(factors_at(&logs, near), factors_at(&logs, far));
}

/* The integral from the point out to a distance h is at most that of t^(power - 1) (|log h| +
 * log(h / t))^logs, and by parts M_m = (h^power |log h|^m + m M_{m-1}) / power. */
static log2_size mass_within(const singular_point *point, log2_size h) {
    if (point->power <= 0)
        return INFINITY;
    if (point->poles > 0) /* a principal value weighs f like 64 e-folds at most */
        return 6 + factors_at(point, h) + h;
    log2_size mass = -log2(point->power);
    for (size_t m = 1; m <= point->logs; m++)
        mass = log2_sum((double)m * log_factor(h), log2((double)m) + mass) - log2(point->power);
    return mass + point->power * h;
}

log2_size weight_mass(const exact_points *self, const arf_t low, const arf_t high) {
    /* One point's factors are integrated: that for which it gains most. The rest are bounded. */
    const log2_size width = log2_distance(low, high);
    log2_size bounded = 0, gain = 0;
    size_t touching = 0;
    for (const singular_point *point = self->points; point < self->points + self->count; point++) {
        const log2_size to_low = log2_distance(point->at, low);
        const log2_size to_high = log2_distance(point->at, high);
        const log2_size near = fmin(to_low, to_high), far = fmax(to_low, to_high);
        const log2_size largest = factors_between(point, near, far);
        const log2_size mean = mass_within(point, far) - width;
        if (isfinite(largest)) {
            bounded += largest;
            gain = fmax(gain, largest - mean);
        } else {
            bounded += mean;
            touching++;
        }
    }
    return touching > 1 ? INFINITY : width + bounded - (touching ? 0 : gain);
}
