/* In the variable L = log(1 / t), the integral of each term of the expansion is about a gauge too.
 * It exists if that tends to 0. */
#include "problem/ends/judge.h"

#include "problem/ends/asymptotics.h"

/* Where leading terms cancel, the expansion starts again with more. */
static const size_t lengths[] = {2, 5, 12};
enum { ATTEMPTS = sizeof lengths / sizeof *lengths };

static const transseries *expand_at(series_ring *ring, end_place place, node a) {
    const transseries *one_side =
        asymptotics_of(ring, place.nodes, a, place.at, place.direction ? place.direction : 1);
    return place.direction
               ? one_side
               : series_add(ring, one_side, asymptotics_of(ring, place.nodes, a, place.at, -1));
}

static bool is_power_or_more(const gauge_table *gauges, gauge a) {
    return !scale_outgrows(gauges, SCALE_L, gauge_leading_scale(gauges, a));
}

/* Whether anything so far oscillates; or only, whether it does with a power of t or faster. */
static bool has_waves(const series_ring *ring, bool only_fast) {
    const gauge_table *gauges = &ring->gauges;
    bool has = ring->hides_waves;
    for (size_t k = 0; k < gauges->scale_count; k++)
        has |= gauges->turns[k] && (!only_fast || is_power_or_more(gauges, gauges->scales[k]));
    return has;
}

/* Whether its first term stands alone, and is not 0. */
static bool has_leading_term(series_ring *ring, const transseries *a) {
    acb_t ball;
    acb_init(ball);
    series_lump(ring, a, ball);
    const bool has = !acb_contains_zero(ball);
    acb_clear(ball);
    return has;
}

/* exp(i phase), for Dirichlet's test; GAUGE_ONE if the phase is bounded. False if the amplitude
 * may keep pace with it: it may oscillate only with log t, and then against a power. Nor may the
 * phase itself oscillate, as it could then stand still again and again. */
static bool find_carrier(const judge *self, node angle, gauge *carrier) {
    series_ring *ring = self->ring;
    gauge_table *gauges = &ring->gauges;
    const transseries *phase = expand_at(ring, self->place, angle);
    *carrier = GAUGE_ONE;
    if (!phase->is_known || series_trend(ring, phase) <= 0)
        return phase->is_known;
    const gauge lead = phase->terms->size;
    if (!has_leading_term(ring, phase) || has_waves(ring, is_power_or_more(gauges, lead)) ||
        (has_waves(ring, false) && !end_law_of(self->place, angle).is_steady))
        return false;
    acb_t unit;
    acb_init(unit);
    acb_onei(unit);
    *carrier = gauge_exp(gauges, unit, gauge_modulus(gauges, lead));
    acb_clear(unit);
    return true;
}

/* |dx / dL| */
static gauge stretch_of(const judge *self) {
    return gauge_of_scale(&self->ring->gauges, SCALE_L, arf_is_inf(self->place.at) ? 1 : -1);
}

static gauge integral_of(const judge *self, gauge size, gauge carrier) {
    gauge_table *gauges = &self->ring->gauges;
    return gauge_antiderivative(
        gauges, gauge_product(gauges, gauge_product(gauges, size, carrier), stretch_of(self)));
}

static void name_term(judge *self, const series_term *term) {
    const int side = arf_is_inf(self->place.at) ? arf_sgn(self->place.at) : 0;
    FILE *out = fmemopen(self->leading_term, LEADING_TERM_SIZE - 1, "w");
    if (!out)
        return;
    if (term->is_rest)
        fputs("c", out);
    else
        coefficient_print(out, term->factor);
    gauge_print(out, &self->ring->gauges, term->size, side > 0 ? "x" : side < 0 ? "|x|" : NULL);
    fputs(term->is_rest ? ", with a c that stays away from 0" : "", out);
    fclose(out);
}

/* With a carrier, the remainder is as smooth as the terms are. Without, it may be anything, and
 * only its modulus tells. */
static end_verdict weigh(judge *self, const transseries *f, gauge carrier) {
    const gauge_table *gauges = &self->ring->gauges;
    const series_term *worst = NULL;
    gauge most = GAUGE_ONE;
    for (const series_term *item = f->terms; item < f->terms + f->count; item++) {
        const gauge size = integral_of(self, item->size, carrier);
        const int order = gauge_compare(gauges, size, most);
        if (order < 0 || (order == 0 && worst && !item->is_rest)) /* unlike waves cannot cancel */
            continue;
        if (item->is_rest && (worst || item != f->terms || acb_contains_zero(item->factor)))
            return END_UNDECIDED;
        worst = item;
        most = size;
    }
    if (worst)
        name_term(self, worst);
    return worst ? END_DIVERGES : END_OSCILLATES;
}

