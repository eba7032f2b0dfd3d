#include "problem/terms/identities.h"

#include "problem/terms/bessel_call.h"

static node times_i(algebra *nodes, double sign, node a) {
    return node_multiply(nodes, node_scale(nodes, sign, node_i(nodes)), a);
}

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
        return times_i(
            nodes, -1,
            inverse_form(nodes, op == OP_ATAN ? OP_ATANH : OP_ASIN, times_i(nodes, 1, z)));
    const node above = node_add(nodes, NODE_ONE, z);
    if (op == OP_ATANH)
        return node_scale(
            nodes, 0.5,
            node_subtract(nodes, node_apply(nodes, OP_LOG, above), of_one_minus(nodes, OP_LOG, z)));
    const node root = op == OP_ACOSH ? node_apply(nodes, OP_SQRT, node_subtract(nodes, z, NODE_ONE))
                                     : times_i(nodes, 1, of_one_minus(nodes, OP_SQRT, z));
    const node angle = node_apply(
        nodes, OP_LOG,
        node_add(nodes, z, node_multiply(nodes, root, node_apply(nodes, OP_SQRT, above))));
    if (op == OP_ASIN)
        return node_add(nodes, node_scale(nodes, 0.5, node_pi(nodes)), times_i(nodes, 1, angle));
    return op == OP_ACOS ? times_i(nodes, -1, angle) : angle;
}

node plainer_form(algebra *nodes, node a) {
    const step now = *step_of(nodes, a);
    const node z = now.left;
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
        return times_i(nodes, -1, hyperbolic(nodes, times_i(nodes, 1, z), -1));
    case OP_COS:
        return hyperbolic(nodes, times_i(nodes, 1, z), 1);
    case OP_TAN:
        return node_divide(nodes, node_apply(nodes, OP_SIN, z), node_apply(nodes, OP_COS, z));
    case OP_TANH:
        return node_divide(nodes, node_apply(nodes, OP_SINH, z), node_apply(nodes, OP_COSH, z));
    case OP_BESSEL_Y:
    case OP_BESSEL_K:
        return bessel_as_series(nodes, &(const bessel_call){now.op, z, now.right, now.right});
    case OP_ASIN:
    case OP_ACOS:
    case OP_ATAN:
    case OP_ASINH:
    case OP_ACOSH:
    case OP_ATANH:
        return inverse_form(nodes, now.op, z);
    default:
        return a;
    }
}

/* exp(exponent) times the amplitude at 1 / z, over `divisor`. */
static node scaled(algebra *nodes, node exponent, opcode amplitude, node z, node order,
                   node divisor) {
    const node series = node_step(nodes, amplitude, node_divide(nodes, NODE_ONE, z), order);
    return node_multiply(nodes, node_apply(nodes, OP_EXP, exponent),
                         node_divide(nodes, series, divisor));
}

/* The entire parts are even, and that of I at z is that of J at i z. */
static node first_kind(algebra *nodes, step now, double complex direction) {
    const bool is_steep = fabs(cimag(direction)) > fabs(creal(direction));
    const double sign = copysign(1, is_steep ? cimag(direction) : creal(direction));
    const node z = is_steep ? times_i(nodes, -sign, now.left) : node_scale(nodes, sign, now.left);
    if ((now.op == OP_BESSEL_J) != is_steep)
        return bessel_as_waves(nodes, &(const bessel_call){OP_BESSEL_J, z, now.right, NODE_ZERO}, 1,
                               false);
    const node power = node_power(nodes, node_scale(nodes, 0.5, z),
                                  node_add(nodes, now.right, node_number(nodes, 0.5)));
    const node norm = node_scale(nodes, 2, node_apply(nodes, OP_SQRT, node_pi(nodes)));
    return scaled(nodes, z, OP_I_SERIES, z, now.right, node_multiply(nodes, norm, power));
}

