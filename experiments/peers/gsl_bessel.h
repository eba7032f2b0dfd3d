/* The Bessel kernels as a user of GSL has them: libm's for a whole order, which are faster and more
 * accurate, and GSL's otherwise. */
#ifndef EXPERIMENTS_GSL_BESSEL_H
#define EXPERIMENTS_GSL_BESSEL_H

#include <oscquad/oscquad.h>

oq_complex gsl_bessel_kernel(oq_kernel kernel, double order, double t);

#endif
