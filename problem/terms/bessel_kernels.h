/* Writes an integrand as slow amplitudes times single Bessel functions, which the library takes as
 * its kernels, and a rest without any. */
#ifndef TERMS_BESSEL_KERNELS_H
#define TERMS_BESSEL_KERNELS_H

#include "problem/terms/waves.h"

enum { MOST_KERNELS = 8 };

typedef struct {
    size_t count;
    wave items[MOST_KERNELS];
    node rest;
} kernel_sum;

/* False if there is no such function, or one is multiplied by a wave or by another. */
bool kernels_of(const wave_search *search, node integrand, kernel_sum *out);

#endif
