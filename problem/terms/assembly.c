/* An integrand is expanded into waves. Its stretch is cut into windows, where it stays whole, and
 * the parts between. On each, every amplitude is cut between its singular points and rewritten
 * beside each of them. */
#include "problem/terms/steps.h"

#include <stdlib.h>

#include "problem/terms/wave_algebra.h"

/* Along a tail, a sine that takes this many times longer to turn than the stretch has features
 * would cancel. */
static const double slow_start = 64;

typedef struct {
    term_builder builder;
    root_list roots;
    node integrand;
    log2_size length;
    bool finds_factors;
} analysis;

static double declared_at(const analysis *self, const arf_t x) {
    const exact_points *given = self->builder.given;
    for (size_t k = 0; k < given->count; k++)
        if (points_agree(given->points[k].at, x))
            return given->points[k].power - 1;
    return 0;
}

/* An amplitude beside one end of a stretch. */
typedef struct {
    bool is_singular;
    bool is_upper;
    end_map map;
    node point;
    singular_form form;
} end_form;

static bool has_unbounded_part(const analysis *self, const end_form *end, const arf_t x,
                               int direction) {
    const vicinity near = vicinity_of(self->builder.nodes, x, direction);
    const log2_size log_t[] = {floor(self->length) - 60, floor(self->length) - 120};
    bool grows = false;
    for (size_t k = 0; k < end->form.count && !grows; k++) {
        log2_size sizes[2] = {0, 0};
        if (step_of(near.nodes, end->form.parts[k].amplitude)->varies)
            sizes_near(&near, end->form.parts[k].amplitude, 2, log_t, sizes);
        grows = sizes[1] > sizes[0] + 0.5;
    }
    return grows;
}

static end_form examine(const analysis *self, const wave *carrier, const arf_t x, int direction) {
    if (!self->finds_factors || arf_is_inf(x))
        return (end_form){false};
    const vicinity near = vicinity_of(self->builder.nodes, x, direction);
    end_form found = {.is_upper = direction < 0, .point = near.point};
    found.is_singular =
        singular_form_of(&near, carrier->amplitude, declared_at(self, x), &found.form);
    bool is_mild = found.is_singular; /* then no change of variable need be looked for */
    for (size_t k = 0; k < found.form.count && is_mild; k++)
        is_mild = node_value(near.nodes, found.form.parts[k].alpha) >= -0.75;
    is_mild = is_mild && !has_unbounded_part(self, &found, x, direction);
    found.map = is_mild ? NO_MAP : map_for(&self->builder, carrier, &near);
    found.is_singular |= found.map != NO_MAP;
    return found;
}

static void append_parts(analysis *self, const wave *carrier, const end_form *end, const arf_t low,
                         const arf_t high) {
    if (!end->is_singular)
        append_term(&self->builder, carrier, (singular_part){carrier->amplitude, NODE_ZERO},
                    NODE_ZERO, low, high);
    for (size_t k = 0; end->is_singular && k < end->form.count; k++)
        append_term(&self->builder, carrier, end->form.parts[k], end->point, low, high);
    self->builder.out->found |= end->is_singular ? FIND_FACTORS : FIND_NOTHING;
}

/* About halfway, with few bits; a little aside where a pole might lie just there. */
static void set_middle(const analysis *self, arf_t middle, const arf_t a, const arf_t b) {
    const double shared_bits = fmax(log2_of_arf(a), log2_of_arf(b)) - log2_distance(a, b);
    arf_sub(middle, b, a, 20, ARF_RND_NEAR);
    arf_mul_ui(middle, middle, self->builder.extra_count > 0 ? 111 : 128, 20, ARF_RND_NEAR);
    arf_mul_2exp_si(middle, middle, -8);
    arf_add(middle, middle, a, 20 + (slong)fmax(shared_bits, 0), ARF_RND_NEAR);
}

static void append_slow_end(analysis *self, const wave *carrier, bool is_upper, const arf_t low,
                            const arf_t high) {
    const vicinity near =
        vicinity_of(self->builder.nodes, is_upper ? high : low, is_upper ? -1 : 1);
    arf_t cut;
    arf_init(cut);
    append_mapped_end(&self->builder, carrier, &near, TO_LOGARITHM, log2_distance(low, high), cut);
    append_parts(self, carrier, &(const end_form){false}, is_upper ? low : cut,
                 is_upper ? cut : high);
    arf_clear(cut);
}

/* Elsewhere the parts may have poles that the whole has not, as (sqrt(x) - 1) / (x - 1) shows. They
 * stop halfway to the nearest one. Nor do several go on to infinity, where they may cancel as in
 * log(1 + x^2) - 2 log(x). */
