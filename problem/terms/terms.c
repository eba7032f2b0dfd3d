/* The integrand is expanded into waves; the interval is cut into windows, where it stays whole, and
 * the stretches between; and on each, every amplitude is cut between its singular points and
 * rewritten beside each of them. */
#include "problem/terms/terms.h"

#include <stdlib.h>

#include "problem/points.h"
#include "problem/terms/roots.h"
#include "problem/terms/term_builder.h"
#include "problem/terms/windows.h"

/* Below two radians, waves could cancel. A literal frequency is left alone for longer, because it
 * is mostly part of an amplitude, where taking it out would double the terms. */
static const double least_radians_with_w = 2, least_radians_without = 32;

/* An amplitude with so many radians takes the survey some tenths of a second. */
static const double most_radians_in_amplitude = 2000;

typedef struct {
    term_builder builder;
    exact_points points;
    root_list roots;
    node integrand;
    log2_size length;
    bool finds_factors;
} analysis;

static double declared_at(const analysis *self, const arf_t x) {
    for (size_t k = 0; k < self->points.count; k++)
        if (points_agree(self->points.points[k].at, x))
            return self->points.points[k].power - 1;
    return 0;
}

/* An amplitude beside one end of a stretch. */
typedef struct {
    bool is_singular;
    bool is_upper;
    node point;
    singular_form form;
} end_form;

static end_form examine(const analysis *self, node amplitude, const arf_t x, int direction) {
    const vicinity near = vicinity_of(self->builder.nodes, x, direction, self->length);
    end_form found = {.is_upper = direction < 0, .point = near.point};
    found.is_singular = singular_form_of(&near, amplitude, declared_at(self, x), &found.form);
    return found;
}

static void append_parts(analysis *self, const wave *carrier, const end_form *end, const arf_t low,
                         const arf_t high, bool is_alone) {
    if (!end->is_singular)
        append_term(&self->builder, carrier, (singular_part){carrier->amplitude, NODE_ZERO},
                    NODE_ZERO, low, high, is_alone);
    for (size_t k = 0; end->is_singular && k < end->form.count; k++)
        append_term(&self->builder, carrier, end->form.parts[k], end->point, low, high,
                    is_alone && end->form.count == 1);
    self->builder.out->found |= end->is_singular ? FIND_FACTORS : FIND_NOTHING;
}

/* About halfway, with few bits. */
static void set_middle(arf_t middle, const arf_t a, const arf_t b) {
    const double shared_bits = fmax(log2_of_arf(a), log2_of_arf(b)) - log2_distance(a, b);
    arf_add(middle, a, b, 20 + (slong)fmax(shared_bits, 0), ARF_RND_NEAR);
    arf_mul_2exp_si(middle, middle, -1);
}

static bool has_unbounded_part(const analysis *self, const end_form *end, const arf_t x) {
    const vicinity near = vicinity_of(self->builder.nodes, x, end->is_upper ? 1 : -1, self->length);
    const log2_size depths[] = {floor(self->length) - 60, floor(self->length) - 120};
    bool grows = false;
    for (size_t k = 0; k < end->form.count && !grows; k++) {
        log2_size sizes[2] = {0, 0};
        if (step_of(near.nodes, end->form.parts[k].amplitude)->varies)
            sizes_near(&near, end->form.parts[k].amplitude, 2, depths, sizes);
        grows = sizes[1] > sizes[0] + 0.5;
    }
    return grows;
}

/* Elsewhere the parts may have poles that the whole has not, as (sqrt(x) - 1) / (x - 1) shows. They
 * stop halfway to the nearest one. */
static void append_form(analysis *self, const wave *carrier, const end_form *end, const arf_t low,
                        const arf_t high, bool is_alone) {
    const bool may_cancel =
        end->is_singular && (end->form.count > 1 || end->form.parts[0].logs > 0);
    arf_srcptr tip = end->is_upper ? high : low, pole = NULL;
    for (size_t k = 0; may_cancel && !pole && k < self->roots.count; k++) {
        arf_srcptr x = &self->roots.at[end->is_upper ? self->roots.count - 1 - k : k];
        if (arf_cmp(low, x) <= 0 && arf_cmp(x, high) <= 0 && !arf_equal(x, tip) &&
            has_unbounded_part(self, end, x))
            pole = x;
    }
    if (!pole) {
        append_parts(self, carrier, end, low, high, is_alone);
        return;
    }
    const end_form none = {false};
    arf_t middle;
    arf_init(middle);
    set_middle(middle, tip, pole);
    append_parts(self, carrier, end->is_upper ? &none : end, low, middle, is_alone);
    append_parts(self, carrier, end->is_upper ? end : &none, middle, high, is_alone);
    arf_clear(middle);
}

