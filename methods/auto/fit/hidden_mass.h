/* An undeclared singularity holds mass that lies closer to it than any sample. */
#ifndef OQ_AUTO_HIDDEN_MASS_H
#define OQ_AUTO_HIDDEN_MASS_H

#include "auto/fit/panel.h"

/* Raises the error of a rough panel by that mass, and updates its history. */
void oq_allow_for_hidden_mass(oq_panel *panel, const oq_grid *grid);

/* Many halvings have hardly reduced the mass: |x|^alpha with alpha below about -0.98. */
static inline bool oq_seems_divergent(const oq_panel *panel) {
    return panel->fit.rough && !panel->noisy && panel->history.rough_halvings > 16 &&
           panel->history.contraction > 0.985;
}

#endif