static void append_form(analysis *self, const wave *carrier, const end_form *end, const arf_t low,
                        const arf_t high) {
    if (end->is_singular && end->map != NO_MAP) {
        append_slow_end(self, carrier, end->is_upper, low, high);
        return;
    }
    const bool may_cancel =
        end->is_singular && (end->form.count > 1 || end->form.parts[0].logs > 0);
    arf_srcptr tip = end->is_upper ? high : low, pole = NULL;
    for (size_t k = 0; may_cancel && !pole && k < self->roots.count; k++) {
        arf_srcptr x = &self->roots.at[end->is_upper ? self->roots.count - 1 - k : k];
        if (arf_cmp(low, x) <= 0 && arf_cmp(x, high) <= 0 && !arf_equal(x, tip) && !arf_is_inf(x) &&
            has_unbounded_part(self, end, x, end->is_upper ? 1 : -1))
            pole = x;
    }
    const bool stops_short =
        end->is_singular && end->form.count > 1 && arf_is_inf(end->is_upper ? low : high);
    if (!pole && !stops_short) {
        append_parts(self, carrier, end, low, high);
        return;
    }
    const end_form none = {false};
    arf_t middle;
    arf_init(middle);
    if (!pole) {
        arf_set_si_2exp_si(middle, end->is_upper ? -1 : 1, 1 + (slong)fmax(log2_of_arf(tip), 0));
        arf_add(middle, middle, tip, ARF_PREC_EXACT, ARF_RND_NEAR);
    }
    set_middle(self, middle, tip, pole ? pole : middle);
    append_parts(self, carrier, end->is_upper ? &none : end, low, middle);
    append_parts(self, carrier, end->is_upper ? end : &none, middle, high);
    arf_clear(middle);
}

/* With two singular ends, each takes half. */
static void append_between(analysis *self, const wave *carrier, const end_form ends[2],
                           const arf_t low, const arf_t high) {
    if (!ends[0].is_singular || !ends[1].is_singular) {
        append_form(self, carrier, &ends[ends[1].is_singular], low, high);
        return;
    }
    arf_t middle;
    arf_init(middle);
    set_middle(self, middle, low, high);
    append_form(self, carrier, &ends[0], low, middle);
    append_form(self, carrier, &ends[1], middle, high);
    arf_clear(middle);
}

/* A point at which the phase has no bound must be a limit, to be taken as a tail. */
static bool is_tail(const analysis *self, const wave *carrier, const arf_t x) {
    const vicinity near = vicinity_of(self->builder.nodes, x, 1);
    return carrier->phase.count > 0 &&
           is_unbounded_at(&near, linear_form_node(near.nodes, &carrier->phase));
}

static void append_by_factors(analysis *self, const wave *carrier, const arf_t low,
                              const arf_t high) {
    end_form ends[2] = {{false}, {false}};
    arf_srcptr start = low;
    for (size_t k = 0; k < self->roots.count; k++) {
        arf_srcptr x = &self->roots.at[k];
        const int from_low = arf_cmp(x, low), from_high = arf_cmp(x, high);
        if (from_low < 0 || from_high > 0)
            continue;
        const end_form above = from_high < 0 ? examine(self, carrier, x, 1) : (end_form){false};
        ends[1] = from_low > 0 ? examine(self, carrier, x, -1) : (end_form){false};
        if (from_high == 0 ||
            !(above.is_singular || ends[1].is_singular || is_tail(self, carrier, x)))
            continue;
        if (from_low > 0)
            append_between(self, carrier, ends, start, x);
        start = x;
        ends[0] = above;
        ends[1].is_singular = false;
    }
    append_between(self, carrier, ends, start, high);
}

static void append_wave(analysis *self, const wave *carrier, const arf_t low, const arf_t high) {
    log2_size beyond = -INFINITY;
    for (size_t k = 0; k < self->roots.count; k++)
        if (!arf_is_inf(&self->roots.at[k]))
            beyond = fmax(beyond, log2_of_arf(&self->roots.at[k]) + 1);
    arf_t ends[2];
    for (size_t side = 0; side < 2; side++) {
        arf_srcptr other = side ? low : high;
        arf_init(ends[side]);
        arf_set(ends[side], side ? high : low);
        const vicinity far = vicinity_of(self->builder.nodes, side ? high : low, side ? -1 : 1);
        const end_map map = arf_is_inf(far.at) ? map_for(&self->builder, carrier, &far) : NO_MAP;
        if (map != NO_MAP)
            append_mapped_end(&self->builder, carrier, &far, map,
                              -(arf_is_inf(other) ? beyond : fmax(beyond, log2_of_arf(other) + 1)),
                              ends[side]);
    }
    append_by_factors(self, carrier, ends[0], ends[1]);
    arf_clear(ends[0]);
    arf_clear(ends[1]);
}

static void append_waves(analysis *self, const wave_sum *waves, const arf_t low, const arf_t high) {
    for (size_t k = 0; k < waves->count && arf_cmp(low, high) < 0; k++)
        append_wave(self, &waves->items[k], low, high);
}

