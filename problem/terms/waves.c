/* Every rewriting here is an identity. Samples only choose which phases are worth taking out. */
#include "problem/terms/waves.h"

#include <stdlib.h>

#include "problem/integral.h"
#include "problem/terms/order.h"
#include "problem/terms/wave_algebra.h"

enum { PROBES = 24 };

/* Below two radians, waves could cancel. A literal frequency is left alone for longer, because it
 * is mostly part of an amplitude, where taking it out would double the terms. */
static const double least_radians_with_w = 2, least_radians_without = 32;

wave_search search_between(algebra *nodes, const arf_t low, const arf_t high) {
    return (wave_search){nodes, arf_get_d(low, ARF_RND_NEAR), arf_get_d(high, ARF_RND_NEAR),
                         least_radians_with_w, least_radians_without};
}

static bool grows_at(const wave_search *self, node phase, double end) {
    arf_t x;
    arf_init(x);
    arf_set_d(x, end);
    const vicinity far = vicinity_of(self->nodes, x, end > 0 ? -1 : 1);
    const bool grows = isinf(end) && grows_like_a_power(law_near(&far, phase));
    arf_clear(x);
    return grows;
}

bool grows_at_infinite_ends(const wave_search *self, node phase) {
    return (isfinite(self->low) || grows_at(self, phase, self->low)) &&
           (isfinite(self->high) || grows_at(self, phase, self->high));
}

bool grows_at_an_end(const wave_search *self, node phase) {
    bool grows = grows_at(self, phase, self->low) || grows_at(self, phase, self->high);
    for (size_t k = 0; self->roots && k < self->roots->count && !grows; k++) {
        const vicinity near = vicinity_of(self->nodes, &self->roots->at[k], k > 0 ? -1 : 1);
        grows = is_unbounded_at(&near, phase);
    }
    return grows;
}

double radians_of(const wave_search *self, node phase) {
    double x[PROBES], values[PROBES], least = INFINITY, most = -INFINITY;
    for (size_t j = 0; j < PROBES; j++) /* close to the ends, but not on them */
        x[j] =
            probe_between(self->low, self->high, pow(sin(M_PI_2 * ((double)j + 0.37) / PROBES), 2));
    formula *extracted = node_formula(self->nodes, phase);
    bool is_real = extracted && formula_evaluate_real(extracted, PROBES, x, values);
    formula_free(extracted);
    for (size_t j = 0; is_real && j < PROBES; j++) {
        is_real = isfinite(values[j]) || (isinf(values[j]) && isinf(self->high - self->low));
        least = fmin(least, values[j]);
        most = fmax(most, values[j]);
    }
    return is_real ? most - least : NAN;
}

static bool is_fast(wave_search *self, const linear_form *phase) {
    const node whole = linear_form_node(self->nodes, phase);
    const step now = *step_of(self->nodes, whole);
    const double radians = now.varies && may_oscillate(self, whole) ? radians_of(self, whole) : 0;
    wave_search start = *self;
    start.low = isinf(self->low) ? fmin(self->high, 0) - 8 : self->low;
    start.high = isinf(self->high) ? fmax(self->low, 0) + 8 : self->high;
    self->most_radians = fmax(self->most_radians,
                              isinf(self->high - self->low) ? radians_of(&start, whole) : radians);
    return radians > (now.uses_w ? self->least_with_w : self->least_without) ||
           (radians > 0 && grows_at_an_end(self, whole));
}

/* An argument is phase + rest for sin and cos, and i phase + rest for exp. */
typedef struct {
    linear_form phase;
    node rest;
} split_argument;

/* Monomials of one scale go together, so that their g has no w in it. */
static bool goes_into_phase(wave_search *self, const linear_form *candidates, node scale) {
    linear_form group = {0};
    for (size_t k = 0; k < candidates->count; k++)
        if (candidates->items[k].scale == scale)
            group.items[group.count++] = candidates->items[k];
    return node_is_real(self->nodes, scale) && is_fast(self, &group);
}