static end_verdict try_length(judge *self, node phase) {
    series_ring *ring = self->ring;
    const transseries *f = expand_at(ring, self->place, self->amplitude);
    self->is_steady = !has_waves(ring, false);
    if (!f->is_known)
        return END_UNDECIDED;
    if (f->count == 0 ||
        gauge_compare(&ring->gauges,
                      integral_of(self, gauge_modulus(&ring->gauges, f->terms->size), GAUGE_ONE),
                      GAUGE_ONE) < 0)
        return END_ABSOLUTE;
    gauge carrier;
    return find_carrier(self, phase, &carrier) ? weigh(self, f, carrier) : END_UNDECIDED;
}

void judge_init(judge *self, end_place place, node amplitude, node phase) {
    *self = (judge){place, amplitude, .ring = ring_create()};
    for (size_t k = 0; k < ATTEMPTS && self->verdict == END_UNDECIDED; k++) {
        ring_empty(self->ring);
        self->ring->length = lengths[k];
        self->verdict = try_length(self, phase);
        if (self->ring->gauges.overflowed)
            self->verdict = END_UNDECIDED;
    }
}

void judge_clear(judge *self) {
    ring_free(self->ring);
}

end_verdict end_verdict_of(end_place place, node integrand) {
    judge own;
    judge_init(&own, place, integrand, NODE_ZERO);
    judge_clear(&own);
    return own.verdict;
}

/* If |a| L^(1 + d) <= C beyond L0, its integral from there on is at most C / (d L0^d). */
static log2_size mass_of(gauge_table *gauges, gauge a) {
    const double log_power =
        arf_get_d(arb_midref(acb_realref(gauge_rate(gauges, a, SCALE_LOG_L))), ARF_RND_UP);
    const double d = gauge_leading_scale(gauges, a) == SCALE_LOG_L ? (-1 - log_power) * 0.999 : 1;
    const gauge raised = gauge_product(gauges, a, gauge_of_scale(gauges, SCALE_LOG_L, 1 + d));
    return d > 0 ? gauge_bound(gauges, raised) - log2(d) - d * log2(gauges->depth) : INFINITY;
}

/* An expansion holds from its depth on, and one from deeper down is tighter. */
log2_size judge_mass(judge *self, log2_size log_t) {
    gauge_table *gauges = &self->ring->gauges;
    const double depth = gauges->depth = -log_t * M_LN2;
    if (self->verdict != END_ABSOLUTE || !(depth > M_E))
        return INFINITY;
    if (!self->bounded || depth < self->bounded_from ||
        depth > (self->bounded->is_known ? 2 : 1.1) * self->bounded_from) {
        ring_empty(self->ring);
        self->bounded = expand_at(self->ring, self->place, self->amplitude);
        self->bounded_from = depth;
    }
    const transseries *f = self->bounded;
    log2_size mass = -INFINITY;
    for (const series_term *item = f->terms; item < f->terms + f->count; item++) {
        const gauge size =
            gauge_product(gauges, gauge_modulus(gauges, item->size), stretch_of(self));
        mass = log2_sum(mass, ball_upper(item->factor) + mass_of(gauges, size));
    }
    return f->is_known && !gauges->overflowed ? mass : INFINITY;
}

/* The real part of c_k; infinite if a scale between s_k and s_faster has one. */
static double rate_on(const gauge_table *gauges, gauge a, size_t k, size_t faster) {
    for (const size_t *j = gauges->ranking; *j != k; j++) {
        const int sign = arf_sgn(arb_midref(acb_realref(gauge_rate(gauges, a, *j))));
        if (sign != 0 && (faster == MOST_SCALES || scale_outgrows(gauges, faster, *j)))
            return copysign(INFINITY, sign);
    }
    return arf_get_d(arb_midref(acb_realref(gauge_rate(gauges, a, k))), ARF_RND_NEAR);
}

end_law end_law_of(end_place place, node a) {
    series_ring *ring = ring_create();
    end_law law = {NAN, NAN};
    for (size_t k = 0; k < ATTEMPTS && isnan(law.power); k++) {
        ring_empty(ring);
        ring->length = lengths[k];
        const transseries *f = expand_at(ring, place, a);
        if (series_is_zero(f))
            break;
        if (f->is_known && (!f->terms->is_rest || has_leading_term(ring, f)))
            law = (end_law){0 - rate_on(&ring->gauges, f->terms->size, SCALE_L, MOST_SCALES),
                            rate_on(&ring->gauges, f->terms->size, SCALE_LOG_L, SCALE_L),
                            !has_waves(ring, false)};
    }
    ring_free(ring);
    return law;
}
