/* Where an expression is large, by samples. They only choose among identities. */
#include "problem/terms/steps.h"

#include "problem/points.h"

enum { PROBES = 24, BISECTIONS = 18 };

sampled_range range_on(const wave_search *region, node a) {
    double x[PROBES];
    double complex values[PROBES];
    for (size_t j = 0; j < PROBES; j++)
        x[j] = probe_between(region->low, region->high, ((double)j + 0.37) / PROBES);
    formula *extracted = node_formula(region->nodes, a);
    const bool known = extracted && formula_evaluate(extracted, PROBES, x, values);
    formula_free(extracted);
    sampled_range found = {known, known ? (creal(values[0]) > 0) - (creal(values[0]) < 0) : 0,
                           INFINITY, 0, known ? values[PROBES / 2] : NAN};
    for (size_t j = 0; known && j < PROBES; j++) {
        found.is_real &= !(fabs(cimag(values[j])) > 0);
        found.sign *= !(found.sign * creal(values[j]) <= 0);
        found.least = fmin(found.least, cabs(values[j]));
        found.most = fmax(found.most, cabs(values[j]));
    }
    return found;
}

/* |z| is monotone between `near`, where it is below the level, and `far`, where it is above. */
static void insert_crossing(root_list *cuts, algebra *nodes, node z, double level, const arf_t near,
                            const arf_t far) {
    const int outward = arf_cmp(far, near) > 0 ? 1 : -1;
    const vicinity from_near = vicinity_of(nodes, near, outward);
    /* The distance is measured from a finite end; of two, from the one closer to the crossing. */
    const log2_size half = log2_distance(near, far) - 1;
    log2_size halfway = INFINITY;
    if (isfinite(half))
        sizes_near(&from_near, z, 1, &half, &halfway);
    arf_srcptr finite = arf_is_inf(near) || halfway < log2(level) ? far : near;
    const vicinity around = finite == near ? from_near : vicinity_of(nodes, far, -outward);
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

void cut_at_level(root_list *cuts, algebra *nodes, node z, double level, bool at_turns,
                  const arf_t low, const arf_t high) {
    root_list turns;
    find_turns(&turns, nodes, z, low, high);
    for (arf_srcptr x = turns.at; x + 1 < turns.at + turns.count; x++) {
        const bool starts_below = is_below(nodes, z, level, x, x + 1);
        if (starts_below != is_below(nodes, z, level, x + 1, x))
            insert_crossing(cuts, nodes, z, level, starts_below ? x : x + 1,
                            starts_below ? x + 1 : x);
        if (at_turns && !starts_below)
            roots_insert(cuts, x);
    }
    roots_clear(&turns);
}
