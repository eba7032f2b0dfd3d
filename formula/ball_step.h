/* One step of a tape in ball arithmetic. */
#ifndef FORMULA_BALL_STEP_H
#define FORMULA_BALL_STEP_H

#include "formula/balls.h"
#include "formula/tape.h"
#include "formula/work.h"

/* Where an operand lies, for real x, among the points at which its operation is not analytic: 0
 * for log, sqrt, a power, abs and sign; -1 and 1 for asin, acos, acosh and atanh; -i and i for
 * asinh and atan. On a branch cut the operation takes the same side as in C's complex library,
 * and that side is what gets continued into the complex plane. */
typedef enum {
    OFF_AXIS, /* not on the line through those points; or the operation has none */
    BELOW,
    BETWEEN,
    ABOVE,
    ASTRIDE /* on the line, and perhaps on one of the points */
} operand_side;

typedef enum { NO_BRANCH_POINT, BRANCH_AT_ZERO, BRANCH_AT_ONES, BRANCH_AT_IS } branch_points;

/* The step's exponent, if it is a power with a constant whole one. `exponent` is that operand. */
bool has_whole_exponent(const formula *tape, const step *now, const acb_t exponent, slong *n);

branch_points branch_points_of(const formula *tape, const step *now, const acb_t exponent);

/* For an operand on the line, from low to high. */
operand_side side_of_range(branch_points points, const arf_t low, const arf_t high);
operand_side side_of_ball(branch_points points, const acb_t operand);

/* The work of one multiplication at this precision. */
static inline double step_cost(slong precision) {
    const double limbs = (double)precision / 512;
    return 0.2 * (1 + limbs * (0.8 + limbs / 8));
}

/* A step without operands, other than x. */
void ball_leaf(acb_t out, const formula *tape, const step *leaf, slong precision);

/* The step on balls a and b. With `analytic`, they are enclosures on a region that is symmetric
 * about the real axis, and the result is not finite unless the step's continuation is analytic
 * there. `out` must not be an operand. Only a power needs `tape`. */
void ball_step(acb_t out, const formula *tape, const step *now, const acb_t a, const acb_t b,
               operand_side side, bool analytic, slong precision);

#endif
