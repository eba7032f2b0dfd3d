/* Some identities hold on part of the interval only. These cut it into such parts, and rewrite an
 * integrand for one of them. */
#include "problem/terms/steps.h"

#include <stdlib.h>

#include "problem/points.h"
#include "problem/terms/bessel_call.h"
#include "problem/terms/order.h"
#include "problem/terms/rewrite.h"

enum { PROBES = 24, BISECTIONS = 18 };

/* What samples show of an expression on a region. */
typedef struct {
    bool is_real;
    int sign;           /* of the real part; 0 if that changes */
    double least, most; /* of the modulus */
} sampled_range;

static sampled_range range_on(const wave_search *region, node a) {
    double x[PROBES];
    double complex values[PROBES];
    for (size_t j = 0; j < PROBES; j++)
        x[j] = probe_between(region->low, region->high, ((double)j + 0.37) / PROBES);
    formula *extracted = node_formula(region->nodes, a);
    const bool known = extracted && formula_evaluate(extracted, PROBES, x, values);
    formula_free(extracted);
    sampled_range found = {known, known ? (creal(values[0]) > 0) - (creal(values[0]) < 0) : 0,
                           INFINITY, 0};
    for (size_t j = 0; known && j < PROBES; j++) {
        found.is_real &= !(fabs(cimag(values[j])) > 0);
        found.sign *= !(found.sign * creal(values[j]) <= 0);
        found.least = fmin(found.least, cabs(values[j]));
        found.most = fmax(found.most, cabs(values[j]));
    }
    return found;
}

/* For each node up to the integrand, whether it is a square root inside exp, sin or cos. */
static bool *roots_under_waves(algebra *nodes, node integrand) {
    bool *used = nodes_under(nodes, integrand),
         *inside = used ? calloc(integrand + 1, sizeof *inside) : NULL;
    nodes->overflowed |= !inside;
    for (node k = integrand + 1; inside && k-- > 0;) {
        const step *now = step_of(nodes, k);
        if (used[k] && now->op >= OP_ADD &&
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

static bool may_become_waves(const bessel_plan *plan, const bessel_call *call) {
    if (!plan->as_waves || call->op == OP_BESSEL_K)
        return false;
    const sampled_range range = range_on(plan->whole, call->z);
    return range.most - range.least > plan->whole->least_without ||
           grows_at_an_end(plan->whole, call->z);
}

static bool may_become_series(const bessel_plan *plan, const bessel_call *call) {
    return plan->as_series && call->op != OP_BESSEL_J;
}

/* |z| is monotone between `near`, where it is below the level, and `far`, where it is above. */
static void insert_crossing(root_list *cuts, algebra *nodes, node z, double level, const arf_t near,
                            const arf_t far) {
    arf_srcptr finite = arf_is_inf(near) ? far : near;
    const int direction = arf_cmp(finite == near ? far : near, finite) > 0 ? 1 : -1;
    const vicinity around = vicinity_of(nodes, finite, direction);
    double inner = -1000, outer = fmin(log2_distance(near, far), 1000);
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double log_t = (inner + outer) / 2;
        log2_size size;
        sizes_near(&around, z, 1, &log_t, &size);
        *((size >= log2(level)) == (finite == near) ? &outer : &inner) = log_t;
    }
    arf_t x;
    arf_init(x);
    vicinity_point(&around, outer, x);
    if (outer < log2_distance(near, far) - 0.05 && inner > -1000)
        roots_insert(cuts, x);
    arf_clear(x);
}

static bool is_below(algebra *nodes, node z, double level, const arf_t x, const arf_t other) {
    const vicinity around = vicinity_of(nodes, x, arf_cmp(other, x) > 0 ? 1 : -1);
    const log2_size log_t = (arf_is_inf(x) ? 0 : fmin(log2_distance(x, other), 0)) - 200;
    log2_size size;
    sizes_near(&around, z, 1, &log_t, &size);
    return size < log2(level);
}

static void cut_at_level(root_list *cuts, algebra *nodes, node z, double level,
                         const root_list *turns) {
    for (arf_srcptr x = turns->at; x + 1 < turns->at + turns->count; x++) {
        const bool starts_below = is_below(nodes, z, level, x, x + 1);
        if (starts_below != is_below(nodes, z, level, x + 1, x))
            insert_crossing(cuts, nodes, z, level, starts_below ? x : x + 1,
                            starts_below ? x + 1 : x);
    }
}

/* The zeros, kinks and stationary points of z. */
static void find_turns(root_list *out, algebra *nodes, node z, const arf_t low, const arf_t high) {
    formula *own = node_formula(nodes, z), *slope = own ? formula_derivative(own) : NULL;
    const node divisors =
        node_add(nodes, node_divide(nodes, NODE_ONE, z),
                 slope ? node_divide(nodes, NODE_ONE, node_import(nodes, slope)) : NODE_ZERO);
    nodes->overflowed |= !slope;
    roots_find(out, nodes, divisors, low, high);
    formula_free(own);
    formula_free(slope);
}

void cut_at_bessel_edges(root_list *cuts, const bessel_plan *plan, node integrand, const arf_t low,
                         const arf_t high) {
    algebra *nodes = plan->whole->nodes;
    roots_of_limits(cuts, low, high);
    bool *used = nodes_under(nodes, integrand);
    for (node k = 0; used && k <= integrand; k++) {
        bessel_call call;
        if (!used[k] || !bessel_call_at(nodes, k, &call))
            continue;
        const bool far = may_become_waves(plan, &call), near = may_become_series(plan, &call);
        if (!far && !near)
            continue;
        root_list turns;
        find_turns(&turns, nodes, call.z, low, high);
        if (far)
            cut_at_level(cuts, nodes, call.z, bessel_far(nodes, &call), &turns);
        if (near)
            cut_at_level(cuts, nodes, call.z, BESSEL_NEAR, &turns);
        roots_clear(&turns);
    }
    free(used);
}

typedef struct {
    const bessel_plan *plan;
    const wave_search *region;
} bessel_rule;

static node take_apart(void *context, node k, node copy, const node *moved) {
    const bessel_rule *self = context;
    algebra *nodes = self->region->nodes;
    bessel_call call;
    if (!bessel_call_at(nodes, k, &call))
        return copy;
    const sampled_range range = range_on(self->region, call.z);
    const bool is_far = range.least > 0.9 * bessel_far(nodes, &call) &&
                        (range.sign > 0 || (range.sign < 0 && range.is_real)) &&
                        may_become_waves(self->plan, &call);
    call.z = moved[call.z];
    if (is_far)
        return bessel_as_waves(nodes, &call, range.sign, range.is_real);
    return range.most < 1.1 * BESSEL_NEAR && may_become_series(self->plan, &call)
               ? bessel_as_series(nodes, &call)
               : copy;
}

node with_bessel_apart(const bessel_plan *plan, const wave_search *region, node integrand) {
    return node_rewrite(region->nodes, integrand, take_apart, &(bessel_rule){plan, region});
}
