/* With l = -log2 of the distance, the level of |x|^alpha / |log x|^p is a - (alpha + 1) l - p log2
 * l. Three probes give alpha and p, and a fourth says whether that law holds. */
#include "problem/growth.h"

enum { PROBE_SPACING = 300, PROBE_BITS = 40 };

/* The probes cannot tell a smaller |alpha + 1| from a logarithm. */
static const double least_power = 2e-5;

typedef struct {
    log2_size level;
    bool oscillates;
} probe;

/* Whether f or w g turns by much between a point and its neighbour. */
static bool turns(formula_ball *function, const arf_t x, const arf_t neighbour, bool is_phase) {
    acb_t change;
    acb_init(change);
    formula_ball_accurate(function, neighbour, PROBE_BITS, -INFINITY);
    acb_set(change, formula_ball_result(function));
    formula_ball_accurate(function, x, PROBE_BITS, -INFINITY);
    (is_phase ? acb_sub : acb_div)(change, change, formula_ball_result(function), PROBE_BITS);
    if (!is_phase)
        acb_sub_ui(change, change, 1, PROBE_BITS);
    const bool turned = acb_is_finite(change) && ball_lower(change) > (is_phase ? 0 : -8);
    acb_clear(change);
    return turned;
}

static probe take_probe(formula_ball *f, formula_ball *g, const exact_points *points,
                        const arf_t at, int direction, slong distance, bool look_for_turns) {
    arf_t x, neighbour;
    arf_init(x);
    arf_init(neighbour);
    arf_set_si_2exp_si(x, direction, distance);
    arf_add(x, x, at, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_set_si_2exp_si(neighbour, direction, distance - 30);
    arf_add(neighbour, neighbour, x, ARF_PREC_EXACT, ARF_RND_NEAR);
    formula_ball_accurate(f, x, PROBE_BITS, -INFINITY);
    probe found = {
        log2_product(ball_upper(formula_ball_result(f)), weight_at(points, x) + (double)distance)};
    /* exp(1 / x) changes fast too, but is beyond any law. */
    found.oscillates = look_for_turns && found.level < 1e9 &&
                       (turns(f, x, neighbour, false) || (g && turns(g, x, neighbour, true)));
    arf_clear(x);
    arf_clear(neighbour);
    return found;
}

/* Whether f turns with log x, as cos(log x) does, while its level neither stays nor soars. Then the
 * integral may exist, although that of |f| does not. */
static bool may_cancel_slowly(const growth *self, formula_ball *f, const arf_t at, int direction) {
    enum { SAMPLES = 12, OCTAVES_APART = 29 };
    const log2_size rise = self->level[GROWTH_PROBES - 1] - self->level[0];
    bool winds = false;
    arf_t x;
    acb_t first, ratio;
    arf_init(x);
    acb_init(first);
    acb_init(ratio);
    for (slong k = 0; k < SAMPLES && !winds && fabs(rise) > 0.01 && rise < 16; k++) {
        arf_set_si_2exp_si(x, direction, (slong)self->distance[0] - OCTAVES_APART * k);
        arf_add(x, x, at, ARF_PREC_EXACT, ARF_RND_NEAR);
        formula_ball_accurate(f, x, PROBE_BITS, -INFINITY);
        if (k == 0)
            acb_set(first, formula_ball_result(f));
        acb_div(ratio, formula_ball_result(f), first, PROBE_BITS);
        winds = arb_is_negative(acb_realref(ratio));
    }
    arf_clear(x);
    acb_clear(first);
    acb_clear(ratio);
    return winds;
}

/* The mass past the last probe; infinite if there is no end to it. */
static log2_size extrapolate(const growth *self) {
    const log2_size *m = self->level + GROWTH_PROBES - 4;
    double log_l[4];
    for (size_t k = 0; k < 4; k++)
        log_l[k] = log2(fmax(1, fabs(self->distance[GROWTH_PROBES - 4 + k])));
    if (m[3] == -INFINITY)
        return m[3];
    const double p = -(m[3] - 2 * m[2] + m[1]) / (log_l[3] - 2 * log_l[2] + log_l[1]);
    const double power = -(m[3] - m[2] + p * (log_l[3] - log_l[2])) / PROBE_SPACING;
    const double misfit = m[1] - m[0] + power * PROBE_SPACING + p * (log_l[1] - log_l[0]);
    const double falls_by = (fmax(m[0], m[1]) - fmax(m[2], m[3])) / (2 * PROBE_SPACING);
    if (fabs(misfit) < 0.05 && fabs(power) < least_power) {
        const double log_power = (m[2] - m[3]) / (log_l[3] - log_l[2]);
        return log_power > 1.02 ? m[3] + log_l[3] - log2(log_power - 1) : INFINITY;
    }
    /* Without a law, the level must fall clearly. */
    const double rate = fabs(misfit) < 0.05 ? fmin(power, falls_by) : falls_by - 0.02;
    return rate > 0 ? m[3] - log2(fmin(rate, 1)) : INFINITY;
}

growth growth_measure(formula_ball *f, formula_ball *g, const exact_points *points, const arf_t at,
                      int direction, log2_size width) {
    /* Elsewhere than at 0, the point's own precision sets how close the probes lie. */
    const slong scale = (slong)(arf_is_zero(at) ? fmin(width, 0) : log2_of_arf(at));
    growth self = {INTEGRABLE};
    for (size_t k = 0; k < GROWTH_PROBES; k++) {
        const slong distance = scale - PROBE_SPACING * (slong)(k + 1);
        self.distance[k] = (double)distance;
        self.level[k] = take_probe(f, g, points, at, direction, distance, false).level;
    }
    self.beyond = extrapolate(&self);
    if (self.beyond < INFINITY)
        return self;
    const slong deepest = (slong)self.distance[GROWTH_PROBES - 1];
    const bool oscillates = take_probe(f, g, points, at, direction, deepest, true).oscillates;
    self.verdict =
        oscillates || may_cancel_slowly(&self, f, at, direction) ? NOT_ABSOLUTELY : DIVERGES;
    return self;
}

log2_size growth_mass(const growth *self, log2_size distance, log2_size level) {
    /* A sum of powers lies below the chords between the probes. A logarithm does not quite, and an
     * oscillating factor may be small at a probe: hence a margin of 8. */
    const log2_size margin = 3;
    log2_size mass = self->beyond;
    for (size_t k = 0; k < GROWTH_PROBES; k++) {
        const double octaves = distance - self->distance[k];
        if (octaves <= 0)
            continue;
        const double change = fabs(level - self->level[k]);
        const double e_folds = octaves * (change > 1 / M_LN2 ? 1 / change : M_LN2);
        mass = log2_sum(mass, log2_product(fmax(level, self->level[k]), log2(fmax(e_folds, 1))));
        distance = self->distance[k];
        level = self->level[k];
    }
    return mass + margin;
}
