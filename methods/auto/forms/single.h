/* A panel at one frequency. Two forms that a plan could not keep are then often the cheapest. */
#ifndef OQ_AUTO_SINGLE_H
#define OQ_AUTO_SINGLE_H

#include "auto/forms/lanes_scalar.h"

#include "auto/forms/evaluate.h"

/* So nearly that the phase could not be straightened. */
bool oq_is_stationary(const oq_phase *phase);

/* Across a stationary point, a wide panel is cheaper than many narrow ones, but rounds the phase
 * more. It is taken only if that is well within `tolerance`, which may be NULL. Of `piece`, only
 * the ends and the error model are of use afterwards. */
void oq_evaluate_once(outcome *out, oq_piece *piece, const oq_panel *panel, const frequency *at,
                      const oq_options *tolerance);

#endif
