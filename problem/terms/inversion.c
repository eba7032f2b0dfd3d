/* Where a tail does not oscillate and falls like a power, x = 1 / u makes that a singular factor at
 * u = 0. Where it falls like a power of log x, u = exp(-1 / v) does so in turn. */
#include "problem/terms/steps.h"

#include "formula/breakpoint.h"
#include "problem/terms/rewrite.h"
#include "problem/terms/wave_algebra.h"

/* A faster power than this is negligible after a few octaves. */
static const double steepest_power = 24;

typedef enum { OTHER_LAW, POWER_LAW, LOG_LAW } decay_law;

/* What has no integral is left to the survey. */
static decay_law law_of(const vicinity *far, node amplitude) {
    const end_law law = law_near(far, amplitude);
    if (law.power == 1 &&
        end_verdict_of((end_place){far->nodes, far->at, far->direction}, amplitude) == END_ABSOLUTE)
        return LOG_LAW;
    return law.power > 1 && law.power <= steepest_power ? POWER_LAW : OTHER_LAW;
}

static node with_poles(const term_builder *self, node a) {
    for (const extra_factor *pole = self->extras; pole < self->extras + self->extra_count; pole++)
        a = node_divide(self->nodes, a, node_subtract(self->nodes, NODE_X, pole->at));
    return a;
}

void append_inverted_tail(const term_builder *self, const wave *carrier, log2_size beyond,
                          arf_t end) {
    algebra *nodes = self->nodes;
    const int direction = arf_sgn(end);
    const vicinity far = vicinity_of(nodes, end, -direction);
    if (!(self->wanted & FIND_FACTORS) || carrier->kernel > OQ_SIN ||
        (carrier->phase.count > 0 &&
         grows_like_a_power(law_near(&far, linear_form_node(nodes, &carrier->phase)))))
        return;
    const decay_law law = law_of(&far, with_poles(self, carrier->amplitude));
    if (law == OTHER_LAW)
        return;
    for (const extra_factor *pole = self->extras; pole < self->extras + self->extra_count; pole++)
        beyond = fmax(beyond, log2(fabs(node_value(nodes, pole->at))) + 1);
    const slong octave = (slong)ceil(fmax(beyond, 1));

    const node reciprocal = node_divide(nodes, NODE_ONE, NODE_X),
               distance = node_scale(nodes, direction, NODE_X);
    const node log_u =
        law == LOG_LAW ? node_scale(nodes, -1, reciprocal) : node_apply(nodes, OP_LOG, NODE_X);
    const node u = law == LOG_LAW ? node_apply(nodes, OP_EXP, log_u) : NODE_X;
    term_builder own = *self;
    own.extra_count = 0;
    own.change = (variable_change){
        SUBSTITUTED,
        node_scale(nodes, direction,
                   law == LOG_LAW ? node_apply(nodes, OP_EXP, reciprocal) : reciprocal),
        node_divide(nodes, NODE_ONE,
                    law == LOG_LAW ? node_apply(nodes, OP_LOG, distance) : distance)};
    const node inverted = node_invert(nodes, with_poles(self, wave_node(nodes, carrier)), direction,
                                      u, log_u, node_power(nodes, NODE_X, node_number(nodes, -2)));
    arb_t top;
    arb_init(top);
    arb_one(top);
    arb_mul_2exp_si(top, top, octave);
    if (law == LOG_LAW)
        arb_log(top, top, POINT_BITS);
    arb_inv(top, top, POINT_BITS);
    arf_zero(end);
    split_stretch(&own, inverted, end, arb_midref(top));
    arb_clear(top);
    arf_set_si_2exp_si(end, direction, octave);
    self->out->found |= FIND_FACTORS;
}
