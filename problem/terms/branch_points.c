/* exp(sqrt(1 - x^2)) has every half-whole power of 1 - x, so no factor makes it smooth. But it is
 * smooth in u, where x = 1 - u^2. Sommerfeld's integrals are of this kind. */
#include "problem/terms/steps.h"

#include <stdlib.h>

#include "problem/terms/rewrite.h"

static bool is_odd(double order) {
    return order > 0 && fmod(order, 2) == 1;
}

bool branches_at(const vicinity *near, node integrand) {
    algebra *nodes = near->nodes;
    bool *used = nodes_under(nodes, integrand),
         *inside = used ? calloc(integrand + 1, sizeof *inside) : NULL;
    bool found = false;
    for (node k = integrand + 1; inside && !found && k-- > 0;) {
        const step now = *step_of(nodes, k);
        if (!used[k] || !now.varies || now.op == OP_X)
            continue;
        found = inside[k] && now.op == OP_SQRT && is_odd(law_near(near, now.left).power);
        const bool keeps_powers =
            is_of_kind(now.op, KIND_PRODUCT | KIND_POWER | KINDS_HOMOGENEOUS) || now.op == OP_SQRT;
        if (inside[k] || !keeps_powers)
            inside[now.left] = inside[now.right] = true;
    }
    free(inside);
    free(used);
    return found;
}

typedef struct {
    const vicinity *near;
    node x;
} root_rule;

/* sqrt(a) = u^k sqrt(a / t^k), with t = u^2. */
static node take_root(void *context, node k, node copy, const node *moved) {
    const root_rule *self = context;
    algebra *nodes = self->near->nodes;
    const step now = *step_of(nodes, k);
    if (now.op != OP_SQRT)
        return now.op == OP_X ? self->x : copy;
    const double order = law_near(self->near, now.left).power;
    if (!is_odd(order))
        return copy;
    const node power = node_power(nodes, NODE_X, node_number(nodes, order));
    const node rest = node_divide(nodes, moved[now.left],
                                  node_power(nodes, NODE_X, node_number(nodes, 2 * order)));
    return node_multiply(nodes, power, node_apply(nodes, OP_SQRT, rest));
}

node in_root_of_distance(const vicinity *near, node integrand, variable_change *change) {
    algebra *nodes = near->nodes;
    const node square = node_power(nodes, NODE_X, node_number(nodes, 2));
    root_rule rule = {near,
                      node_add(nodes, near->point, node_scale(nodes, near->direction, square))};
    *change = (variable_change){SUBSTITUTED, rule.x, node_apply(nodes, OP_SQRT, near->distance)};
    return node_multiply(nodes, node_scale(nodes, 2, NODE_X),
                         node_rewrite(nodes, integrand, take_root, &rule));
}
