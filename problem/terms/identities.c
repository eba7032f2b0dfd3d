#include "problem/terms/identities.h"

#include "formula/special.h"

/* (e^z + sign e^-z) / 2 */
static node hyperbolic(algebra *nodes, node z, double sign) {
    const node falling = node_apply(nodes, OP_EXP, node_scale(nodes, -1, z));
    return node_scale(
        nodes, 0.5,
        node_add(nodes, node_apply(nodes, OP_EXP, z), node_scale(nodes, sign, falling)));
}

/* op(1 - z), for a z that is above the axis if it is on it. */
static node of_one_minus(algebra *nodes, opcode op, node z) {
    const node mirrored = node_apply(nodes, OP_CONJ, node_subtract(nodes, NODE_ONE, z));
    return node_apply(nodes, OP_CONJ, node_apply(nodes, op, mirrored));
}

static node inverse_form(algebra *nodes, opcode op, node z) {
    if (op == OP_ASINH || op == OP_ATAN)
        return node_times_i(
            nodes, -1,
            inverse_form(nodes, op == OP_ATAN ? OP_ATANH : OP_ASIN, node_times_i(nodes, 1, z)));
    const node above = node_add(nodes, NODE_ONE, z);
    if (op == OP_ATANH)
        return node_scale(
            nodes, 0.5,
            node_subtract(nodes, node_apply(nodes, OP_LOG, above), of_one_minus(nodes, OP_LOG, z)));
    const node root = op == OP_ACOSH ? node_apply(nodes, OP_SQRT, node_subtract(nodes, z, NODE_ONE))
                                     : node_times_i(nodes, 1, of_one_minus(nodes, OP_SQRT, z));
    const node angle = node_apply(
        nodes, OP_LOG,
        node_add(nodes, z, node_multiply(nodes, root, node_apply(nodes, OP_SQRT, above))));
    if (op == OP_ASIN)
        return node_add(nodes, node_scale(nodes, 0.5, node_pi(nodes)),
                        node_times_i(nodes, 1, angle));
    return op == OP_ACOS ? node_times_i(nodes, -1, angle) : angle;
}

node plainer_form(algebra *nodes, node a) {
    const step now = *step_of(nodes, a);
    const node z = now.left;
    if (special_of(now.op)->near_zero)
        return special_of(now.op)->near_zero(
            nodes, &(const special_call){now.op, z, now.right, now.right});
    switch (now.op) {
    case OP_SQRT:
    case OP_POWER:
        return node_apply(nodes, OP_EXP,
                          node_multiply(nodes,
                                        now.op == OP_SQRT ? node_number(nodes, 0.5) : now.right,
                                        node_apply(nodes, OP_LOG, z)));
    case OP_ABS:
        return node_apply(
            nodes, OP_SQRT,
            node_apply(nodes, OP_REAL, node_multiply(nodes, z, node_apply(nodes, OP_CONJ, z))));
    case OP_SIGN:
        return node_divide(nodes, z, node_apply(nodes, OP_ABS, z));
    case OP_SINH:
    case OP_COSH:
        return hyperbolic(nodes, z, now.op == OP_COSH ? 1 : -1);
    case OP_SIN:
        return node_times_i(nodes, -1, hyperbolic(nodes, node_times_i(nodes, 1, z), -1));
    case OP_COS:
        return hyperbolic(nodes, node_times_i(nodes, 1, z), 1);
    case OP_TAN:
        return node_divide(nodes, node_apply(nodes, OP_SIN, z), node_apply(nodes, OP_COS, z));
    case OP_TANH:
        return node_divide(nodes, node_apply(nodes, OP_SINH, z), node_apply(nodes, OP_COSH, z));
    case ANY_INVERSE:
        return inverse_form(nodes, now.op, z);
    default:
        return a;
    }
}
