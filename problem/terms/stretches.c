#include "problem/terms/steps.h"

#include <float.h>
#include <stdlib.h>

#include "problem/terms/poles.h"
#include "problem/terms/rewrite.h"
#include "problem/terms/special_call.h"

/* A kernel's zero may make up for at most this power in the amplitude. */
static const double most_absorbed = 3;

static bool looks_for(const term_builder *self, term_search wanted) {
    return (self->wanted & wanted) && (wanted == FIND_FACTORS || self->typed->is_whole);
}

static bool has_special_call(algebra *nodes, node integrand) {
    bool *used = nodes_under(nodes, integrand), found = false;
    special_call call;
    for (node k = 0; used && k <= integrand && !found; k++)
        found = used[k] && special_call_at(nodes, k, &call);
    free(used);
    return found;
}

static bool divides_by_call(algebra *nodes, node integrand) {
    bool *used = nodes_under(nodes, integrand), found = false;
    for (node k = 0; used && k <= integrand && !found; k++) {
        const step now = *step_of(nodes, k);
        if (used[k] &&
            (now.op == OP_DIVIDE || (now.op == OP_POWER && node_value(nodes, now.right) < 0)))
            found = has_special_call(nodes, now.op == OP_DIVIDE ? now.right : now.left);
    }
    free(used);
    return found;
}

static void split_calls_apart(const term_builder *self, node integrand, const arf_t low,
                              const arf_t high) {
    if (!has_special_call(self->nodes, integrand)) {
        append_waves_of(self, integrand, low, high);
        return;
    }
    root_list roots, cuts;
    roots_find(&roots, self->nodes, integrand, low, high);
    wave_search whole = search_between(self->nodes, low, high);
    whole.roots = &roots;
    const call_plan plan = {&whole, looks_for(self, FIND_WAVES), looks_for(self, FIND_FACTORS),
                            divides_by_call(self->nodes, integrand) ? CALL_FAR_IN_DIVISOR
                                                                    : CALL_FAR};
    cut_at_call_edges(&cuts, &plan, integrand, low, high);
    for (arf_srcptr x = cuts.at; x + 1 < cuts.at + cuts.count; x++) {
        const wave_search region = search_between(self->nodes, x, x + 1);
        append_waves_of(self, with_calls_apart(&plan, &region, integrand), x, x + 1);
    }
    roots_clear(&cuts);
    roots_clear(&roots);
}

/* As in J_1(w x) / x: the library gets the pole as a power, and the survey an f without it. */
static void absorb_pole(term_builder *self, wave *kernel, const vicinity *near) {
    const double whole = floor(-law_near(near, kernel->amplitude).power);
    const bool is_first_kind = kernel->kernel == OQ_BESSEL_J || kernel->kernel == OQ_SPHERICAL_J;
    /* The library looks for a sine's zero in doubles. */
    const bool is_sine = kernel->kernel == OQ_SIN && arf_bits(near->at) <= DBL_MANT_DIG;
    if (!(whole >= 1 && whole <= (is_first_kind ? most_absorbed : is_sine ? 1 : 0)))
        return;
    double order;
    const node stripped = without_zero(near, kernel->amplitude, &order);
    kernel->amplitude = node_multiply(
        self->nodes, stripped,
        node_power(self->nodes, near->distance, node_number(self->nodes, order + whole)));
    add_extra_factor(self, (extra_factor){FACTOR_OF_KERNEL, near->point, -whole});
}

/* A term ends at each zero of the argument, so that the library has it exactly. */
void append_kernel(const term_builder *self, const wave *kernel, const arf_t low,
                   const arf_t high) {
    algebra *nodes = self->nodes;
    const node z = linear_form_node(nodes, &kernel->phase);
    root_list roots;
    roots_find(&roots, nodes, node_divide(nodes, NODE_ONE, z), low, high);
    term_builder own = *self;
    wave part = *kernel;
    arf_srcptr start = roots.at, last = roots.at + roots.count - 1;
    for (arf_srcptr x = roots.at; x <= last; x++) {
        const vicinity below = vicinity_of(nodes, x, -1), above = vicinity_of(nodes, x, 1);
        const bool is_zero = !arf_is_inf(x) && law_near(x == last ? &below : &above, z).power > 0;
        if (x > start && (is_zero || x == last)) {
            if (is_zero)
                absorb_pole(&own, &part, &below);
            append_one_wave(&own, &part, start, x);
            own = *self;
            part = *kernel;
            start = x;
        }
        if (is_zero && x < last)
            absorb_pole(&own, &part, &above);
    }
    roots_clear(&roots);
}

