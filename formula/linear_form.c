#include "formula/linear_form.h"

#include <string.h>

/* Deeper than this, a node is an atom. Shared nodes could otherwise take exponential time. */
enum { MOST_VISITS = 400, MOST_DEPTH = 8 };

static bool precedes(monomial a, monomial b) {
    return a.atom != b.atom ? a.atom > b.atom : a.scale > b.scale;
}

bool linear_form_include(algebra *nodes, linear_form *sum, monomial added) {
    size_t k = 0;
    while (k < sum->count && precedes(sum->items[k], added))
        k++;
    monomial *here = &sum->items[k];
    if (k < sum->count && !precedes(added, *here)) {
        here->coefficient = node_add(nodes, here->coefficient, added.coefficient);
        if (here->coefficient == NODE_ZERO)
            memmove(here, here + 1, (--sum->count - k) * sizeof *here);
    } else if (added.coefficient != NODE_ZERO) {
        if (sum->count == MOST_MONOMIALS)
            return false;
        memmove(here + 1, here, (sum->count++ - k) * sizeof *here);
        *here = added;
    }
    return true;
}

bool linear_form_add(algebra *nodes, linear_form *sum, double factor, const linear_form *added) {
    bool fits = true;
    for (size_t k = 0; fits && k < added->count; k++) {
        monomial item = added->items[k];
        item.coefficient = node_scale(nodes, factor, item.coefficient);
        fits = linear_form_include(nodes, sum, item);
    }
    return fits;
}

bool linear_forms_agree(algebra *nodes, const linear_form *a, const linear_form *b) {
    bool agree = a->count == b->count;
    for (size_t k = 0; agree && k < a->count; k++) {
        const monomial u = a->items[k], v = b->items[k];
        const double size = node_value(nodes, u.coefficient);
        agree = u.atom == v.atom && u.scale == v.scale &&
                (u.coefficient == v.coefficient ||
                 (fabs(size - node_value(nodes, v.coefficient)) <= 1e-9 * fabs(size) &&
                  node_subtract(nodes, u.coefficient, v.coefficient) == NODE_ZERO));
    }
    return agree;
}

bool linear_form_vanishes(algebra *nodes, const linear_form *form) {
    node sum = NODE_ZERO;
    for (const monomial *item = form->items; item < form->items + form->count; item++) {
        sum = node_add(nodes, sum, node_multiply(nodes, item->coefficient, item->scale));
        const bool is_last = item + 1 == form->items + form->count || item[1].atom != item->atom;
        if (is_last && node_size(nodes, sum) > -INFINITY)
            return false;
    }
    return nodes->needs_this_w = true;
}

node linear_form_node(algebra *nodes, const linear_form *form) {
    node sum = NODE_ZERO;
    for (const monomial *item = form->items; item < form->items + form->count; item++)
        sum = node_add(
            nodes, sum,
            node_multiply(nodes, node_multiply(nodes, item->coefficient, item->scale), item->atom));
    return sum;
}

typedef struct {
    algebra *nodes;
    size_t visits;
} walk;

static monomial combined(algebra *nodes, node (*operation)(algebra *, node, node), monomial a,
                         monomial b) {
    return (monomial){operation(nodes, a.coefficient, b.coefficient),
                      operation(nodes, a.scale, b.scale), operation(nodes, a.atom, b.atom)};
}

static monomial as_factor(const algebra *nodes, node a) {
    const step *now = step_of(nodes, a);
    return (monomial){now->varies || now->uses_w ? NODE_ONE : a,
                      !now->varies && now->uses_w ? a : NODE_ONE, now->varies ? a : NODE_ONE};
}

/* Sorts the factors of a product or quotient by their kind. */
static monomial as_monomial(walk *self, node a) {
    const step now = *step_of(self->nodes, a);
    if (!(now.varies || now.uses_w) || ++self->visits > MOST_VISITS)
        return as_factor(self->nodes, a);
    if (now.op == OP_NEGATE) {
        monomial negated = as_monomial(self, now.left);
        negated.coefficient = node_scale(self->nodes, -1, negated.coefficient);
        return negated;
    }
    /* So that exp(4 x^2) cancels against erfc(2 x). */
    if (now.op == OP_POWER && now.right == node_number(self->nodes, 2))
        return combined(self->nodes, node_power, as_monomial(self, now.left),
                        (monomial){now.right, now.right, now.right});
    if (now.op != OP_MULTIPLY && now.op != OP_DIVIDE)
        return as_factor(self->nodes, a);
    const monomial left = as_monomial(self, now.left), right = as_monomial(self, now.right);
    return combined(self->nodes, now.op == OP_MULTIPLY ? node_multiply : node_divide, left, right);
}

