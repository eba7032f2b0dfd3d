#include "problem/terms/singular_form.h"

#include <stdlib.h>

#include "problem/terms/rewrite.h"

enum { MOST_WHOLE_POWER = 8 };

static singular_form plain(node a) {
    return (singular_form){1, {{a, NODE_ZERO}}};
}

static bool is_plain(const singular_form *form) {
    return form->count == 1 && form->parts[0].alpha == NODE_ZERO && form->parts[0].logs == 0;
}

static node times_power(const vicinity *near, node a, node alpha) {
    return node_multiply(near->nodes, a, node_power(near->nodes, near->distance, alpha));
}

/* Parts whose exponents differ by a whole number become one. False if there are too many. */
static bool include(const vicinity *near, singular_form *sum, singular_part added) {
    algebra *nodes = near->nodes;
    for (singular_part *old = sum->parts; old < sum->parts + sum->count; old++) {
        double gap;
        if (old->logs != added.logs ||
            !node_is_whole(nodes, node_subtract(nodes, added.alpha, old->alpha), &gap))
            continue;
        const singular_part lower = gap >= 0 ? *old : added, upper = gap >= 0 ? added : *old;
        const node raised = times_power(near, upper.amplitude, node_number(nodes, fabs(gap)));
        *old = (singular_part){node_add(nodes, lower.amplitude, raised), lower.alpha, lower.logs};
        /* No enclosure could follow the logarithms of J0 Y1 - J1 Y0, which cancel. */
        if (old->amplitude == NODE_ZERO || products_cancel(nodes, lower.amplitude, raised))
            *old = sum->parts[--sum->count];
        return true;
    }
    if (added.amplitude != NODE_ZERO && (sum->count == MOST_PARTS || added.logs > MOST_LOGS))
        return false;
    if (added.amplitude != NODE_ZERO)
        sum->parts[sum->count++] = added;
    return true;
}

static bool include_product(const vicinity *near, singular_form *sum, const singular_form *a,
                            const singular_form *b) {
    bool fits = true;
    for (const singular_part *u = a->parts; u < a->parts + a->count; u++)
        for (const singular_part *v = b->parts; fits && v < b->parts + b->count; v++)
            fits = include(near, sum,
                           (singular_part){node_multiply(near->nodes, u->amplitude, v->amplitude),
                                           node_add(near->nodes, u->alpha, v->alpha),
                                           u->logs + v->logs});
    return fits;
}

static singular_part stripped(const vicinity *near, singular_part part) {
    double order;
    part.amplitude = without_zero(near, part.amplitude, &order);
    part.alpha = node_add(near->nodes, part.alpha, node_number(near->nodes, order));
    return part;
}

/* The sum as one part without a logarithm: its least power, times all the rest. */
static singular_part collapsed(const vicinity *near, const singular_form *form) {
    algebra *nodes = near->nodes;
    singular_part parts[MOST_PARTS] = {{0}}, whole = {NODE_ZERO, NODE_ZERO};
    for (size_t k = 0; k < form->count; k++) {
        parts[k] = stripped(near, form->parts[k]);
        if (k == 0 || node_value(nodes, parts[k].alpha) < node_value(nodes, whole.alpha))
            whole.alpha = parts[k].alpha;
    }
    for (const singular_part *part = parts; part < parts + form->count; part++) {
        const node logs = node_power(nodes, node_apply(nodes, OP_LOG, near->distance),
                                     node_number(nodes, (double)part->logs));
        const node rest = times_power(near, node_multiply(nodes, part->amplitude, logs),
                                      node_subtract(nodes, part->alpha, whole.alpha));
        whole.amplitude = node_add(nodes, whole.amplitude, rest);
    }
    return whole;
}

static bool raise_to(const vicinity *near, const singular_form *a, node exponent,
                     singular_form *out) {
    algebra *nodes = near->nodes;
    double n;
    if (step_of(nodes, exponent)->varies || !node_is_real(nodes, exponent))
        return false;
    const bool is_whole = node_is_whole(nodes, exponent, &n);
    if (is_whole && is_plain(a))
        return false;
    if (!is_whole || n < 1 || n > MOST_WHOLE_POWER) {
        const singular_part base = collapsed(near, a);
        return base.alpha != NODE_ZERO &&
               include(near, out,
                       (singular_part){node_power(nodes, base.amplitude, exponent),
                                       node_multiply(nodes, base.alpha, exponent)});
    }
    *out = *a;
    bool fits = true;
    for (size_t k = 1; fits && k < (size_t)n; k++) {
        const singular_form before = *out;
        out->count = 0;
        fits = include_product(near, out, &before, a);
    }
    return fits;
}

