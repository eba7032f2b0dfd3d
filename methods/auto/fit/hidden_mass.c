#include "auto/fit/steps.h"

/* The error swings with the singularity's place among the points, so its trend is read from its
 * lower envelope over this many halvings or more. */
enum { ENVELOPE_SPAN = 8 };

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

void oq_allow_for_hidden_mass(oq_panel *panel, const oq_grid *grid) {
    oq_history *history = &panel->history;
    if (!panel->fit.rough) {
        history->rough_halvings = 0;
        history->contraction = 0;
        return;
    }
    if (grid->remoteness < OQ_GRAINY_REMOTENESS)
        update_contraction(panel);
    /* If each halving leaves the share r of the error, all further ones add up to 1 / (1 - r) of
     * it. A rough fit's error already covers four of them: calibrated, see test_estimate.c. */
    const double covered_halvings = 4, halvings = 1 / oq_max(1 - history->contraction, 1e-3);
    panel->fit.error *= oq_max(1, halvings / covered_halvings);
}
