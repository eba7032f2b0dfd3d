#include "problem/terms/special_call.h"

bool special_call_at(const algebra *nodes, node k, special_call *out) {
    const step *now = step_of(nodes, k), *left = step_of(nodes, now->left),
               *right = step_of(nodes, now->right);
    if (!now->varies)
        return false;
    const special_function *row = special_of(now->op);
    if (now->op == OP_BESSEL_J ? now->right == NODE_ZERO : row->as_waves || row->near_zero) {
        *out = (special_call){now->op, now->left, now->right, now->right};
        return true;
    }
    if (now->op == OP_BESSEL_J && right->value == 0.5) { /* the spherical one of order 0 */
        *out = (special_call){now->op, now->left, now->right, NODE_ZERO};
        return true;
    }
    if (now->op != OP_MULTIPLY || left->op != OP_POWER || right->op != OP_BESSEL_J)
        return false;
    const step *half = step_of(nodes, left->left), *two = step_of(nodes, half->right);
    *out = (special_call){OP_BESSEL_J, right->left, right->right, left->right};
    return half->op == OP_DIVIDE && half->left == right->left && two->op == OP_INTEGER &&
           two->value == 2 && !step_of(nodes, left->right)->varies;
}
