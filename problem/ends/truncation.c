#include "problem/ends/judge.h"

#include "problem/ends/asymptotics.h"

/* Below what any reference can see. */
static const log2_size left_out = -1300;

static node node_of_ball(algebra *nodes, const acb_t c) {
    return node_add(
        nodes, node_point(nodes, arb_midref(acb_realref(c))),
        node_multiply(nodes, node_i(nodes), node_point(nodes, arb_midref(acb_imagref(c)))));
}

static bool is_power_of_t(gauge_table *gauges, gauge a) {
    bool is = gauge_modulus(gauges, a) == a;
    for (size_t k = 0; k < gauges->scale_count; k++)
        is &= k == SCALE_L || acb_is_zero(gauge_rate(gauges, a, k));
    return is;
}

node power_series_of(end_place place, node a, log2_size log_t) {
    algebra *nodes = place.nodes;
    series_ring *ring = ring_create();
    gauge_table *gauges = &ring->gauges;
    ring->length = MOST_SERIES_TERMS;
    gauges->depth = -log_t * M_LN2;
    const transseries *f = asymptotics_of(ring, nodes, a, place.at, place.direction);
    node sum = NODE_ZERO;
    for (const series_term *item = f->terms; item < f->terms + f->count; item++) {
        const log2_size share =
            ball_upper(item->factor) - ball_lower(f->terms->factor) +
            gauge_bound(gauges, gauge_quotient(gauges, item->size, f->terms->size));
        if (share < left_out)
            continue;
        if (item->is_rest || !is_power_of_t(gauges, item->size)) {
            sum = NODE_ZERO;
            break;
        }
        const node exponent =
            node_scale(nodes, -1, node_of_ball(nodes, gauge_rate(gauges, item->size, SCALE_L)));
        sum = node_add(nodes, sum,
                       node_multiply(nodes, node_of_ball(nodes, item->factor),
                                     node_power(nodes, NODE_X, exponent)));
    }
    ring_free(ring);
    return sum;
}