static double window_towards_infinity(const vicinity *near, const wave_sum *waves) {
    const double scale = exp2(floor(fmax(log2_of_arf(near->at), 0))), widest = 0x1p900;
    const bool may_cancel = waves->count > 1 || waves->items[0].kernel == OQ_SIN;
    const double slow = may_cancel ? slow_width(near, waves, widest) : 0;
    return slow > slow_start * scale && slow < widest ? slow : window_width(near, waves, scale / 4);
}

/* Sets `end` to where root k's window ends on one side. False if it has none. */
static bool find_window(const analysis *self, const wave_sum *waves, size_t k, int direction,
                        arf_t end) {
    arf_srcptr x = &self->roots.at[k];
    arf_set(end, x);
    if (arf_is_inf(x) || (direction > 0 ? k + 1 == self->roots.count : k == 0))
        return false;
    const vicinity near = vicinity_of(self->builder.nodes, x, direction);
    const double width =
        arf_is_inf(x + direction)
            ? window_towards_infinity(&near, waves)
            : window_width(&near, waves, exp2(floor(log2_distance(x, x + direction)) - 2));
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
    arf_set(start, self->roots.at);
    for (size_t k = 0; k < self->roots.count; k++) {
        const bool has_below = find_window(self, waves, k, -1, below);
        if (!find_window(self, waves, k, 1, above) && !has_below)
            continue;
        append_waves(self, waves, start, below);
        append_wave(self, &(const wave){self->integrand}, below, above);
        arf_set(start, above);
    }
    append_waves(self, waves, start, &self->roots.at[self->roots.count - 1]);
    arf_clear(start);
    arf_clear(below);
    arf_clear(above);
}

static void analysis_init(analysis *self, const term_builder *builder, node integrand,
                          const arf_t low, const arf_t high) {
    const log2_size length = log2_distance(low, high);
    *self = (analysis){*builder, .integrand = integrand, .length = length < INFINITY ? length : 0};
    formula *extracted = node_formula(builder->nodes, integrand);
    self->finds_factors =
        (builder->wanted & FIND_FACTORS) && extracted && has_branch_point(extracted);
    formula_free(extracted);
    roots_find(&self->roots, builder->nodes, integrand, low, high);
}

/* False, and nothing is done, unless the waves end before an infinite limit. */
static bool split_where_waves_end(const analysis *self, const wave_search *search,
                                  const wave_sum *waves, const arf_t low, const arf_t high) {
    double end = NAN;
    for (size_t side = 0; side < 2 && isnan(end); side++) {
        const vicinity far = vicinity_of(search->nodes, side ? high : low, side ? -1 : 1);
        end = arf_is_inf(far.at) ? where_waves_end(search, &far, waves) : NAN;
    }
    if (isnan(end))
        return false;
    arf_t cut;
    arf_init(cut);
    arf_set_d(cut, end);
    append_waves_of(&self->builder, self->integrand, low, cut);
    append_waves_of(&self->builder, self->integrand, cut, high);
    arf_clear(cut);
    return true;
}

void append_waves_of(const term_builder *builder, node integrand, const arf_t low,
                     const arf_t high) {
    wave_sum *waves = calloc(1, sizeof *waves);
    builder->nodes->overflowed |= !waves || work_is_spent();
    if (builder->nodes->overflowed || arf_cmp(low, high) >= 0) {
        free(waves);
        return;
    }
    analysis self;
    analysis_init(&self, builder, integrand, low, high);
    wave_search search = search_between(builder->nodes, low, high);
    search.roots = &self.roots;
    if ((builder->wanted & FIND_WAVES) && builder->typed->is_whole)
        waves_of(&search, integrand, waves);
    term_list *out = builder->out;
    out->radians = fmax(out->radians, search.most_radians);
    out->has_too_many_waves |= waves->too_many;
    if (waves->count == 0 || waves->too_many) {
        waves->count = 1;
        waves->items[0] = (wave){integrand};
    }
    out->found |=
        waves->count > 1 || waves->items[0].amplitude != integrand ? FIND_WAVES : FIND_NOTHING;
    if (builder->nodes->is_for_sweep && waves->count == 1 && waves->items[0].kernel == OQ_SIN)
        append_kernel(builder, waves->items, low, high); /* a window would hold for one w only */
    else if (!split_where_waves_end(&self, &search, waves, low, high))
        append_all(&self, waves);
    roots_clear(&self.roots);
    free(waves);
}

void append_one_wave(const term_builder *builder, const wave *carrier, const arf_t low,
                     const arf_t high) {
    analysis self;
    analysis_init(&self, builder, carrier->amplitude, low, high);
    append_wave(&self, carrier, low, high);
    roots_clear(&self.roots);
}