static split_argument split(wave_search *self, node argument, bool is_exponent) {
    algebra *nodes = self->nodes;
    const linear_form given = linear_form_of(nodes, argument);
    linear_form candidates = {0}, rest = {0};
    const node unit = node_i(nodes);
    for (const monomial *item = given.items; item < given.items + given.count; item++) {
        node parts[2];
        constant_parts(nodes, item->coefficient, parts);
        const node damping = is_exponent ? parts[0] : node_multiply(nodes, unit, parts[1]);
        linear_form_include(nodes, &candidates,
                            (monomial){parts[is_exponent], item->scale, item->atom});
        linear_form_include(nodes, &rest, (monomial){damping, item->scale, item->atom});
    }
    split_argument out = {0};
    for (size_t k = 0; k < candidates.count; k++) {
        monomial item = candidates.items[k];
        const bool is_shift = is_exponent && item.atom == NODE_ONE && item.scale == NODE_ONE;
        if (!is_shift && goes_into_phase(self, &candidates, item.scale)) {
            out.phase.items[out.phase.count++] = item;
            continue;
        }
        item.coefficient =
            is_exponent ? node_multiply(nodes, unit, item.coefficient) : item.coefficient;
        linear_form_include(nodes, &rest, item);
    }
    out.rest = linear_form_node(nodes, &rest);
    return out;
}

/* False if it does not oscillate. */
static bool expand_kernel(wave_search *self, opcode op, node argument, wave_sum *out) {
    algebra *nodes = self->nodes;
    const split_argument parts = split(self, argument, op == OP_EXP);
    if (parts.phase.count == 0)
        return false;
    if (op == OP_EXP) {
        add_wave(nodes, out, (wave){node_apply(nodes, OP_EXP, parts.rest), OQ_EXP, parts.phase});
        return true;
    }
    const node cosine = node_apply(nodes, OP_COS, parts.rest),
               sine = node_apply(nodes, OP_SIN, parts.rest);
    add_wave(nodes, out, (wave){op == OP_COS ? cosine : sine, OQ_COS, parts.phase});
    add_wave(nodes, out,
             (wave){op == OP_COS ? node_scale(nodes, -1, sine) : cosine, OQ_SIN, parts.phase});
    return true;
}

static void set_plain(wave_sum *out, node a) {
    out->count = 1;
    out->too_many = false;
    out->items[0] = (wave){a};
}

static void set_empty(wave_sum *out) {
    out->count = 0;
    out->too_many = false;
}

/* Only a single exponential has one. */
static bool invert(algebra *nodes, const wave_sum *a, wave_sum *out) {
    if (a->count != 1 || a->too_many || a->items[0].kernel != OQ_EXP)
        return false;
    const wave inverse = {node_divide(nodes, NODE_ONE, a->items[0].amplitude), OQ_EXP,
                          opposite_phase(nodes, &a->items[0].phase)};
    set_empty(out);
    add_wave(nodes, out, inverse);
    return true;
}

/* By squaring. `scratch` has room for two sums. */
static bool expand_power(algebra *nodes, const wave_sum *a, node exponent, wave_sum *scratch,
                         wave_sum *out) {
    double n;
    wave_sum *base = scratch, *next = scratch + 1;
    *base = *a;
    if (step_of(nodes, exponent)->varies || !node_is_whole(nodes, exponent, &n) || fabs(n) > 1e9 ||
        (n < 0 && !invert(nodes, a, base)))
        return false;
    set_plain(out, NODE_ONE);
    for (size_t bits = (size_t)fabs(n); bits > 0 && !out->too_many; bits /= 2) {
        for (size_t squares = bits % 2 == 0; squares < (bits > 1 ? 2U : 1U); squares++) {
            wave_sum *target = squares ? base : out;
            set_empty(next);
            add_product(nodes, next, target, base);
            *target = *next;
        }
    }
    return true;
}

/* A step with an operand that oscillates. False if it cannot be expanded. */
static bool expand_operation(algebra *nodes, step now, const wave_sum *a, const wave_sum *b,
                             wave_sum *scratch, wave_sum *out) {
    switch (now.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        add_multiple(nodes, out, NODE_ONE, a);
        add_multiple(nodes, out, node_number(nodes, now.op == OP_ADD ? 1 : -1), b);
        return true;
    case OP_NEGATE:
        add_multiple(nodes, out, node_number(nodes, -1), a);
        return true;
    case OP_MULTIPLY:
        add_product(nodes, out, a, b);
        return true;
    case OP_DIVIDE:
        if (!invert(nodes, b, scratch))
            set_plain(scratch, node_divide(nodes, NODE_ONE, now.right));
        add_product(nodes, out, a, scratch);
        return true;
    case OP_POWER:
        return expand_power(nodes, a, now.right, scratch, out);
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ:
        add_part(nodes, out, now.op, a);
        return true;
    default:
        return false;
    }
}

