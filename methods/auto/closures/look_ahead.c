#include "auto/closures/look_ahead.h"

/* Beyond any scale that a formula in doubles is likely to have, while x^8 does not yet overflow at
 * twice as many. */
static const double first_far_octaves = 60;

/* 1 / (1 + x) from x = 2 on leaves 1e-8, and must pass. */
static const double smooth_below = 1e-6;

/* 1 / (x log^q x) is integrable for q > 1, and an oscillating 1 / log^q x for q > 0. The margins
 * keep the divergent 1 / (x log x) and 0.1 + 1 / log x on their own side. */
static const double least_q = 1.02, least_oscillating_q = 0.04;

/* The same tail bends its power law by about 1 / q. Below q = 1.05 no error can be put on that. */
static const double most_bend = 0.95;

static bool is_finite(oq_probe probe) {
    return isfinite(oq_norm1(probe.mass)) && !isnan(probe.rise);
}

/* By how many bits the integral from a probe on falls from far probe k - 1 to k. Where the phase
 * speeds up that is f s / g', even if w is still too small to show it. */
static double fall(const oq_far_probes *far, size_t k, bool oscillates) {
    const oq_probe *probe = &far->probes[k];
    const double bits = log2(oq_norm1(probe[-1].mass) / oq_norm1(probe->mass));
    return oscillates ? bits + log2(fabs(probe->rise / probe[-1].rise)) : bits;
}

/* Each far probe doubles l = log r, so l^-q falls by q bits. An oscillating integrand needs q > 0,
 * and any other q > 1. A fall that nearly doubles is a power of r. One that dwindles by a quarter,
 * as that of 0.01 + 1 / log x, may have a floor; and one that is too small but grows, as that of
 * x^-1.01 log^10 x, may become enough. */
static oq_status judge_fall(const oq_far_probes *far, bool oscillates) {
    const double last = fall(far, far->count - 1, oscillates);
    const double before = far->count > 2 ? fall(far, far->count - 2, oscillates) : last;
    if ((last > 1e-9 && last > 1.9 * before) ||
        (last > (oscillates ? least_oscillating_q : least_q) && last > 0.75 * before))
        return OQ_OK;
    return last > (oscillates ? 1e-9 : 0.9) || last > before + 0.05 ? OQ_UNRESOLVED : OQ_DIVERGENT;
}

/* The first two; nearer ones if a callback overflows there. *beyond is then a mass that did. */
static oq_status take_first_pair(oq_far_probes *out, const oq_tail *tail, double complex *beyond) {
    double octaves = oq_min(first_far_octaves, log2(tail->deepest / tail->start) / 2);
    out->count = 2;
    for (;;) {
        out->depth[0] = tail->start * exp2(octaves);
        out->depth[1] = out->depth[0] * exp2(octaves);
        OQ_TRY(oq_probe_tail(tail, 2, out->depth, out->probes));
        if (octaves < 1 || (is_finite(out->probes[0]) && isfinite(out->probes[1].rise) &&
                            is_finite(out->probes[1])))
            return OQ_OK;
        *beyond = out->probes[1].mass;
        octaves /= 2;
    }
}

/* The probes have not fallen, and the next is 0 or NaN. That is an overflow in x / (1 + x^2), but
 * exp(-x / 1e40) has faded in between. */
static oq_status look_before_zero(oq_far_probes *far, oq_tail *tail) {
    const size_t last = far->count - 1;
    oq_false_zero found;
    OQ_TRY(oq_find_false_zero(tail, far->depth[last], far->depth[last + 1],
                              DBL_EPSILON * oq_probe_level(tail, far->probes[last]), &found));
    tail->fades_far_out = found.has_faded;
    far->verdict = found.has_faded ? OQ_OK : found.lost < INFINITY ? OQ_UNRESOLVED : far->verdict;
    return OQ_OK;
}

oq_status oq_take_far_probes(oq_far_probes *out, oq_tail *tail, double negligible) {
    /* A constant that is merely below the tolerance still has no integral. */
    negligible = oq_min(negligible, 64 * DBL_EPSILON * tail->scale);
    bool ends_on_zero = false;
    double complex beyond = 0;
    OQ_TRY(take_first_pair(out, tail, &beyond));
    out->verdict = OQ_OK;
    const oq_probe *probes = out->probes;
    const bool oscillates = oq_probe_radians(tail, probes[1]) > 100 ||
                            (tail->problem->w != 0 && probes[1].rise / probes[0].rise > 1.5);
    if (!is_finite(probes[1]) || oq_probe_level(tail, probes[1]) <= negligible ||
        fall(out, 1, oscillates) > 8)
        return OQ_OK;
    for (size_t k = 2; k < OQ_MOST_FAR_PROBES; out->count = ++k) {
        out->depth[k] = out->depth[k - 1] * (out->depth[k - 1] / tail->start);
        if (!(out->depth[k] <= tail->deepest))
            break;
        OQ_TRY(oq_probe_tail(tail, 1, &out->depth[k], &out->probes[k]));
        ends_on_zero = !(oq_norm1(probes[k].mass) > 0);
        if (ends_on_zero || !is_finite(probes[k]) || isinf(probes[k].rise))
            break;
    }
    out->verdict = judge_fall(out, oscillates);
    /* Probes that had to come near say little of the far end, unless f is exploding. */
    if (out->verdict == OQ_DIVERGENT && beyond != 0 &&
        !(isinf(cabs(beyond)) && fall(out, 1, false) < -8))
        out->verdict = OQ_UNRESOLVED;
    return out->verdict != OQ_OK && ends_on_zero && oq_is_sampled_to_infinity(tail)
               ? look_before_zero(out, tail)
               : OQ_OK;
}

