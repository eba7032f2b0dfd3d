#include <float.h>

#include "auto/fit/steps.h"

/* The error swings with the singularity's place among the points, so its trend is read from its
 * lower envelope over this many halvings or more. */
enum { ENVELOPE_SPAN = 8, TELLING_HALVINGS = 16 };

/* Below this q, no error can be put on the mass of 1 / (x log^q x). */
static const double least_rate = 1.25;

static void update_contraction(oq_panel *panel) {
    oq_history *history = &panel->history;
    const double now = panel->fit.error * pow(oq_panel_width(panel), panel->power);
    const size_t count = history->rough_halvings++;
    if (count == 0)
        history->envelope = history->envelope_recent = now;
    history->envelope = oq_min(history->envelope, now);
    if (count % ENVELOPE_SPAN == 0) {
        history->envelope_old = history->envelope_recent;
        history->envelope_recent = history->envelope;
    }
    const size_t span = count < ENVELOPE_SPAN ? count : ENVELOPE_SPAN + count % ENVELOPE_SPAN;
    history->contraction = span && history->envelope_old > 0
                               ? pow(history->envelope / history->envelope_old, 1 / (double)span)
                               : 0;
}

/* The q with which the mass of the nth halving falls like n^-q. It is q for 1 / (x log^q x), and
 * grows with n for a power above -1. */
static double rate_of_fall(const oq_history *history) {
    return history->rough_halvings > TELLING_HALVINGS
               ? (1 - history->contraction) * (double)history->rough_halvings
               : INFINITY;
}

/* Where f has grown without bound, and turns 0 after 100 halvings, it has underflowed, as
 * x * x / x / x / x does. */
static bool has_false_zero(oq_panel *panel) {
    oq_history *history = &panel->history;
    const bool had_zero = history->has_zero;
    for (size_t j = 1; j < OQ_DEGREE; j++)
        history->has_zero |= panel->values.re[j] == 0 && panel->values.im[j] == 0;
    return history->has_zero && !had_zero && history->amplitude_scale > 0 &&
           panel->size > 16 * history->amplitude_scale &&
           oq_panel_width(panel) < ldexp(history->first_width, -100);
}

/* That of |x|^-0.98. */
static const double slowest_contraction = 0.985;

bool oq_is_deep_at_hole(const oq_panel *panel) {
    return panel->hole && panel->history.contraction <= slowest_contraction &&
           oq_panel_width(panel) < 0x1p-20 * panel->history.first_width;
}

/* The contraction is 1/2 at a jump or a logarithm. */
bool oq_hides_mass(const oq_panel *panel) {
    const oq_history *history = &panel->history;
    return panel->has_false_zero || history->cancellation.is_seen ||
           (!panel->noisy && history->rough_halvings > ENVELOPE_SPAN &&
            history->contraction > 0.52);
}

oq_cause oq_assess_hidden_mass(const oq_panel *panel) {
    const oq_cancellation *cancellation = &panel->history.cancellation;
    if (cancellation->is_seen)
        return cancellation->contraction > slowest_contraction ? OQ_CAUSE_SLOW_DECAY
                                                               : OQ_CAUSE_NONE;
    /* With q below 0.05 the contraction is 1 but for rounding. */
    const double q = rate_of_fall(&panel->history);
    if (!panel->fit.rough || panel->noisy ||
        !(q < least_rate && panel->history.contraction > slowest_contraction))
        return OQ_CAUSE_NONE;
    /* Beside a 0 / 0, what grows may be the rounding error of a difference. So may a pole with the
     * residue eps c f, as of sin(pi x) / (1 - x) at c = 1, where the two zeros differ by an ulp. */
    const bool may_be_rounding =
        panel->hole == OQ_ZERO_OVER_ZERO ||
        panel->history.raw_error * oq_panel_width(panel) <
            1e3 * DBL_EPSILON * fabs(panel->span.anchor.high) * panel->history.amplitude_scale;
    return q < 0.05 && !may_be_rounding ? OQ_CAUSE_DIVERGENCE : OQ_CAUSE_SLOW_DECAY;
}

void oq_allow_for_hidden_mass(oq_panel *panel, const oq_grid *grid) {
    oq_history *history = &panel->history;
    if (!panel->fit.rough) {
        history->rough_halvings = 0;
        history->contraction = 0;
        return;
    }
    panel->has_false_zero = has_false_zero(panel);
    if (grid->remoteness < OQ_GRAINY_REMOTENESS)
        update_contraction(panel);
    /* If each halving leaves the share r of the error, all further ones add up to 1 / (1 - r) of
     * it, and to q / (q - 1) times that if r creeps towards 1. A rough fit's error already covers
     * four of them, if f is true: calibrated, see test_estimate.c. */
    const double creep = 1 / (1 - 1 / oq_max(least_rate, rate_of_fall(history)));
    const double covered_halvings = panel->has_false_zero ? 1 : 4,
                 halvings = creep / oq_max(1 - history->contraction, 1e-3);
    panel->fit.error *= oq_max(1, halvings / covered_halvings);
}
