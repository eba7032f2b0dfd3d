#ifndef OQ_EIN_H
#define OQ_EIN_H

#include <complex.h>

/* Ein(iy) = gamma + E1(iy) + Log(iy) = Cin(y) + i Si(y), each part to 4 ulps for every real y. */
double complex oq_ein_imaginary(double y);

#endif