double oq_roughness_of(const oq_vector *values) {
    oq_vector c;
    oq_fit_vector(values, &c);
    double tail = 0, size = 0;
    for (size_t k = 0; k < OQ_POINTS; k++) {
        size = oq_max(size, fabs(values->re[k]) + fabs(values->im[k]));
        tail += k + 4 >= OQ_POINTS ? fabs(c.re[k]) + fabs(c.im[k]) : 0;
    }
    return tail / size;
}

/* Near a finite end, the points themselves are rounded by this share of their distance. */
static double graininess(const oq_look_ahead *seen) {
    return 0x1p-8 * seen->depth[OQ_DEGREE] / seen->tail->deepest;
}

static void fit_power_law(oq_look_ahead *seen) {
    const oq_probe *probes = seen->probes;
    seen->decay = log(cabs(probes[0].mass) / cabs(probes[OQ_DEGREE].mass)) / seen->e_folds;
    seen->is_smooth = isfinite(seen->decay);
    if (!seen->is_smooth)
        return;
    oq_vector level = {.real = true};
    seen->deviation = 0;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        const double complex value =
            probes[j].mass * exp(seen->decay * seen->e_folds * oq_panel_points[j]);
        level.re[j] = creal(value);
        level.im[j] = cimag(value);
        level.real &= level.im[j] == 0;
        seen->deviation = oq_max(seen->deviation, oq_norm1(value - probes[0].mass));
    }
    seen->deviation /= oq_norm1(probes[0].mass);
    seen->roughness = oq_max(0, oq_roughness_of(&level) - graininess(seen));
    seen->is_smooth = seen->roughness <= smooth_below;
}

oq_status oq_look_ahead_from(oq_look_ahead *out, const oq_tail *tail, double depth,
                             double negligible) {
    const double room = tail->deepest / depth;
    out->tail = tail;
    out->e_folds = room > 0x1p64 ? OQ_LOOK_AHEAD_OCTAVES * log(2) : log(room) / 2;
    for (size_t j = 0; j < OQ_POINTS; j++)
        out->depth[j] = depth * (room > 0x1p64 ? oq_look_ahead_ratios[j]
                                               : exp(out->e_folds * oq_panel_points[j]));
    OQ_TRY(oq_probe_tail(tail, OQ_POINTS, out->depth, out->probes));
    for (size_t j = 1; j < OQ_POINTS; j++) {
        oq_probe *probe = &out->probes[j];
        if (probe->mass == 0
                ? oq_zero_may_be_overflow(tail, out->depth[j])
                : !isfinite(oq_norm1(probe->mass)) && oq_norm1(probe[-1].mass) <= negligible)
            probe->mass = probe[-1].mass;
    }
    fit_power_law(out);
    return OQ_OK;
}

/* g overflows, as exp(x) does, and rises all the way there. The error is then the whole level. */
static double error_of_explosive_phase(const oq_look_ahead *seen) {
    double error = 0;
    for (size_t j = 1; j < OQ_POINTS; j++) {
        const oq_probe *probe = &seen->probes[j];
        if (!(probe->rise / probe[-1].rise > 1) || !isfinite(oq_norm1(probe[-1].mass)))
            return INFINITY;
        error = oq_max(error, oq_probe_level(seen->tail, probe[-1]));
        if (isinf(probe->rise))
            break;
    }
    return error;
}

/* A stationary point ahead would be a pole of 1 / g'. */
static bool has_smooth_slowness(const oq_look_ahead *seen) {
    const oq_probe *probes = seen->probes;
    const double growth = log(probes[OQ_DEGREE].rise / probes[0].rise);
    oq_vector slowness = {.real = true};
    for (size_t j = 0; j < OQ_POINTS; j++)
        slowness.re[j] = probes[0].rise * exp(growth * oq_panel_points[j]) / probes[j].rise;
    return oq_roughness_of(&slowness) <= smooth_below + graininess(seen);
}

