/* From a simple zero of g, over many radians, a polynomial times Hankel's function has a fast form
 * of its own. One panel then does for a near zone and a whole far zone. */
#ifndef OQ_AUTO_BESSEL_FORM_H
#define OQ_AUTO_BESSEL_FORM_H

#include "auto/forms/lanes_scalar.h"

#include "auto/forms/evaluate.h"

/* The integral of the amplitude times H1(w g), for a panel that is anchored on the zero. Of
 * `piece`, only the ends and the error model are of use afterwards. False if the series do not
 * serve. */
bool oq_evaluate_with_hankel(outcome *out, oq_piece *piece, const oq_panel *panel,
                             const frequency *at, const oq_cylinder *kernel);

#endif
