#include "problem/terms/poles.h"

#include <stdlib.h>

#include "formula/special.h"
#include "problem/points.h"
#include "problem/terms/rewrite.h"
#include "problem/terms/singular_form.h"
#include "problem/terms/steps.h"

static bool is_integrable_beside(algebra *nodes, node a, const arf_t x, int direction) {
    return end_verdict_of((end_place){nodes, x, direction}, a) != END_DIVERGES;
}

void poles_find(root_list *out, algebra *nodes, node integrand, const arf_t low, const arf_t high) {
    root_list roots;
    roots_find_closely(&roots, nodes, integrand, low, high);
    roots_of_limits(out, low, high);
    for (arf_srcptr x = roots.at + 1; x + 1 < roots.at + roots.count; x++)
        if (!is_integrable_beside(nodes, integrand, x, 1) &&
            !is_integrable_beside(nodes, integrand, x, -1))
            roots_insert(out, x);
    out->is_full = roots.is_full && out->count == MOST_ROOTS;
    roots_clear(&roots);
}

node mirror_about(algebra *nodes, const arf_t pole) {
    return node_subtract(nodes, node_scale(nodes, 2, node_point(nodes, pole)), NODE_X);
}

/* The log2 of the even part over the whole, at the distance 2^log_t. */
static log2_size even_share(const vicinity *near, node a, node even, log2_size log_t) {
    log2_size sizes[2];
    sizes_near(near, a, 1, &log_t, &sizes[0]);
    sizes_near(near, even, 1, &log_t, &sizes[1]);
    return sizes[1] - sizes[0];
}

static node even_part(algebra *nodes, node a, const arf_t pole) {
    return node_add(nodes, a, node_substitute(nodes, a, mirror_about(nodes, pole)));
}

static node expand_tangent(void *nodes, node k, node copy, const node *moved) {
    const step now = *step_of(nodes, k);
    return now.op != OP_TAN ? copy
                            : node_divide(nodes, node_apply(nodes, OP_SIN, moved[now.left]),
                                          node_apply(nodes, OP_COS, moved[now.left]));
}

node folded_about(algebra *nodes, node integrand, const arf_t pole, double radius, node *added) {
    integrand = node_rewrite(nodes, integrand, expand_tangent, nodes);
    const node even = even_part(nodes, integrand, pole);
    const vicinity near = vicinity_of(nodes, pole, 1);
    const log2_size log_t = log2(radius) - 0.7;
    log2_size size;
    sizes_near(&near, integrand, 1, &log_t, &size);
    const bool cancels = isfinite(size) && !(even_share(&near, integrand, even, log_t) > -100);
    *added = cancels ? node_number(nodes, exp2(floor(fmin(fmax(size, -900), 900)))) : NODE_ZERO;
    return node_add(nodes, even, *added);
}

node without_simple_pole(algebra *nodes, node integrand, const arf_t pole) {
    vicinity near = vicinity_of(nodes, pole, 1);
    near.is_two_sided = true;
    double order;
    const node stripped = without_zero(&near, integrand, &order);
    const node rest = order == -1 ? stripped : node_multiply(nodes, integrand, near.distance);
    near.is_two_sided = false;
    singular_form form;
    const end_law law = law_near(&near, integrand);
    return law.power == -1 && law.log_power == 0 &&
                   end_verdict_of((end_place){nodes, pole, 0}, integrand) == END_ABSOLUTE &&
                   !singular_form_of(&near, rest, 0, &form)
               ? rest
               : NODE_ZERO;
}

double quiet_radius(algebra *nodes, node integrand, const arf_t pole, double most) {
    bool *used = nodes_under(nodes, integrand);
    double radius = most;
    for (node k = 0; used && k <= integrand; k++) {
        const step now = *step_of(nodes, k);
        const bool turns = now.op == OP_EXP || is_circular(now.op);
        for (int direction = -1; used[k] && now.varies && turns && direction <= 1; direction += 2) {
            const vicinity near = vicinity_of(nodes, pole, direction);
            const double width = quiet_width(
                &near, now.op == OP_EXP ? node_apply(nodes, OP_IMAG, now.left) : now.left, radius);
            radius = width > 0 ? width : radius;
        }
    }
    free(used);
    return radius;
}
