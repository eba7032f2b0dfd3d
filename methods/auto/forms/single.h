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

/* gauss_form.c: the points that make it exact to rounding, or 0 if no rule has enough; and the
 * integral over tau of the amplitude times exp(i w (g - g(anchor))). */
size_t oq_gauss_points(const oq_panel *panel, double w);
double complex oq_gauss_integral(const oq_panel *panel, double w, size_t points);

#endif