/* With two singular ends, each takes half. */
static void append_between(analysis *self, const wave *carrier, const end_form ends[2],
                           const arf_t low, const arf_t high, bool is_alone) {
    if (!ends[0].is_singular || !ends[1].is_singular) {
        append_form(self, carrier, &ends[ends[1].is_singular], low, high, is_alone);
        return;
    }
    arf_t middle;
    arf_init(middle);
    set_middle(middle, low, high);
    append_form(self, carrier, &ends[0], low, middle, is_alone);
    append_form(self, carrier, &ends[1], middle, high, is_alone);
    arf_clear(middle);
}

static void append_wave(analysis *self, const wave *carrier, const arf_t low, const arf_t high,
                        bool is_alone) {
    end_form ends[2] = {{false}, {false}};
    arf_srcptr start = low;
    for (size_t k = 0; self->finds_factors && k < self->roots.count; k++) {
        arf_srcptr x = &self->roots.at[k];
        const int from_low = arf_cmp(x, low), from_high = arf_cmp(x, high);
        if (from_low < 0 || from_high > 0)
            continue;
        const end_form above =
            from_high < 0 ? examine(self, carrier->amplitude, x, 1) : (end_form){false};
        ends[1] = from_low > 0 ? examine(self, carrier->amplitude, x, -1) : (end_form){false};
        if (from_high == 0 || !(above.is_singular || ends[1].is_singular))
            continue;
        if (from_low > 0)
            append_between(self, carrier, ends, start, x, is_alone);
        start = x;
        ends[0] = above;
        ends[1].is_singular = false;
    }
    append_between(self, carrier, ends, start, high, is_alone);
}

static void append_waves(analysis *self, const wave_sum *waves, const arf_t low, const arf_t high) {
    for (size_t k = 0; k < waves->count && arf_cmp(low, high) < 0; k++)
        append_wave(self, &waves->items[k], low, high, waves->count == 1);
}

/* Sets `end` to where root k's window ends on one side. False if it has none. */
static bool find_window(const analysis *self, const wave_sum *waves, size_t k, int direction,
                        arf_t end) {
    arf_srcptr x = &self->roots.at[k];
    arf_set(end, x);
    if (direction > 0 ? k + 1 == self->roots.count : k == 0)
        return false;
    const vicinity near = vicinity_of(self->builder.nodes, x, direction, self->length);
    const double width =
        window_width(&near, waves, exp2(floor(log2_distance(x, x + direction)) - 2));
    const double rounded = arf_get_d(x, ARF_RND_NEAR);
    if (!(width > 0x1p-51 * fabs(rounded)))
        return false;
    arf_set_d(end, rounded + direction * width);
    return true;
}

static void append_all(analysis *self, const wave_sum *waves) {
    arf_t start, below, above;
    arf_init(start);
    arf_init(below);
    arf_init(above);
    arf_set(start, self->points.low);
    for (size_t k = 0; k < self->roots.count; k++) {
        const bool has_below = find_window(self, waves, k, -1, below);
        if (!find_window(self, waves, k, 1, above) && !has_below)
            continue;
        append_waves(self, waves, start, below);
        append_wave(self, &(const wave){self->integrand}, below, above, true);
        arf_set(start, above);
    }
    append_waves(self, waves, start, self->points.high);
    arf_clear(start);
    arf_clear(below);
    arf_clear(above);
}

static wave_search search_on(algebra *nodes, const integral *typed) {
    return (wave_search){nodes, typed->from.value, typed->to.value, least_radians_with_w,
                         least_radians_without};
}

/* False if there are too many waves, and they are too fast to be left in the amplitude. */
static bool analyse(term_list *out, algebra *nodes, const integral *typed, term_search wanted,
                    wave_sum *waves) {
    analysis self = {.integrand = node_import(nodes, typed->f),
                     .finds_factors = (wanted & FIND_FACTORS) && has_branch_point(typed->f)};
    wave_search search = search_on(nodes, typed);
    if ((wanted & FIND_WAVES) && typed->is_whole)
        waves_of(&search, self.integrand, waves);
    out->radians = search.most_radians;
    if (waves->too_many && out->radians > most_radians_in_amplitude)
        return false;
    if (waves->count == 0 || waves->too_many) {
        waves->count = 1;
        waves->items[0] = (wave){self.integrand};
    }
    out->found =
        waves->count > 1 || waves->items[0].amplitude != self.integrand ? FIND_WAVES : FIND_NOTHING;
    if (!out->found && !self.finds_factors)
        return true;
    exact_points_init(&self.points, typed);
    self.builder = (term_builder){nodes, typed, self.points.reversed, out};
    self.length = log2_distance(self.points.low, self.points.high);
    if (self.length > -1000) {
        roots_find(&self.roots, nodes, self.integrand, self.points.low, self.points.high);
        append_all(&self, waves);
        roots_clear(&self.roots);
    }
    exact_points_clear(&self.points);
    return true;
}

