/* Finds the special functions in an integrand that can be taken apart. */
#ifndef TERMS_SPECIAL_CALL_H
#define TERMS_SPECIAL_CALL_H

#include "formula/special.h"

/* False if node k is none, or its z does not vary. A J comes with its power of z / 2, as the parser
 * spells J and j. */
bool special_call_at(const algebra *nodes, node k, special_call *out);

/* Below CALL_NEAR, a function is taken as its form near 0. From CALL_FAR past its order, it is
 * taken as waves: an asymptotic series then reaches a double's accuracy, and is far quicker than
 * any other. In a divisor that starts sooner, since only waves show that J^2 + Y^2 has no zero. */
enum { CALL_NEAR = 2, CALL_FAR = 64, CALL_FAR_IN_DIVISOR = 4 };

#endif
