#include "problem/terms/bessel_call.h"

#include "formula/linear_form.h"

bool bessel_call_at(const algebra *nodes, node k, bessel_call *out) {
    const step *now = step_of(nodes, k), *left = step_of(nodes, now->left),
               *right = step_of(nodes, now->right);
    if (!now->varies)
        return false;
    if (now->op == OP_BESSEL_Y || now->op == OP_BESSEL_K ||
        (now->op == OP_BESSEL_J && now->right == NODE_ZERO)) {
        *out = (bessel_call){now->op, now->left, now->right, now->right};
        return true;
    }
    if (now->op == OP_BESSEL_J && right->value == 0.5) { /* the spherical one of order 0 */
        *out = (bessel_call){now->op, now->left, now->right, NODE_ZERO};
        return true;
    }
    if (now->op != OP_MULTIPLY || left->op != OP_POWER || right->op != OP_BESSEL_J)
        return false;
    const step *half = step_of(nodes, left->left), *two = step_of(nodes, half->right);
    *out = (bessel_call){OP_BESSEL_J, right->left, right->right, left->right};
    return half->op == OP_DIVIDE && half->left == right->left && two->op == OP_INTEGER &&
           two->value == 2 && !step_of(nodes, left->right)->varies;
}

/* exp(i pi a), exactly where 2 a is whole. */
static node half_turns(algebra *nodes, node a) {
    double quarters;
    if (!node_is_whole(nodes, node_scale(nodes, 2, a), &quarters))
        return node_apply(
            nodes, OP_EXP,
            node_multiply(nodes, node_multiply(nodes, node_i(nodes), node_pi(nodes)), a));
    const long turn = (lround(quarters) % 4 + 4) % 4;
    return node_scale(nodes, turn < 2 ? 1 : -1, turn % 2 ? node_i(nodes) : NODE_ONE);
}

/* H1 and H2 are sqrt(2 / pi z) S(+-i / z) exp(+-i (z - pi v / 2 - pi / 4)). For z < 0, by
 * DLMF 10.11, J(z) = e^(i pi v) J(-z),    Y(z) = e^(-i pi v) Y(-z) + 2 i cos(pi v) J(-z). */
node bessel_as_waves(algebra *nodes, const bessel_call *call, int sign, bool is_real) {
    const node z = node_scale(nodes, sign, call->z), unit = node_i(nodes), order = call->order;
    node of_j = call->op == OP_BESSEL_J ? NODE_ONE : NODE_ZERO,
         of_y = of_j == NODE_ONE ? NODE_ZERO : NODE_ONE;
    if (sign < 0 && call->op == OP_BESSEL_J) {
        of_j = half_turns(nodes, call->raised);
    } else if (sign < 0) {
        of_y = half_turns(nodes, node_scale(nodes, -1, order));
        of_j = node_multiply(nodes, unit, node_add(nodes, half_turns(nodes, order), of_y));
    }
    const node power =
        node_subtract(nodes, node_subtract(nodes, call->raised, order), node_number(nodes, 0.5));
    node size = node_power(nodes, node_scale(nodes, 0.5, z), power);
    /* Samples chose the sign. If z changes it between them, this has no value, rather than a wrong
     * one. */
    node shift;
    if (is_real && linear_slope(nodes, z, &shift) == NODE_ZERO)
        size = node_divide(nodes, node_scale(nodes, 2, size),
                           node_add(nodes, NODE_ONE, node_apply(nodes, OP_SIGN, z)));
    const node lag = node_add(nodes, node_scale(nodes, 0.5, order), node_number(nodes, 0.25));
    const node norm =
        node_divide(nodes, node_number(nodes, 0.5), node_apply(nodes, OP_SQRT, node_pi(nodes)));
    node sum = NODE_ZERO;
    for (int way = 1; way >= -1; way -= 2) {
        const node turn = node_scale(nodes, way, unit);
        const node series = node_step(nodes, OP_HANKEL_SERIES, node_divide(nodes, turn, z), order);
        const node carrier = node_apply(nodes, OP_EXP, node_multiply(nodes, turn, z));
        const node weight = node_multiply(
            nodes, node_subtract(nodes, of_j, node_multiply(nodes, turn, of_y)),
            node_multiply(nodes, norm, half_turns(nodes, node_scale(nodes, -way, lag))));
        sum = node_add(
            nodes, sum,
            node_multiply(nodes, weight,
                          node_multiply(nodes, node_multiply(nodes, size, series), carrier)));
    }
    return sum;
}

static node first_kind(algebra *nodes, opcode op, node z, node order) {
    return node_multiply(nodes, node_power(nodes, node_scale(nodes, 0.5, z), order),
                         node_step(nodes, op, z, order));
}

/* See formula/special_second_kind.c. A negative order changes at most the sign. */
static node of_whole_order(algebra *nodes, const bessel_call *call, double order) {
    const bool is_y = call->op == OP_BESSEL_Y;
    const double parity = fmod(order, 2) == 0 ? 1 : -1;
    const node n = node_number(nodes, fabs(order)), half = node_scale(nodes, 0.5, call->z);
    const node half_pi = node_scale(nodes, 0.5, node_pi(nodes));
    const node q = node_scale(nodes, is_y ? 1 : -1, node_power(nodes, half, node_number(nodes, 2)));
    const node logarithmic =
        node_multiply(nodes, node_apply(nodes, OP_LOG, half),
                      first_kind(nodes, is_y ? OP_BESSEL_J : OP_BESSEL_I, call->z, n));
    const node rest =
        node_divide(nodes, node_step(nodes, OP_ENTIRE_Y, q, n), node_power(nodes, half, n));
    if (!is_y)
        return node_subtract(nodes, node_scale(nodes, -parity, logarithmic),
                             node_multiply(nodes, half_pi, rest));
    return node_scale(nodes, order < 0 ? parity : 1,
                      node_add(nodes, node_divide(nodes, logarithmic, half_pi), rest));
}

/* Y = (cos(pi v) J_v - J_-v) / sin(pi v), and K = pi / 2 (I_-v - I_v) / sin(pi v). */
node bessel_as_series(algebra *nodes, const bessel_call *call) {
    double whole;
    if (node_is_whole(nodes, call->order, &whole))
        return of_whole_order(nodes, call, whole);
    const bool is_y = call->op == OP_BESSEL_Y;
    const opcode op = is_y ? OP_BESSEL_J : OP_BESSEL_I;
    const node angle = node_multiply(nodes, node_pi(nodes), call->order);
    const node own = node_multiply(nodes, is_y ? node_apply(nodes, OP_COS, angle) : NODE_ONE,
                                   first_kind(nodes, op, call->z, call->order));
    const node difference = node_subtract(
        nodes, own, first_kind(nodes, op, call->z, node_scale(nodes, -1, call->order)));
    const node factor =
        node_divide(nodes, is_y ? NODE_ONE : node_scale(nodes, -0.5, node_pi(nodes)),
                    node_apply(nodes, OP_SIN, angle));
    return node_multiply(nodes, factor, difference);
}
