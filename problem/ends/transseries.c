/* Each operation adds its terms to a draft, in any order, and `settle` makes a series of that. */
#include "problem/ends/transseries.h"

#include "formula/breakpoint.h"

/* Some tenths of a second. */
enum { MOST_WORK = 200000 };

static size_t bytes_for(size_t count) {
    return sizeof(transseries) + count * sizeof(series_term);
}

series_ring *ring_create(void) {
    series_ring *self = mp_allocate(sizeof *self);
    gauge_table_init(&self->gauges);
    return self;
}

void ring_empty(series_ring *self) {
    for (transseries *freed = self->newest; freed; freed = self->newest) {
        self->newest = freed->older;
        for (size_t k = 0; k < freed->count; k++)
            acb_clear(freed->terms[k].factor);
        mp_release(freed, bytes_for(freed->count));
    }
    self->work = 0;
    self->hides_waves = false;
    for (size_t k = 0; k < MOST_SCALES; k++)
        self->gauges.turns[k] = false;
}

void ring_free(series_ring *self) {
    ring_empty(self);
    gauge_table_clear(&self->gauges);
    mp_release(self, sizeof *self);
}

static void draft_add(series_ring *self, const acb_t factor, gauge size, bool is_rest) {
    series_term *same = self->draft, *end = self->draft + self->draft_count;
    while (same < end && !(same->size == size && same->is_rest == is_rest))
        same++;
    if (same == end) {
        self->draft_count++;
        *same = (series_term){size, .is_rest = is_rest};
        acb_init(same->factor);
    }
    acb_add(same->factor, same->factor, factor, is_rest ? REST_BITS : POINT_BITS);
}

/* What vanishes to the precision of a point vanishes. Any other doubtful factor is a rest. */
static void drop_zeros(series_ring *self) {
    for (size_t k = self->draft_count; k-- > 0;) {
        series_term *item = &self->draft[k];
        const bool is_tight =
            ball_radius(item->factor) < fmax(ball_lower(item->factor), 0) - TIGHT_BITS;
        item->is_rest |= !is_tight;
        if (!item->is_rest && arb_contains_zero(acb_realref(item->factor)))
            arb_zero(acb_realref(item->factor));
        if (!item->is_rest && arb_contains_zero(acb_imagref(item->factor)))
            arb_zero(acb_imagref(item->factor));
        if (acb_is_zero(item->factor)) {
            acb_clear(item->factor);
            *item = self->draft[--self->draft_count];
        }
    }
}

/* Moves the draft's largest terms from `first` on to that place, and returns where they end. */
static size_t gather_largest(series_ring *self, size_t first, bool *has_rest) {
    size_t end = first;
    for (size_t k = first; k < self->draft_count; k++) {
        const series_term item = self->draft[k];
        const int order = gauge_compare(&self->gauges, item.size, self->draft[first].size);
        if (order < 0)
            continue;
        end = order > 0 ? first : end;
        *has_rest = item.is_rest || (*has_rest && end > first);
        self->draft[k] = self->draft[end];
        self->draft[end++] = item;
    }
    return end;
}

/* The first term is one of the largest. */
static gauge lump(gauge_table *gauges, const series_term *terms, size_t count, value_axis axis,
                  acb_t ball) {
    const gauge top = count > 0 ? gauge_modulus(gauges, terms->size) : GAUGE_ONE;
    acb_zero(ball);
    for (const series_term *item = terms; item < terms + count; item++) {
        const gauge modulus = gauge_modulus(gauges, item->size);
        if (item->size == top)
            acb_add(ball, ball, item->factor, REST_BITS);
        else
            ball_add_error(ball,
                           ball_upper(item->factor) +
                               gauge_bound(gauges, gauge_quotient(gauges, modulus, top)),
                           acb_is_real(item->factor) && item->size == modulus);
    }
    if (axis != NO_AXIS)
        arb_zero(axis == REAL_AXIS ? acb_imagref(ball) : acb_realref(ball));
    return top;
}

static const transseries *settle(series_ring *self, value_axis axis, bool is_known) {
    drop_zeros(self);
    size_t kept = 0;
    for (size_t sizes = 0; kept < self->draft_count; sizes++) {
        bool has_rest = false;
        const size_t end = gather_largest(self, kept, &has_rest);
        if (has_rest || sizes == self->length || end > MOST_SERIES_TERMS)
            break;
        kept = end;
    }
    series_term rest = {.is_rest = true};
    acb_init(rest.factor);
    rest.size =
        lump(&self->gauges, self->draft + kept, self->draft_count - kept, axis, rest.factor);
    is_known &= acb_is_finite(rest.factor) && !self->gauges.overflowed && self->work < MOST_WORK &&
                !work_is_spent();
    const size_t count = is_known ? kept + !acb_is_zero(rest.factor) : 0;
    transseries *made = mp_allocate(bytes_for(count));
    *made = (transseries){self->newest, is_known, axis, count};
    for (size_t k = 0; k < self->draft_count; k++) {
        if (k < FLINT_MIN(kept, count))
            made->terms[k] = self->draft[k];
        else
            acb_clear(self->draft[k].factor);
    }
    if (count > kept)
        made->terms[kept] = rest;
    else
        acb_clear(rest.factor);
    self->draft_count = 0;
    return self->newest = made;
}

const transseries *series_unknown(series_ring *self, value_axis axis) {
    return settle(self, axis, false);
}