/* erf is odd, and erfc is 1 - erf. */
static node error_function(algebra *nodes, step now, double sign) {
    const node z = node_scale(nodes, sign, now.left);
    const node square = node_power(nodes, now.left, node_number(nodes, 2));
    const node rest = scaled(nodes, node_scale(nodes, -1, square), OP_ERFC_SERIES, z, NODE_ZERO,
                             node_multiply(nodes, node_apply(nodes, OP_SQRT, node_pi(nodes)), z));
    return now.op == OP_ERF
               ? node_scale(nodes, sign, node_subtract(nodes, NODE_ONE, rest))
               : node_add(nodes, node_number(nodes, 1 - sign), node_scale(nodes, sign, rest));
}

/* -log Gamma = lead (1 - log lead) + the rest, which grows no faster than a logarithm. */
node stirling_form(algebra *nodes, stirling_parts of) {
    const node half = node_number(nodes, 0.5);
    const node large = node_subtract(
        nodes, node_multiply(nodes, node_subtract(nodes, NODE_ONE, of.log_factor), of.lead),
        node_multiply(nodes, of.lead, of.log_rest));
    const node log_ratio =
        node_apply(nodes, OP_LOG, node_add(nodes, NODE_ONE, node_divide(nodes, of.shift, of.lead)));
    const node series =
        node_step(nodes, OP_GAMMA_SERIES, node_divide(nodes, NODE_ONE, of.z), NODE_ZERO);
    const node small = node_subtract(
        nodes, of.shift,
        node_add(nodes, series, node_multiply(nodes, node_subtract(nodes, of.z, half), log_ratio)));
    const node power = node_power(nodes, of.lead, node_subtract(nodes, half, of.shift));
    const node rest =
        node_divide(nodes, node_multiply(nodes, power, node_apply(nodes, OP_EXP, small)),
                    node_apply(nodes, OP_SQRT, node_scale(nodes, 2, node_pi(nodes))));
    return node_multiply(nodes, node_apply(nodes, OP_EXP, large), rest);
}

/* To the left, 1 / Gamma(z) = Gamma(1 - z) sin(pi z) / pi. */
static node reciprocal_gamma(algebra *nodes, node given, bool is_left) {
    const node z = is_left ? node_subtract(nodes, NODE_ONE, given) : given, pi = node_pi(nodes);
    const node right = stirling_form(
        nodes, (stirling_parts){z, z, NODE_ZERO, NODE_ZERO, node_apply(nodes, OP_LOG, z)});
    return is_left ? node_divide(nodes, node_apply(nodes, OP_SIN, node_multiply(nodes, pi, given)),
                                 node_multiply(nodes, pi, right))
                   : right;
}

/* M(z) = z M(1 / z), and its derivative. */
static node mean_by_reciprocal(algebra *nodes, node z, node order) {
    const node y = node_divide(nodes, NODE_ONE, z), mean = node_step(nodes, OP_AGM, y, NODE_ZERO);
    return order == NODE_ZERO
               ? node_multiply(nodes, z, mean)
               : node_subtract(nodes, mean,
                               node_multiply(nodes, y, node_step(nodes, OP_AGM, y, order)));
}

node far_form(algebra *nodes, node a, double complex direction) {
    const step now = *step_of(nodes, a);
    const node z = now.left;
    const bool is_left = lies_to_the_left(direction);
    if (now.op == OP_BESSEL_J || now.op == OP_BESSEL_I)
        return first_kind(nodes, now, direction);
    if (now.op == OP_BESSEL_Y && creal(direction) > 0)
        return bessel_as_waves(nodes, &(const bessel_call){now.op, z, now.right, now.right}, 1,
                               false);
    if (now.op == OP_BESSEL_K)
        return scaled(
            nodes, node_scale(nodes, -1, z), OP_HANKEL_SERIES, z, now.right,
            node_divide(nodes, node_apply(nodes, OP_SQRT, z),
                        node_apply(nodes, OP_SQRT, node_scale(nodes, 0.5, node_pi(nodes)))));
    if (now.op == OP_ERF || now.op == OP_ERFC)
        return error_function(nodes, now, is_left ? -1 : 1);
    if (now.op == OP_RGAMMA && now.right == NODE_ZERO)
        return reciprocal_gamma(nodes, z, is_left);
    return now.op == OP_AGM && now.right <= NODE_ONE && !is_left
               ? mean_by_reciprocal(nodes, z, now.right)
               : a;
}
