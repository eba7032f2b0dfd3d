/* Some identities hold on part of the interval only. These cut it into such parts, and rewrite an
 * integrand for one of them. */
#include "problem/terms/steps.h"

#include <stdlib.h>

#include "problem/points.h"
#include "problem/terms/order.h"
#include "problem/terms/rewrite.h"
#include "problem/terms/special_call.h"

/* For each node up to the integrand, whether it is a square root inside exp, sin or cos. */
static bool *roots_under_waves(algebra *nodes, node integrand) {
    bool *used = nodes_under(nodes, integrand),
         *inside = used ? calloc(integrand + 1, sizeof *inside) : NULL;
    nodes->overflowed |= !inside;
    for (node k = integrand + 1; inside && k-- > 0;) {
        const step *now = step_of(nodes, k);
        if (used[k] && has_operands(now->op) &&
            (inside[k] || now->op == OP_EXP || now->op == OP_SIN || now->op == OP_COS))
            inside[now->left] = inside[now->right] = true;
        inside[k] &= now->op == OP_SQRT && now->varies;
    }
    free(used);
    return inside;
}

static int sign_between(algebra *nodes, node a, const arf_t low, const arf_t high) {
    const wave_search region = {nodes, arf_get_d(low, ARF_RND_NEAR), arf_get_d(high, ARF_RND_NEAR)};
    const sampled_range range = range_on(&region, a);
    return range.is_real ? range.sign : 0;
}

void cut_at_radicands(root_list *cuts, algebra *nodes, node integrand, const arf_t low,
                      const arf_t high) {
    roots_of_limits(cuts, low, high);
    bool *inside = roots_under_waves(nodes, integrand);
    for (node k = 0; inside && k <= integrand; k++) {
        if (!inside[k])
            continue;
        const node radicand = step_of(nodes, k)->left;
        root_list roots;
        roots_find(&roots, nodes, k, low, high);
        for (arf_srcptr x = roots.at + 1; x + 1 < roots.at + roots.count; x++)
            if (sign_between(nodes, radicand, x - 1, x) * sign_between(nodes, radicand, x, x + 1) <
                0)
                roots_insert(cuts, x);
        roots_clear(&roots);
    }
    free(inside);
}

typedef struct {
    const wave_search *region;
    const bool *inside;
} root_rule;

/* With the conjugate, this is an identity for any real u. */
static node make_root_real(void *context, node k, node copy, const node *moved) {
    const root_rule *self = context;
    algebra *nodes = self->region->nodes;
    if (!self->inside[k])
        return copy;
    const node radicand = moved[step_of(nodes, k)->left];
    const sampled_range range = range_on(self->region, radicand);
    if (!range.is_real || range.sign >= 0)
        return copy;
    const node root = node_apply(nodes, OP_SQRT, node_scale(nodes, -1, radicand));
    return node_multiply(nodes, node_i(nodes), node_apply(nodes, OP_CONJ, root));
}

node with_real_roots(const wave_search *region, node integrand) {
    bool *inside = roots_under_waves(region->nodes, integrand);
    const node rewritten = inside ? node_rewrite(region->nodes, integrand, make_root_real,
                                                 &(root_rule){region, inside})
                                  : integrand;
    free(inside);
    return rewritten;
}

static double far_level(const call_plan *plan, const special_call *call) {
    return fabs(node_value(plan->whole->nodes, call->order)) + plan->far;
}

static bool may_become_waves(const call_plan *plan, const special_call *call) {
    if (!plan->as_waves || !special_of(call->op)->as_waves || !may_oscillate(plan->whole, call->z))
        return false;
    const sampled_range range = range_on(plan->whole, call->z);
    return range.most - range.least > plan->whole->least_without ||
           grows_at_an_end(plan->whole, call->z);
}

static bool may_become_series(const call_plan *plan, const special_call *call) {
    return plan->as_series && special_of(call->op)->near_zero;
}

void cut_at_call_edges(root_list *cuts, const call_plan *plan, node integrand, const arf_t low,
                       const arf_t high) {
    algebra *nodes = plan->whole->nodes;
    roots_of_limits(cuts, low, high);
    bool *used = nodes_under(nodes, integrand);
    for (node k = 0; used && k <= integrand; k++) {
        special_call call;
        if (!used[k] || !special_call_at(nodes, k, &call))
            continue;
        if (may_become_waves(plan, &call))
            cut_at_level(cuts, nodes, call.z, far_level(plan, &call), false, low, high);
        if (may_become_series(plan, &call))
            cut_at_level(cuts, nodes, call.z, CALL_NEAR, false, low, high);
    }
    free(used);
}

typedef struct {
    const call_plan *plan;
    const wave_search *region;
} call_rule;

static node take_apart(void *context, node k, node copy, const node *moved) {
    const call_rule *self = context;
    algebra *nodes = self->region->nodes;
    special_call call;
    if (!special_call_at(nodes, k, &call))
        return copy;
    const sampled_range range = range_on(self->region, call.z);
    const bool is_far = range.least > 0.9 * far_level(self->plan, &call) &&
                        (range.sign > 0 || (range.sign < 0 && range.is_real)) &&
                        may_become_waves(self->plan, &call);
    call.z = moved[call.z];
    if (is_far)
        return special_of(call.op)->as_waves(nodes, &call, range.sign, range.is_real);
    return range.most < 1.1 * CALL_NEAR && may_become_series(self->plan, &call)
               ? special_of(call.op)->near_zero(nodes, &call)
               : copy;
}

node with_calls_apart(const call_plan *plan, const wave_search *region, node integrand) {
    return node_rewrite(region->nodes, integrand, take_apart, &(call_rule){plan, region});
}
