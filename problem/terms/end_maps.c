/* Changes of variable at an end, where t is the distance from it, or 1 / |x|. If a tail does not
 * oscillate and falls like a power, t itself makes that a singular factor at t = 0. If the mass
 * falls too slowly for that, or for cells, t = exp(-1 / v) does. */
#include "problem/terms/steps.h"

#include "formula/breakpoint.h"
#include "problem/terms/rewrite.h"
#include "problem/terms/wave_algebra.h"

/* Of the mass. A faster power is negligible after a few octaves; a slower is not after 800. */
static const double steepest_power = 23, least_power = 0.125;

/* The stretch in v begins at so small a t that power series are exact to any precision in use. */
enum { SERIES_OCTAVES = 64 };

static node with_poles(const term_builder *self, node a) {
    for (const extra_factor *pole = self->extras; pole < self->extras + self->extra_count; pole++)
        a = node_divide(self->nodes, a, node_subtract(self->nodes, NODE_X, pole->at));
    return a;
}

end_map map_for(const term_builder *self, const wave *carrier, const vicinity *near) {
    if (!(self->wanted & FIND_FACTORS) || !self->typed->is_whole ||
        self->change.kind != UNCHANGED || carrier->kernel > OQ_SIN)
        return NO_MAP;
    const bool is_far = arf_is_inf(near->at);
    const node amplitude = with_poles(self, carrier->amplitude);
    if (is_surely_bounded_at(near, amplitude))
        return NO_MAP;
    const end_law law = law_near(near, amplitude);
    const double power = law.power + (is_far ? -1 : 1);
    const bool has_factors = power > 0 && law.log_power == round(law.log_power) &&
                             law.log_power >= 0 && law.log_power <= MOST_LOGS;
    const bool is_slow = power < least_power && !has_factors;
    if (!(power >= 0 && power <= steepest_power && (is_far || is_slow)) ||
        grows_like_a_power(law_near(near, linear_form_node(self->nodes, &carrier->phase))))
        return NO_MAP;
    const end_verdict verdict =
        end_verdict_of((end_place){near->nodes, near->at, near->direction}, amplitude);
    if (is_slow)
        return verdict == END_ABSOLUTE || verdict == END_OSCILLATES ? TO_LOGARITHM : NO_MAP;
    return verdict == END_ABSOLUTE ? TO_RECIPROCAL : NO_MAP;
}

typedef struct {
    const vicinity *near;
    node x;
    log2_size log_t;
} series_rule;

/* No enclosure could follow the zero of 1 - cos t down to t = exp(-1 / v). Its series shows it. */
static node as_power_series(void *context, node k, node copy, const node *moved) {
    (void)moved;
    const series_rule *self = context;
    const step now = *step_of(self->near->nodes, k);
    /* Products, powers and roots do not cancel. */
    if (now.op == OP_X || is_of_kind(now.op, KIND_PRODUCT | KIND_POWER | KIND_NEGATION) ||
        now.op == OP_SQRT)
        return now.op == OP_X ? self->x : copy;
    const end_law law = law_near(self->near, k);
    const end_place place = {self->near->nodes, self->near->at, self->near->direction};
    const node series = isfinite(law.power) && law.power != 0 && law.log_power == 0
                            ? power_series_of(place, k, self->log_t)
                            : NODE_ZERO;
    place.nodes->needs_this_w |= series != NODE_ZERO && now.uses_w;
    return series == NODE_ZERO ? copy : series;
}

/* The terms for t up to 2^octave. */
static void append_in_t(const term_builder *self, const wave *carrier, const vicinity *near,
                        end_map map, slong octave) {
    algebra *nodes = self->nodes;
    const bool is_far = arf_is_inf(near->at);
    const node reciprocal = node_divide(nodes, NODE_ONE, NODE_X),
               over_square = node_power(nodes, NODE_X, node_number(nodes, -2));
    const node x = is_far
                       ? node_scale(nodes, -near->direction, reciprocal)
                       : node_add(nodes, near->point, node_scale(nodes, near->direction, NODE_X));
    const node t = is_far ? x : near->distance, whole = with_poles(self, wave_node(nodes, carrier));
    node in_t = map == TO_LOGARITHM ? node_rewrite(nodes, whole, as_power_series,
                                                   &(series_rule){near, x, (double)octave})
                                    : node_substitute(nodes, whole, x);
    in_t = node_multiply(nodes, in_t, is_far ? over_square : NODE_ONE);
    term_builder own = *self;
    own.extra_count = 0;
    own.change = (variable_change){SUBSTITUTED, x, t};
    arb_t top;
    arb_init(top);
    arb_one(top);
    arb_mul_2exp_si(top, top, octave);
    node mapped;
    if (map == TO_LOGARITHM) {
        const node log_t = node_scale(nodes, -1, reciprocal),
                   of_v = node_apply(nodes, OP_EXP, log_t);
        own.change.to_x = node_gather_powers(nodes, x, of_v, log_t);
        own.change.from_x =
            node_divide(nodes, node_number(nodes, -1), node_apply(nodes, OP_LOG, t));
        mapped = node_multiply(
            nodes, node_gather_powers(nodes, node_multiply(nodes, in_t, NODE_X), of_v, log_t),
            over_square);
        mapped = node_gather_powers(nodes, mapped, NODE_X, node_apply(nodes, OP_LOG, NODE_X));
        arb_log(top, top, POINT_BITS);
        arb_inv(top, top, POINT_BITS);
        arb_neg(top, top);
    } else {
        mapped = node_gather_powers(nodes, in_t, NODE_X, node_apply(nodes, OP_LOG, NODE_X));
    }
    arf_t zero;
    arf_init(zero);
    split_stretch(&own, mapped, zero, arb_midref(top));
    arf_clear(zero);
    arb_clear(top);
    self->out->found |= FIND_FACTORS;
}

void append_mapped_end(const term_builder *self, const wave *carrier, const vicinity *near,
                       end_map map, log2_size room, arf_t cut) {
    for (const extra_factor *pole = self->extras; pole < self->extras + self->extra_count; pole++)
        if (arf_is_inf(near->at))
            room = fmin(room, -log2(fabs(node_value(self->nodes, pole->at))) - 1);
    const slong octave = (slong)floor(fmin(room, -1)) - (map == TO_LOGARITHM ? SERIES_OCTAVES : 0);
    append_in_t(self, carrier, near, map, octave);
    vicinity_point(near, (double)octave, cut);
}
