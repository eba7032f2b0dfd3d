/* A narrow peak may show in one sample of a panel and in none of its halves'. So each half must
 * also account for its parent's samples, and hands on the one that it misses by most. */
#ifndef OQ_AUTO_WITNESS_H
#define OQ_AUTO_WITNESS_H

#include "auto/fit/grid.h"
#include "auto/fit/panel.h"

/* Raises the panel's errors to what the parent's samples show, and may set `unexplained`.
 * `extent` is that of its amplitude. */
void oq_hear_witnesses(oq_panel *panel, const oq_grid *grid, oq_extent extent,
                       const oq_panel *parent, bool with_phase);

#endif