/* Sums are large, so each node's is kept only as long as its items. */
typedef struct {
    wave *items; /* NULL if the node does not oscillate */
    size_t count;
    bool too_many;
} kept_sum;

static void recall(const kept_sum *kept, node a, wave_sum *out) {
    set_plain(out, a);
    for (size_t k = 0; k < kept[a].count; k++)
        out->items[k] = kept[a].items[k];
    out->count = kept[a].items ? kept[a].count : 1;
    out->too_many = kept[a].too_many;
}

/* `sums` has room for five, and the first gets the result. */
static bool expand_node(wave_search *self, const kept_sum *kept, node k, wave_sum *sums) {
    algebra *nodes = self->nodes;
    const step now = *step_of(nodes, k), exponent = *step_of(nodes, now.right);
    set_empty(sums);
    if (!now.varies || now.op == OP_X)
        return false;
    if (now.op == OP_EXP || now.op == OP_SIN || now.op == OP_COS)
        return !kept[now.left].items && expand_kernel(self, now.op, now.left, sums);
    if (now.op == OP_POWER && !kept[now.left].items &&
        (exponent.varies || cimag(exponent.value) != 0))
        return expand_kernel(self, OP_EXP,
                             node_multiply(nodes, now.right, node_apply(nodes, OP_LOG, now.left)),
                             sums);
    if (!kept[now.left].items && !kept[now.right].items)
        return false;
    recall(kept, now.left, &sums[1]);
    recall(kept, now.right, &sums[2]);
    return expand_operation(nodes, now, &sums[1], &sums[2], &sums[3], sums);
}

/* Where phases have nearly cancelled, what is left goes back into the amplitude. */
static void settle(wave_search *self, const wave_sum *found, wave_sum *out) {
    algebra *nodes = self->nodes;
    out->too_many = found->too_many;
    for (const wave *item = found->items; item < found->items + found->count; item++) {
        if (item->phase.count == 0 || is_fast(self, &item->phase)) {
            add_wave(nodes, out, *item);
            continue;
        }
        const bool is_resonant = linear_form_vanishes(nodes, &item->phase);
        add_wave(nodes, out,
                 is_resonant ? (wave){item->amplitude, item->kernel}
                             : (wave){wave_node(nodes, item)});
    }
    if (out->count == 0)
        out->items[out->count++] = (wave){NODE_ZERO};
}

static void keep(algebra *nodes, const wave_sum *sum, kept_sum *out) {
    *out = (kept_sum){calloc(sum->count + 1, sizeof(wave)), 0, sum->too_many};
    nodes->overflowed |= !out->items;
    for (; out->items && out->count < sum->count; out->count++)
        out->items[out->count] = sum->items[out->count];
}

void waves_of(wave_search *self, node integrand, wave_sum *out) {
    algebra *nodes = self->nodes;
    bool *used = nodes_under(nodes, integrand);
    kept_sum *kept = calloc(integrand + 1, sizeof *kept);
    wave_sum *sums = malloc(5 * sizeof *sums);
    nodes->overflowed |= !kept || !sums;
    set_plain(out, integrand);
    for (node k = 0; used && kept && sums && k <= integrand && !nodes->overflowed; k++)
        if (used[k] && expand_node(self, kept, k, sums))
            keep(nodes, sums, &kept[k]);
    if (kept && sums && kept[integrand].items) {
        recall(kept, integrand, &sums[1]);
        set_empty(sums);
        add_paired(nodes, sums, &sums[1]);
        set_empty(out);
        settle(self, sums, out);
    }
    out->too_many |= nodes->overflowed;
    for (node k = 0; kept && k <= integrand; k++)
        free(kept[k].items);
    free(kept);
    free(sums);
    free(used);
}
