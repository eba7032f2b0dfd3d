#include "problem/strip.h"

enum { MOST_HALVINGS = 10 };

static const log2_size most_growth = 12;

/* A step is held constant if it grows by more than this in the strip. */
static const log2_size holding_gain = -60;

/* A tile that is too wide to show it is halved across its longer side. */
static bool tiles_are_below(enclosure *plain, const acb_t tile, log2_size most, size_t halvings) {
    if (enclosure_is_real(plain) && arb_is_nonpositive(acb_imagref(tile)))
        return true; /* it mirrors one above the axis */
    if (ball_upper(enclose_tile(plain, tile)) <= most)
        return true;
    const bool is_tall = mag_cmp(arb_radref(acb_imagref(tile)), arb_radref(acb_realref(tile))) > 0;
    arb_srcptr whole = is_tall ? acb_imagref(tile) : acb_realref(tile);
    acb_t part;
    acb_init(part);
    acb_set(part, tile);
    arb_ptr half = is_tall ? acb_imagref(part) : acb_realref(part);
    mag_mul_2exp_si(arb_radref(half), arb_radref(whole), -1);
    bool holds = halvings < MOST_HALVINGS && !work_is_spent();
    for (int upper = 0; holds && upper < 2; upper++) {
        arf_set_mag(arb_midref(half), arb_radref(half));
        (upper ? arf_add : arf_sub)(arb_midref(half), arb_midref(whole), arb_midref(half),
                                    ARF_PREC_EXACT, ARF_RND_NEAR);
        holds = tiles_are_below(plain, part, most, halvings + 1);
    }
    acb_clear(part);
    return holds;
}

strip_bound bound_on_strip(approximator *self, const arf_t low, const arf_t high, log2_size height,
                           log2_size size, log2_size allowed, slong precision) {
    const range_bound range = enclose_interval(&self->plain, low, high, NULL, precision);
    const log2_size most = most_growth + (range.bound < INFINITY ? range.bound : size);
    acb_t box;
    acb_init(box);
    arb_set_interval_arf(acb_realref(box), low, high, precision);
    mag_set_d(arb_radref(acb_imagref(box)), exp2(height - floor(height)));
    mag_mul_2exp_si(arb_radref(acb_imagref(box)), arb_radref(acb_imagref(box)),
                    (slong)floor(height));
    const box_bound whole = enclose_box(&self->plain, box, holding_gain);
    strip_bound found = {whole.radius <= most && whole.deviation <= allowed, range.bound,
                         whole.deviation};
    if (!found.holds && most < INFINITY)
        found = (strip_bound){tiles_are_below(&self->plain, box, most, 0), fmin(range.bound, most),
                              -INFINITY};
    acb_clear(box);
    return found;
}
