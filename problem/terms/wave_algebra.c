#include "problem/terms/wave_algebra.h"

#include <string.h>

linear_form opposite_phase(algebra *nodes, const linear_form *phase) {
    linear_form opposite = {0};
    linear_form_add(nodes, &opposite, -1, phase);
    return opposite;
}

node wave_node(algebra *nodes, const wave *item) {
    const node angle = linear_form_node(nodes, &item->phase);
    const node kernel = item->kernel == OQ_EXP
                            ? node_apply(nodes, OP_EXP, node_multiply(nodes, node_i(nodes), angle))
                            : node_apply(nodes, item->kernel == OQ_COS ? OP_COS : OP_SIN, angle);
    return node_multiply(nodes, item->amplitude, kernel);
}

/* The phase of a cosine or a sine begins with a positive coefficient. */
static wave normal_form(algebra *nodes, wave given) {
    if (given.phase.count == 0)
        return (wave){given.kernel == OQ_SIN ? NODE_ZERO : given.amplitude};
    if (given.kernel == OQ_EXP || node_value(nodes, given.phase.items[0].coefficient) > 0)
        return given;
    return (wave){node_scale(nodes, given.kernel == OQ_SIN ? -1 : 1, given.amplitude), given.kernel,
                  opposite_phase(nodes, &given.phase)};
}

void add_wave(algebra *nodes, wave_sum *sum, wave added) {
    added = normal_form(nodes, added);
    sum->too_many |= nodes->overflowed;
    if (added.amplitude == NODE_ZERO || sum->too_many)
        return;
    wave *same = sum->items, *end = sum->items + sum->count;
    while (same < end &&
           !(same->kernel == added.kernel && linear_forms_agree(nodes, &same->phase, &added.phase)))
        same++;
    if (same < end) {
        same->amplitude = node_add(nodes, same->amplitude, added.amplitude);
        if (same->amplitude == NODE_ZERO)
            *same = sum->items[--sum->count];
    } else if (sum->count < MOST_WAVES) {
        sum->items[sum->count++] = added;
    } else {
        sum->too_many = true;
    }
}

void add_multiple(algebra *nodes, wave_sum *sum, node factor, const wave_sum *a) {
    sum->too_many |= a->too_many;
    for (const wave *item = a->items; item < a->items + a->count; item++)
        add_wave(nodes, sum,
                 (wave){node_multiply(nodes, factor, item->amplitude), item->kernel, item->phase});
}

/* A product of two kernels is one of the sum of their phases, and one of the difference:
 *     2 cos a cos b = cos(a+b) + cos(a-b)      2 exp(ia) cos b = exp(i(a+b)) + exp(i(a-b))
 *     2 sin a sin b = -cos(a+b) + cos(a-b)     2 exp(ia) sin b = -i exp(i(a+b)) + i exp(i(a-b))
 *     2 cos a sin b = sin(a+b) - sin(a-b) */
static void add_one_product(algebra *nodes, wave_sum *sum, const wave *a, const wave *b) {
    node amplitude = node_multiply(nodes, a->amplitude, b->amplitude);
    if (a->phase.count == 0 || b->phase.count == 0) {
        const wave *other = a->phase.count == 0 ? b : a;
        add_wave(nodes, sum, (wave){amplitude, other->kernel, other->phase});
        return;
    }
    wave plus = {amplitude, a->kernel, a->phase}, minus = plus;
    sum->too_many |= !linear_form_add(nodes, &plus.phase, 1, &b->phase);
    if (b->kernel != OQ_EXP) {
        sum->too_many |= !linear_form_add(nodes, &minus.phase, -1, &b->phase);
        if (b->kernel == OQ_SIN && a->kernel == OQ_EXP)
            amplitude = node_multiply(nodes, node_i(nodes), amplitude);
        else if (b->kernel == OQ_SIN)
            plus.kernel = minus.kernel = a->kernel == OQ_COS ? OQ_SIN : OQ_COS;
        plus.amplitude =
            node_scale(nodes, b->kernel == OQ_SIN && a->kernel != OQ_COS ? -0.5 : 0.5, amplitude);
        minus.amplitude =
            node_scale(nodes, b->kernel == OQ_SIN && a->kernel == OQ_COS ? -0.5 : 0.5, amplitude);
        add_wave(nodes, sum, minus);
    }
    add_wave(nodes, sum, plus);
}

void add_product(algebra *nodes, wave_sum *sum, const wave_sum *a, const wave_sum *b) {
    sum->too_many |= a->too_many || b->too_many;
    for (const wave *u = a->items; u < a->items + a->count; u++)
        for (const wave *v = b->items; v < b->items + b->count && !sum->too_many; v++)
            add_one_product(nodes, sum, u->kernel <= v->kernel ? u : v,
                            u->kernel <= v->kernel ? v : u);
}

void add_part(algebra *nodes, wave_sum *sum, opcode op, const wave_sum *a) {
    sum->too_many |= a->too_many;
    for (const wave *item = a->items; item < a->items + a->count; item++) {
        const node part = node_apply(nodes, op, item->amplitude);
        if (item->kernel != OQ_EXP) {
            add_wave(nodes, sum, (wave){part, item->kernel, item->phase});
        } else if (op == OP_CONJ) {
            add_wave(nodes, sum, (wave){part, OQ_EXP, opposite_phase(nodes, &item->phase)});
        } else {
            const node other =
                node_apply(nodes, op == OP_REAL ? OP_IMAG : OP_REAL, item->amplitude);
            add_wave(nodes, sum, (wave){part, OQ_COS, item->phase});
            add_wave(nodes, sum,
                     (wave){node_scale(nodes, op == OP_REAL ? -1 : 1, other), OQ_SIN, item->phase});
        }
    }
}

static bool has_partner(algebra *nodes, const wave_sum *a, const wave *item) {
    const linear_form opposite = opposite_phase(nodes, &item->phase);
    for (const wave *other = a->items; other < a->items + a->count; other++)
        if (other->kernel == OQ_EXP && linear_forms_agree(nodes, &other->phase, &opposite))
            return node_add(nodes, item->amplitude, other->amplitude) == NODE_ZERO ||
                   node_subtract(nodes, item->amplitude, other->amplitude) == NODE_ZERO;
    return false;
}

void add_paired(algebra *nodes, wave_sum *sum, const wave_sum *a) {
    sum->too_many |= a->too_many;
    for (const wave *item = a->items; item < a->items + a->count; item++) {
        const bool pairs =
            item->kernel == OQ_EXP && item->phase.count > 0 && has_partner(nodes, a, item);
        add_wave(nodes, sum, (wave){item->amplitude, pairs ? OQ_COS : item->kernel, item->phase});
        if (pairs)
            add_wave(
                nodes, sum,
                (wave){node_multiply(nodes, node_i(nodes), item->amplitude), OQ_SIN, item->phase});
    }
}
