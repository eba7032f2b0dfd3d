/* One step of a tape on Taylor series in balls. */
#ifndef FORMULA_SERIES_STEP_H
#define FORMULA_SERIES_STEP_H

#include "formula/ball_step.h"

/* The first `length` coefficients of the step, from those of a and b. Coefficient 0 is
 * ball_step's, with the same meaning of `side` and `analytic`. The others are not finite where the
 * step may not be smooth. `out` must not be an operand. */
void series_step(acb_ptr out, const formula *tape, const step *now, acb_srcptr a, acb_srcptr b,
                 slong length, operand_side side, bool analytic, slong precision);

/* The series whose zeros are the points at which the step is not analytic. False if it has none. */
bool series_of_obstruction(acb_ptr out, const formula *tape, const step *now, acb_srcptr a,
                           acb_srcptr b, slong length, slong precision);

#endif