static bool is_sum(const walk *self, node a) {
    const opcode op = step_of(self->nodes, a)->op;
    return (op == OP_ADD || op == OP_SUBTRACT) && self->visits < MOST_VISITS;
}

/* Adds `factor` times a. */
static bool distribute(walk *self, linear_form *sum, monomial factor, node a) {
    algebra *nodes = self->nodes;
    monomial whole = combined(nodes, node_multiply, factor, as_monomial(self, a));
    node *opened = is_sum(self, whole.atom)    ? &whole.atom
                   : is_sum(self, whole.scale) ? &whole.scale
                                               : NULL;
    if (!opened)
        return linear_form_include(nodes, sum, whole);
    const step now = *step_of(nodes, *opened);
    *opened = NODE_ONE;
    self->visits++;
    if (!distribute(self, sum, whole, now.left))
        return false;
    whole.coefficient = node_scale(nodes, now.op == OP_ADD ? 1 : -1, whole.coefficient);
    return distribute(self, sum, whole, now.right);
}

linear_form linear_form_of(algebra *nodes, node a) {
    linear_form sum = {0};
    if (distribute(&(walk){nodes}, &sum, (monomial){NODE_ONE, NODE_ONE, NODE_ONE}, a))
        return sum;
    return (linear_form){1, {as_monomial(&(walk){nodes}, a)}};
}

node linear_slope(algebra *nodes, node a, node *shift) {
    const linear_form form = linear_form_of(nodes, a);
    node parts[2] = {NODE_ZERO, NODE_ZERO};
    *shift = NODE_ZERO;
    for (const monomial *item = form.items; item < form.items + form.count; item++) {
        if (item->atom != NODE_X && item->atom != NODE_ONE)
            return NODE_ZERO;
        node *part = &parts[item->atom == NODE_X];
        *part = node_add(nodes, *part, node_multiply(nodes, item->coefficient, item->scale));
    }
    *shift = parts[0];
    return parts[1];
}

static void take_apart(algebra *nodes, node a, size_t nesting, node parts[2]) {
    const step now = *step_of(nodes, a);
    const bool is_real = node_is_real(nodes, a);
    if (is_real || now.op == OP_I) {
        parts[0] = is_real ? a : NODE_ZERO;
        parts[1] = is_real ? NODE_ZERO : NODE_ONE;
        return;
    }
    const bool is_plain = now.op == OP_NEGATE || now.op == OP_ADD || now.op == OP_SUBTRACT ||
                          now.op == OP_MULTIPLY ||
                          (now.op == OP_DIVIDE && node_is_real(nodes, now.right));
    if (!is_plain || nesting == MOST_DEPTH) {
        parts[0] = node_apply(nodes, OP_REAL, a);
        parts[1] = node_apply(nodes, OP_IMAG, a);
        return;
    }
    node u[2], v[2] = {NODE_ZERO, NODE_ZERO};
    take_apart(nodes, now.left, nesting + 1, u);
    if (now.op != OP_NEGATE)
        take_apart(nodes, now.right, nesting + 1, v);
    for (size_t k = 0; k < 2; k++) {
        if (now.op == OP_MULTIPLY)
            parts[k] =
                node_add(nodes, node_multiply(nodes, u[0], v[k]),
                         node_scale(nodes, k ? 1 : -1, node_multiply(nodes, u[1], v[1 - k])));
        else if (now.op == OP_DIVIDE)
            parts[k] = node_divide(nodes, u[k], now.right);
        else if (now.op == OP_NEGATE)
            parts[k] = node_scale(nodes, -1, u[k]);
        else
            parts[k] = (now.op == OP_ADD ? node_add : node_subtract)(nodes, u[k], v[k]);
    }
}

void constant_parts(algebra *nodes, node a, node parts[2]) {
    take_apart(nodes, a, 0, parts);
}