double oq_error_of_levin(const oq_look_ahead *seen, const oq_far_probes *far,
                         double least_radians) {
    const oq_tail *tail = seen->tail;
    const oq_probe *probes = seen->probes;
    if (!(oq_probe_radians(tail, probes[0]) >= least_radians))
        return INFINITY;
    if (!isfinite(probes[OQ_DEGREE].rise))
        return error_of_explosive_phase(seen);
    const double turning = copysign(fabs(tail->problem->w), probes[0].rise);
    bool is_fast = seen->is_smooth;
    double largest = 0;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        is_fast &= turning * probes[j].rise >= least_radians / 2;
        largest = oq_max(largest, oq_probe_level(tail, probes[j]));
    }
    for (size_t k = 0; k < far->count; k++)
        is_fast &=
            far->depth[k] < seen->depth[0] || !(turning * far->probes[k].rise < least_radians / 2);
    if (!is_fast || (tail->problem->g && !has_smooth_slowness(seen)))
        return INFINITY;
    /* What is unexplained may be a jump, whose coefficients are 1 / n of its height. Rounding
     * is spread over all the samples, and counts less. */
    return (seen->roughness > 64 * DBL_EPSILON ? OQ_DEGREE : OQ_DEGREE / 4.0) * seen->roughness *
           largest;
}

static double e_folds_after(const oq_look_ahead *seen, size_t j) {
    return seen->e_folds * (oq_panel_points[j + 1] - oq_panel_points[j]);
}

/* The mass from probe j to the next. */
static double mass_after(const oq_look_ahead *seen, size_t j) {
    const double here = oq_norm1(seen->probes[j].mass), next = oq_norm1(seen->probes[j + 1].mass);
    return isnan(here + next) ? INFINITY : oq_max(here, next) * e_folds_after(seen, j);
}

/* The power law takes the phase to stand still. */
static double error_of_turning(const oq_look_ahead *seen) {
    const oq_tail *tail = seen->tail;
    const oq_probe *probes = seen->probes, last = probes[OQ_DEGREE];
    double turned = 0, error = 0;
    for (size_t j = 0; j < OQ_DEGREE; j++) {
        turned += e_folds_after(seen, j) *
                  oq_max(oq_probe_radians(tail, probes[j]), oq_probe_radians(tail, probes[j + 1]));
        error += mass_after(seen, j) * oq_min(2, turned);
    }
    turned += fabs(last.rise) > fabs(probes[0].rise) / 2
                  ? 2
                  : OQ_MOST_E_FOLDS * oq_probe_radians(tail, last);
    return error + oq_norm1(last.mass) / seen->decay * oq_min(2, turned);
}

double oq_error_of_power_law(const oq_look_ahead *seen, const oq_far_probes *far) {
    if (!seen->is_smooth || !(seen->decay > 0))
        return INFINITY;
    /* A deviation also tilts the law that is fitted. For 1 / (x log^q x), `bend` is about 1 / q,
     * and the law misses bend / (1 - bend) of its own value: this allows for twice that. */
    const double first = oq_norm1(seen->probes[0].mass), fall = seen->decay * seen->e_folds;
    const double deviation = oq_max(0, seen->deviation - 64 * DBL_EPSILON);
    const double leverage = 1 + 1 / fall, bend = 8 * deviation / (fall * fall);
    if (!(bend < most_bend))
        return INFINITY;
    double error = first / seen->decay * leverage *
                   (16 * leverage * deviation / (1 - bend / most_bend) + 8 * DBL_EPSILON);
    /* Where a far probe is off the law, all since the probe before it is in doubt. */
    double before = oq_norm1(seen->probes[OQ_DEGREE].mass);
    for (size_t k = 0; k < far->count; k++) {
        if (far->depth[k] <= seen->depth[OQ_DEGREE] || !is_finite(far->probes[k]))
            continue;
        const double mass = oq_norm1(far->probes[k].mass);
        const double expected = first * pow(far->depth[k] / seen->depth[0], -seen->decay);
        error += mass > 2 * expected ? before / seen->decay + OQ_MOST_E_FOLDS * mass
                 : expected > 0      ? before / seen->decay * fabs(mass / expected - 1)
                                     : 0;
        before = expected;
    }
    return seen->tail->problem->w == 0 ? error : error + error_of_turning(seen);
}

double oq_error_of_dropping(const oq_look_ahead *seen, const oq_far_probes *far, double target,
                            size_t *first) {
    double mass = OQ_MOST_E_FOLDS * oq_norm1(seen->probes[OQ_DEGREE].mass);
    for (size_t k = 0; k < far->count; k++)
        if (far->depth[k] > seen->depth[OQ_DEGREE] && is_finite(far->probes[k]))
            mass += OQ_MOST_E_FOLDS * oq_norm1(far->probes[k].mass);
    for (*first = OQ_DEGREE; *first > 0 && mass + mass_after(seen, *first - 1) <= target;)
        mass += mass_after(seen, --*first);
    return isnan(mass) ? INFINITY : mass;
}