static bool holds_for_every_w(const term_list *list, const integral *typed) {
    bool uses_w = formula_uses_w(typed->from.exact) || formula_uses_w(typed->to.exact);
    for (const term *item = list->items; item < list->items + list->count; item++) {
        uses_w |= formula_uses_w(item->typed.f) || formula_uses_w(item->typed.g) ||
                  formula_uses_w(item->offset.exact);
        for (size_t k = 0; k < item->typed.factor_count; k++)
            uses_w |= item->typed.factors[k].alpha.exact &&
                      formula_uses_w(item->typed.factors[k].alpha.exact);
    }
    return !uses_w;
}

bool terms_find(term_list *out, const integral *typed, term_search wanted, formula_error *error) {
    *out = (term_list){0};
    const bool searches = ((wanted & FIND_WAVES) && typed->is_whole) ||
                          ((wanted & FIND_FACTORS) && has_branch_point(typed->f));
    algebra nodes = {0};
    wave_sum *waves = searches ? calloc(1, sizeof *waves) : NULL;
    const bool fits = !waves || !algebra_init(&nodes) || analyse(out, &nodes, typed, wanted, waves);
    free(waves);
    algebra_clear(&nodes);
    if (!fits || nodes.overflowed || !out->found || out->count == 0) {
        const bool had_factors = out->found & FIND_FACTORS;
        terms_clear(out);
        if (fits && had_factors)
            return terms_find(out, typed, wanted & FIND_WAVES, error);
        if (!fits || !append_unsplit(out, typed)) {
            terms_clear(out);
            return formula_fail(error, typed->f->text, 0,
                                fits ? "out of memory"
                                     : "this expands into more than 64 waves, or 20,000 steps: "
                                       "integrate it in pieces");
        }
    }
    out->for_every_w = holds_for_every_w(out, typed);
    return true;
}

void terms_clear(term_list *self) {
    for (size_t k = 0; k < self->count; k++) {
        term *item = &self->items[k];
        integral_clear(&item->typed);
        formula_free(item->multiple.exact);
        formula_free(item->offset.exact);
    }
    free(self->items);
    *self = (term_list){0};
}

static oq_split sum_of(double a, double b, double low) {
    const double sum = a + b, taken = sum - a;
    low += (a - (sum - taken)) + (b - taken);
    return (oq_split){sum + low, low - ((sum + low) - sum)};
}

oq_split term_frequency(const term *self, oq_split w) {
    const constant *p = &self->multiple, *q = &self->offset;
    if (p->value == 1 && p->low == 0 && q->value == 0)
        return w;
    const double product = p->value * w.high;
    return sum_of(product, q->value,
                  fma(p->value, w.high, -product) + (p->value * w.low + p->low * w.high) + q->low);
}

bool terms_next_search(const term_list *first, bool any_cost, size_t *attempt, term_search *next) {
    static const term_search plainer[] = {FIND_FACTORS, FIND_WAVES, FIND_NOTHING};
    while (*attempt < sizeof plainer / sizeof *plainer) {
        *next = plainer[(*attempt)++];
        const bool is_slow = (first->found & FIND_WAVES) && !(*next & FIND_WAVES) &&
                             first->radians > most_radians_in_amplitude;
        if (*next != first->found && (*next & first->found) == *next && (any_cost || !is_slow))
            return true;
    }
    return false;
}

bool amplitude_repeats_phase(const integral *typed, double w) {
    algebra nodes = {0};
    wave_sum *waves = calloc(1, sizeof *waves);
    bool repeats = false;
    if (waves && algebra_init(&nodes)) {
        wave_search search = search_on(&nodes, typed);
        search.least_without = 0;
        waves_of(&search, node_import(&nodes, typed->f), waves);
        const node given = node_scale(&nodes, w, node_import(&nodes, typed->g));
        const double radians = radians_of(&search, given);
        for (const wave *item = waves->items; item < waves->items + waves->count; item++) {
            const node phase = linear_form_node(&nodes, &item->phase);
            repeats |=
                fmin(radians_of(&search, node_add(&nodes, phase, given)),
                     radians_of(&search, node_subtract(&nodes, phase, given))) < 1e-9 * radians;
        }
    }
    algebra_clear(&nodes);
    free(waves);
    return repeats && !nodes.overflowed;
}
