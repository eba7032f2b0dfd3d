#include "problem/terms/rewrite.h"

#include <stdlib.h>

#include "formula/linear_form.h"

node node_rewrite(algebra *nodes, node root, node_rule *rule, void *context) {
    bool *used = nodes_under(nodes, root);
    node *moved = used ? calloc(root + 1, sizeof *moved) : NULL;
    nodes->overflowed |= !moved;
    for (node k = 0; moved && k <= root; k++) {
        const step now = *step_of(nodes, k);
        moved[k] = k;
        if (!used[k] || !now.varies)
            continue;
        const bool is_same =
            now.op == OP_X || (moved[now.left] == now.left && moved[now.right] == now.right);
        moved[k] =
            rule(context, k,
                 is_same ? k : node_step(nodes, now.op, moved[now.left], moved[now.right]), moved);
    }
    const node result = moved ? moved[root] : root;
    free(moved);
    free(used);
    return result;
}

static node replace_x(void *x, node k, node copy, const node *moved) {
    (void)moved;
    return k == NODE_X ? *(const node *)x : copy;
}

node node_substitute(algebra *nodes, node root, node x) {
    return node_rewrite(nodes, root, replace_x, &x);
}

/* rest times u^exponent */
typedef struct {
    node rest, exponent;
} power_form;

typedef struct {
    algebra *nodes;
    node u, log_u;
} base;

static node times_power(const base *self, node a, node exponent) {
    algebra *nodes = self->nodes;
    if (self->u != NODE_X)
        return node_multiply(
            nodes, a, node_apply(nodes, OP_EXP, node_multiply(nodes, exponent, self->log_u)));
    double n;
    if (node_is_whole(nodes, exponent, &n) && n < 0)
        return node_divide(nodes, a, node_power(nodes, self->u, node_number(nodes, -n)));
    return node_multiply(nodes, a, node_power(nodes, self->u, exponent));
}

static node written_out(const base *self, power_form a) {
    return times_power(self, a.rest, a.exponent);
}

static bool has_atom(algebra *nodes, node a, node atom) {
    const linear_form form = linear_form_of(nodes, a);
    bool has = false;
    for (size_t k = 0; k < form.count; k++)
        has |= form.items[k].atom == atom;
    return has;
}

static power_form sum_of(const base *self, opcode op, power_form a, power_form b) {
    algebra *nodes = self->nodes;
    const node least =
        node_value(nodes, a.exponent) <= node_value(nodes, b.exponent) ? a.exponent : b.exponent;
    const node left = times_power(self, a.rest, node_subtract(nodes, a.exponent, least));
    const node right = times_power(self, b.rest, node_subtract(nodes, b.exponent, least));
    const node sum = (op == OP_ADD ? node_add : node_subtract)(nodes, left, right);
    if (!has_atom(nodes, left, self->log_u) || !has_atom(nodes, right, self->log_u))
        return (power_form){sum, least};
    const linear_form merged = linear_form_of(nodes, sum); /* log u may cancel */
    return (power_form){linear_form_node(nodes, &merged), least};
}

static power_form gather_step(const base *self, step now, power_form a, power_form b) {
    algebra *nodes = self->nodes;
    const node power = now.op == OP_SQRT ? node_number(nodes, 0.5) : now.right;
    if (now.op == OP_ADD || now.op == OP_SUBTRACT)
        return sum_of(self, now.op, a, b);
    if (now.op == OP_MULTIPLY)
        return (power_form){node_multiply(nodes, a.rest, b.rest),
                            node_add(nodes, a.exponent, b.exponent)};
    if (now.op == OP_DIVIDE)
        return (power_form){node_divide(nodes, a.rest, b.rest),
                            node_subtract(nodes, a.exponent, b.exponent)};
    if (now.op == OP_SQRT ||
        (now.op == OP_POWER && !step_of(nodes, power)->varies && node_is_real(nodes, power)))
        return (power_form){node_power(nodes, a.rest, power),
                            node_multiply(nodes, a.exponent, power)};
    if (now.op == OP_LOG)
        return (power_form){node_add(nodes, node_apply(nodes, OP_LOG, a.rest),
                                     node_multiply(nodes, a.exponent, self->log_u)),
                            NODE_ZERO};
    if (is_of_kind(now.op, KINDS_HOMOGENEOUS))
        return (power_form){node_step(nodes, now.op, a.rest, a.rest),
                            now.op == OP_SIGN ? NODE_ZERO : a.exponent};
    return (power_form){node_step(nodes, now.op, written_out(self, a), written_out(self, b)),
                        NODE_ZERO};
}

node node_gather_powers(algebra *nodes, node a, node u, node log_u) {
    const base self = {nodes, u, log_u};
    bool *used = nodes_under(nodes, a);
    power_form *forms = used ? calloc(a + 1, sizeof *forms) : NULL;
    nodes->overflowed |= !forms;
    for (node k = 0; forms && k <= a; k++) {
        const step now = *step_of(nodes, k);
        if (!used[k] || !now.varies)
            forms[k] = (power_form){k, NODE_ZERO};
        else if (now.op == OP_X)
            forms[k] = (power_form){NODE_ONE, NODE_ONE};
        else
            forms[k] = gather_step(&self, now, forms[now.left], forms[now.right]);
    }
    const power_form found = forms ? forms[a] : (power_form){a};
    free(forms);
    free(used);
    return written_out(&self, found);
}

/* Hands the exponent of each product, quotient or whole power down to its operands, and returns the
 * product of the constants. */
static node spread_exponents(algebra *nodes, double *exponent, node last) {
    node constant = NODE_ONE;
    for (node k = last + 1; k-- > 0;) {
        const step now = *step_of(nodes, k), *right = step_of(nodes, now.right);
        const double own = exponent[k];
        const bool is_whole_power = now.op == OP_POWER && right->op == OP_INTEGER &&
                                    right->value == round(creal(right->value));
        if (own == 0 || (now.varies && now.op != OP_MULTIPLY && now.op != OP_DIVIDE &&
                         now.op != OP_NEGATE && !is_whole_power))
            continue;
        exponent[k] = 0;
        if (now.varies)
            exponent[now.left] += is_whole_power ? own * creal(right->value) : own;
        if (now.varies && (now.op == OP_MULTIPLY || now.op == OP_DIVIDE))
            exponent[now.right] += now.op == OP_MULTIPLY ? own : -own;
        if (!now.varies || now.op == OP_NEGATE)
            constant = node_multiply(nodes, constant,
                                     node_power(nodes, now.varies ? node_number(nodes, -1) : k,
                                                node_number(nodes, own)));
    }
    return constant;
}

bool products_cancel(algebra *nodes, node a, node b) {
    const node last = FLINT_MAX(a, b);
    double *exponent = calloc(last + 1, sizeof *exponent);
    if (!exponent)
        return false;
    exponent[a]++;
    exponent[b]--;
    const node ratio = spread_exponents(nodes, exponent, last);
    bool is_constant = true;
    for (node k = 0; k <= last; k++)
        is_constant &= exponent[k] == 0;
    free(exponent);
    return is_constant && node_add(nodes, ratio, NODE_ONE) == NODE_ZERO;
}