static bool divide(const vicinity *near, const singular_form *a, const singular_form *b,
                   node divisor, singular_form *out) {
    singular_part by = is_plain(b) ? b->parts[0] : collapsed(near, b);
    by.amplitude = by.alpha == NODE_ZERO ? divisor : by.amplitude;
    bool fits = true;
    for (const singular_part *u = a->parts; fits && u < a->parts + a->count; u++)
        fits = include(near, out,
                       (singular_part){node_divide(near->nodes, u->amplitude, by.amplitude),
                                       node_subtract(near->nodes, u->alpha, by.alpha), u->logs});
    return fits;
}

/* A step that is not a power or a log, with an operand that is not plain. */
static bool combine(const vicinity *near, step now, const singular_form *a, const singular_form *b,
                    singular_form *out) {
    algebra *nodes = near->nodes;
    const singular_form sign = plain(node_number(nodes, now.op == OP_ADD ? 1 : -1));
    switch (now.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        *out = *a;
        return include_product(near, out, &sign, b);
    case OP_NEGATE:
        return include_product(near, out, &sign, a);
    case OP_MULTIPLY:
        return include_product(near, out, a, b);
    case OP_DIVIDE:
        return divide(near, a, b, now.right, out);
    case OP_ABS:
        *out = (singular_form){1, {collapsed(near, a)}};
        out->parts[0].amplitude = node_apply(nodes, OP_ABS, out->parts[0].amplitude);
        return true;
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ:
        *out = *a;
        for (size_t k = 0; k < out->count; k++)
            out->parts[k].amplitude = node_apply(nodes, now.op, out->parts[k].amplitude);
        return true;
    default:
        return false;
    }
}

/* False if the node is best left as it is. */
static bool rewrite(const vicinity *near, const singular_form *forms, node k, singular_form *out) {
    algebra *nodes = near->nodes;
    const step now = *step_of(nodes, k);
    const singular_form *a = &forms[now.left], *b = &forms[now.right];
    if (!now.varies || now.op == OP_X)
        return false;
    if (now.op == OP_SQRT || now.op == OP_POWER)
        return raise_to(near, a, now.op == OP_SQRT ? node_number(nodes, 0.5) : now.right, out);
    if (now.op != OP_LOG)
        return !(is_plain(a) && is_plain(b)) && combine(near, now, a, b, out);
    const singular_part argument = collapsed(near, a);
    return argument.alpha != NODE_ZERO &&
           include(near, out, (singular_part){argument.alpha, NODE_ZERO, 1}) &&
           include(near, out,
                   (singular_part){node_apply(nodes, OP_LOG, argument.amplitude), NODE_ZERO});
}

/* A zero of the amplitude is taken out only where the power needs it, since that leaves a 0 / 0. */
static bool finish(const vicinity *near, const singular_form *found, double declared,
                   singular_form *out) {
    algebra *nodes = near->nodes;
    const double least = -1 - fmin(declared, 0);
    out->count = 0;
    for (size_t k = 0; k < found->count; k++) {
        const singular_part given = found->parts[k], bare = stripped(near, given);
        const double alpha = node_value(nodes, given.alpha);
        singular_part part = alpha <= least || node_value(nodes, bare.alpha) < alpha ? bare : given;
        double n;
        if (!(node_value(nodes, part.alpha) > least))
            return false;
        if (node_is_whole(nodes, part.alpha, &n))
            part = (singular_part){times_power(near, part.amplitude, node_number(nodes, n)),
                                   NODE_ZERO, part.logs};
        out->parts[out->count++] = part;
    }
    return out->count > 0;
}

bool singular_form_of(const vicinity *near, node a, double declared, singular_form *out) {
    bool *used = nodes_under(near->nodes, a);
    singular_form *forms = used ? calloc(a + 1, sizeof *forms) : NULL;
    near->nodes->overflowed |= !forms;
    for (node k = 0; forms && k <= a; k++) {
        if (used[k] &&
            (near->nodes->overflowed || !rewrite(near, forms, k, &forms[k]) || forms[k].count == 0))
            forms[k] = plain(k);
    }
    const bool found = forms && !is_plain(&forms[a]) && finish(near, &forms[a], declared, out);
    free(forms);
    free(used);
    return found && !near->nodes->overflowed;
}
