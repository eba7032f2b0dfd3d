/* The fast Fourier transform, of radix 2. */
#ifndef OQ_FFT_H
#define OQ_FFT_H

#include <stdbool.h>
#include <stddef.h>

/* Start from zero. */
typedef struct {
    size_t count;
    double *re, *im;
    double *cosine, *sine; /* entry n + j is of pi j / n, for j < n = 1, 2, 4, ... count / 2 */
} oq_fft;

/* For a power of 2, from 64 on. It leaves `re` and `im` unset. False if memory ran out. */
bool oq_fft_resize(oq_fft *self, size_t count);
void oq_fft_clear(oq_fft *self);

void oq_fft_set_to_zero(const oq_fft *self);

/* Replaces entry k by the sum over j of entry j times exp(-2 pi i j k / count). */
void oq_fft_run(const oq_fft *self);

#endif