static void split_by_kernels(const term_builder *self, node integrand, const arf_t low,
                             const arf_t high) {
    const wave_search search = search_between(self->nodes, low, high);
    kernel_sum kernels;
    if (!looks_for(self, FIND_KERNELS) || !kernels_of(&search, integrand, &kernels)) {
        split_calls_apart(self, integrand, low, high);
        return;
    }
    self->out->found |= FIND_KERNELS;
    for (size_t k = 0; k < kernels.count; k++)
        append_kernel(self, &kernels.items[k], low, high);
    if (kernels.rest != NODE_ZERO)
        split_calls_apart(self, kernels.rest, low, high);
}

/* If the integrand branches at `end`, this takes up to half of the stretch, and moves `end` in. */
static void split_off_branch_point(const term_builder *self, node integrand, arf_t end,
                                   const arf_t other) {
    const vicinity near = vicinity_of(self->nodes, end, arf_cmp(other, end) > 0 ? 1 : -1);
    if (arf_is_inf(end) || !branches_at(&near, integrand))
        return;
    term_builder own = *self;
    const node substituted = in_root_of_distance(&near, integrand, &own.change);
    const log2_size room =
        arf_is_inf(other) ? fmax(log2_of_arf(end), 0) : log2_distance(end, other) - 1;
    arf_t zero, top;
    arf_init(zero);
    arf_init(top);
    arf_set_si_2exp_si(top, 1, (slong)floor(room / 2));
    split_stretch(&own, substituted, zero, top);
    arf_mul(top, top, top, ARF_PREC_EXACT, ARF_RND_NEAR);
    (near.direction > 0 ? arf_add : arf_sub)(end, end, top, ARF_PREC_EXACT, ARF_RND_NEAR);
    self->out->found |= FIND_FACTORS;
    arf_clear(zero);
    arf_clear(top);
}

/* The survey could follow a branch point down by itself, but special functions make that dear. */
static void split_by_branch_points(const term_builder *self, node integrand, const arf_t low,
                                   const arf_t high) {
    arf_t ends[2];
    arf_init(ends[0]);
    arf_init(ends[1]);
    arf_set(ends[0], low);
    arf_set(ends[1], high);
    if (looks_for(self, FIND_FACTORS) && looks_for(self, FIND_WAVES) &&
        self->change.kind == UNCHANGED && self->extra_count == 0 &&
        has_special_call(self->nodes, integrand)) {
        split_off_branch_point(self, integrand, ends[0], high);
        split_off_branch_point(self, integrand, ends[1], low);
    }
    split_by_kernels(self, integrand, ends[0], ends[1]);
    arf_clear(ends[0]);
    arf_clear(ends[1]);
}

/* Neighbours that come out alike stay together. */
static void split_by_exponents(const term_builder *self, node integrand, const arf_t low,
                               const arf_t high) {
    root_list cuts;
    if (!looks_for(self, FIND_FACTORS) ||
        !exponents_may_cancel(self->nodes, integrand, low, high)) {
        split_by_branch_points(self, integrand, low, high);
        return;
    }
    cut_at_large_exponents(&cuts, self->nodes, integrand, low, high);
    node form = integrand;
    arf_srcptr start = cuts.at, last = cuts.at + cuts.count - 1;
    for (arf_srcptr x = cuts.at; x < last; x++) {
        const wave_search region = search_between(self->nodes, x, x + 1);
        const node next = with_exponents_gathered(&region, integrand);
        if (next != form && x > start)
            split_by_branch_points(self, form, start, x);
        start = next != form ? x : start;
        form = next;
        self->out->found |= form != integrand ? FIND_FACTORS : FIND_NOTHING;
    }
    split_by_branch_points(self, form, start, last);
    roots_clear(&cuts);
}

