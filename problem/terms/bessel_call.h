/* A Bessel function in an integrand, and the identities that take it apart. */
#ifndef TERMS_BESSEL_CALL_H
#define TERMS_BESSEL_CALL_H

#include "formula/algebra.h"

/* Y or K of z; or (z / 2)^(raised - order) times J, which is how the parser spells J and j. */
typedef struct {
    opcode op;
    node z, order, raised;
} bessel_call;

/* False if node k is none, or its z does not vary. */
bool bessel_call_at(const algebra *nodes, node k, bessel_call *out);

/* Below BESSEL_NEAR, Y and K are taken as their series. From BESSEL_FAR past their order, J and Y
 * are taken as two waves: Hankel's series then reaches a double's accuracy, and is far quicker than
 * any other. In a divisor that starts sooner, since only waves show that J^2 + Y^2 has no zero. */
enum { BESSEL_NEAR = 2, BESSEL_FAR = 64, BESSEL_FAR_IN_DIVISOR = 4 };

/* J or Y as amplitudes times exp(+-i z), where Re z has the given sign. A negative z must be real.
 */
node bessel_as_waves(algebra *nodes, const bessel_call *call, int sign, bool is_real);

/* Y or K as entire functions times powers of z and its logarithm. */
node bessel_as_series(algebra *nodes, const bessel_call *call);

#endif