const transseries *series_of_term(series_ring *self, const acb_t factor, gauge size, bool is_rest) {
    draft_add(self, factor, size, is_rest);
    drop_zeros(self);
    acb_srcptr c = self->draft->factor;
    const value_axis axis = self->draft_count == 0                       ? REAL_AXIS
                            : gauge_modulus(&self->gauges, size) != size ? NO_AXIS
                            : acb_is_real(c)                             ? REAL_AXIS
                            : arb_is_zero(acb_realref(c))                ? IMAGINARY_AXIS
                                                                         : NO_AXIS;
    return settle(self, axis, true);
}

const transseries *series_of_gauge(series_ring *self, double re, double im, gauge size) {
    acb_t factor;
    acb_init(factor);
    acb_set_d_d(factor, re, im);
    const transseries *made = series_of_term(self, factor, size, false);
    acb_clear(factor);
    return made;
}

static void draft_terms(series_ring *self, const transseries *a, size_t first) {
    for (const series_term *item = a->terms + first; item < a->terms + a->count; item++)
        draft_add(self, item->factor, item->size, item->is_rest);
}

const transseries *series_add(series_ring *self, const transseries *a, const transseries *b) {
    if (series_is_zero(a) || series_is_zero(b))
        return series_is_zero(a) ? b : a;
    draft_terms(self, a, 0);
    draft_terms(self, b, 0);
    return settle(self, a->axis == b->axis ? a->axis : NO_AXIS, a->is_known && b->is_known);
}

const transseries *series_multiply(series_ring *self, const transseries *a, const transseries *b) {
    if (series_is_zero(a) || series_is_zero(b))
        return series_is_zero(a) ? a : b;
    acb_t product;
    acb_init(product);
    self->work += a->count * b->count;
    work_add(3 * (double)(a->count * b->count));
    for (const series_term *u = a->terms; u < a->terms + a->count; u++) {
        for (const series_term *v = b->terms; v < b->terms + b->count; v++) {
            const bool is_rest = u->is_rest || v->is_rest;
            acb_mul(product, u->factor, v->factor, is_rest ? REST_BITS : POINT_BITS);
            draft_add(self, product, gauge_product(&self->gauges, u->size, v->size), is_rest);
        }
    }
    acb_clear(product);
    const value_axis axis = a->axis == NO_AXIS || b->axis == NO_AXIS ? NO_AXIS
                            : a->axis == b->axis                     ? REAL_AXIS
                                                                     : IMAGINARY_AXIS;
    return settle(self, axis, a->is_known && b->is_known);
}

const transseries *series_scale(series_ring *self, double re, double im, const transseries *a) {
    return series_multiply(self, series_of_gauge(self, re, im, GAUGE_ONE), a);
}

const transseries *series_conjugate(series_ring *self, const transseries *a) {
    acb_t factor;
    acb_init(factor);
    for (const series_term *item = a->terms; item < a->terms + a->count; item++) {
        acb_conj(factor, item->factor);
        draft_add(self, factor, gauge_conjugate(&self->gauges, item->size), item->is_rest);
    }
    acb_clear(factor);
    return settle(self, a->axis, a->is_known);
}

const transseries *series_as_real(series_ring *self, const transseries *a) {
    draft_terms(self, a, 0);
    return settle(self, REAL_AXIS, a->is_known);
}

const transseries *series_real_part(series_ring *self, const transseries *a) {
    if (a->axis != NO_AXIS)
        return a->axis == REAL_AXIS ? a : settle(self, REAL_AXIS, true);
    const transseries *twice = series_add(self, a, series_conjugate(self, a));
    return series_as_real(self, series_scale(self, 0.5, 0, twice));
}

const transseries *series_tail(series_ring *self, const transseries *a, size_t first) {
    draft_terms(self, a, first);
    return settle(self, a->axis, a->is_known);
}

const transseries *series_compose(series_ring *self, acb_srcptr c, slong n, const transseries *d) {
    const transseries *sum = series_of_term(self, c + n, GAUGE_ONE, true);
    for (slong k = n - 1; k >= 0; k--)
        sum = series_add(self, series_multiply(self, sum, d),
                         series_of_term(self, c + k, GAUGE_ONE, false));
    return sum;
}

gauge series_lump(series_ring *self, const transseries *a, acb_t ball) {
    const gauge top = lump(&self->gauges, a->terms, a->count, a->axis, ball);
    if (!a->is_known)
        acb_indeterminate(ball);
    return top;
}

void series_range(series_ring *self, const transseries *a, acb_t ball) {
    const gauge top = series_lump(self, a, ball);
    if (top == GAUGE_ONE)
        return;
    const log2_size most = ball_upper(ball) + gauge_bound(&self->gauges, top);
    acb_zero(ball);
    ball_add_error(ball, most, a->axis == REAL_AXIS);
}

log2_size series_bound(series_ring *self, const transseries *a) {
    acb_t ball;
    acb_init(ball);
    series_range(self, a, ball);
    const log2_size bound = ball_upper(ball);
    acb_clear(ball);
    return bound;
}

int series_sign(series_ring *self, const transseries *a) {
    acb_t ball;
    acb_init(ball);
    series_lump(self, a, ball);
    const int sign = arb_is_positive(acb_realref(ball)) - arb_is_negative(acb_realref(ball));
    acb_clear(ball);
    return sign;
}