static void split_by_radicands(const term_builder *self, node integrand, const arf_t low,
                               const arf_t high) {
    if (!looks_for(self, FIND_WAVES)) {
        split_by_exponents(self, integrand, low, high);
        return;
    }
    root_list cuts;
    cut_at_radicands(&cuts, self->nodes, integrand, low, high);
    for (arf_srcptr x = cuts.at; x + 1 < cuts.at + cuts.count; x++) {
        const wave_search region = search_between(self->nodes, x, x + 1);
        split_by_exponents(self, with_real_roots(&region, integrand), x, x + 1);
    }
    roots_clear(&cuts);
}

/* False, and nothing is done, unless every pole is simple. */
static bool split_with_pole_factors(const term_builder *self, node integrand,
                                    const root_list *poles) {
    term_builder own = *self;
    arf_srcptr last = poles->at + poles->count - 1;
    for (arf_srcptr pole = poles->at + 1; pole < last; pole++) {
        integrand = without_simple_pole(self->nodes, integrand, pole);
        if (integrand == NODE_ZERO)
            return false;
        add_extra_factor(&own, (extra_factor){FACTOR_POLE, node_point(self->nodes, pole)});
    }
    self->out->found |= FIND_KERNELS;
    split_by_radicands(&own, integrand, poles->at, last);
    return true;
}

/* A quarter of the way to the next point at which anything happens. */
static double room_about(algebra *nodes, node integrand, const arf_t pole, const arf_t low,
                         const arf_t high) {
    root_list roots;
    roots_find_closely(&roots, nodes, integrand, low, high);
    log2_size room = fmax(log2_of_arf(pole), 0) + 2;
    for (arf_srcptr x = roots.at; x < roots.at + roots.count; x++)
        room = points_agree(x, pole) ? room : fmin(room, log2_distance(x, pole));
    roots_clear(&roots);
    return exp2(floor(room) - 2);
}

/* Within a few radians of a pole c, F(x) + F(2 c - x) is integrated over one side. */
static void split_with_folds(const term_builder *self, node integrand, const root_list *poles) {
    algebra *nodes = self->nodes;
    arf_srcptr last = poles->at + poles->count - 1;
    arf_t start, edge;
    arf_init(start);
    arf_init(edge);
    arf_set(start, poles->at);
    for (arf_srcptr pole = poles->at + 1; pole < last; pole++) {
        const double radius = quiet_radius(nodes, integrand, pole,
                                           room_about(nodes, integrand, pole, pole - 1, pole + 1));
        arf_set_d(edge, -radius);
        arf_add(edge, edge, pole, ARF_PREC_EXACT, ARF_RND_NEAR);
        split_by_radicands(self, integrand, start, edge);
        arf_set_d(start, radius);
        arf_add(start, start, pole, ARF_PREC_EXACT, ARF_RND_NEAR);
        term_builder own = *self;
        own.wanted &= FIND_FACTORS;
        own.change = (variable_change){FOLDED, mirror_about(nodes, pole)};
        node added;
        split_calls_apart(&own, folded_about(nodes, integrand, pole, radius, &added), pole, start);
        if (added != NODE_ZERO)
            split_calls_apart(&own, node_scale(nodes, -1, added), pole, start);
        self->out->found |= FOUND_FOLDS;
    }
    split_by_radicands(self, integrand, start, last);
    arf_clear(start);
    arf_clear(edge);
}

void split_stretch(const term_builder *self, node integrand, const arf_t low, const arf_t high) {
    if (!self->typed->is_principal || self->change.kind != UNCHANGED) {
        split_by_radicands(self, integrand, low, high);
        return;
    }
    root_list poles;
    poles_find(&poles, self->nodes, integrand, low, high);
    if (poles.is_full) /* the survey will stop at the first */
        split_by_radicands(self, integrand, low, high);
    else if (poles.count <= 2 || !looks_for(self, FIND_KERNELS) ||
             !split_with_pole_factors(self, integrand, &poles))
        split_with_folds(self, integrand, &poles);
    roots_clear(&poles);
}
