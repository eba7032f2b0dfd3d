/* The Fourier series of the frame's p in log x, found in one of two ways. */
#ifndef OQ_SPECTRUM_H
#define OQ_SPECTRUM_H

#include "auto/transform/frame.h"
#include "numerics/fft.h"

/* Start from zero. */
typedef struct {
    /* Its grid is x_m = 2^(bottom + m / per_octave), for m < fft.count. */
    oq_fft fft;
    int bottom;
    size_t per_octave;
    /* p(x_m) is the sum of c[band + k] exp(2 pi i k m / count) over |k| <= band <= count / 4. */
    size_t band;
    double complex *c;
    double rounding;        /* of p: the check lets so much pass */
    double dropped;         /* the sum of the moduli of the coefficients that were left out */
    double place_noise;     /* c errs by about this times its frequency */
    double least_w, most_w; /* that it serves */
} oq_spectrum;

void oq_spectrum_clear(oq_spectrum *self);

/* Sets the grid, and drops the coefficients. False if memory ran out. */
bool oq_spectrum_resize(oq_spectrum *self, size_t count, size_t per_octave);

/* Takes c from the FFT's transformed entries. False if memory ran out. */
bool oq_spectrum_read(oq_spectrum *self, size_t band);

/* In octaves. */
static inline double oq_spectrum_period(const oq_spectrum *self) {
    return (double)self->fft.count / (double)self->per_octave;
}

/* Of coefficient k: the radians from one point to the next, and those of one e-fold of x. */
static inline double oq_spectrum_angle(const oq_spectrum *self, size_t k) {
    return 2 * OQ_PI * (double)k / (double)self->fft.count;
}

static inline double oq_spectrum_frequency(const oq_spectrum *self, size_t k) {
    return oq_spectrum_angle(self, k * self->per_octave) / log(2);
}

/* The FFT's entry for a coefficient or a point, whose index may lie in any period. */
static inline size_t oq_spectrum_slot(const oq_spectrum *self, ptrdiff_t k) {
    return (size_t)k & (self->fft.count - 1);
}

typedef struct {
    double goal;       /* the error to aim at, relative to phi */
    size_t most_count; /* of the grid */
    bool takes_last;   /* the series of that grid is used even if it misses the goal */
} oq_effort;

/* Each of the two adds its errors to the half line's; or gives OQ_UNSUPPORTED, and adds none. */

/* by_samples.c: for a phi that is smooth, from its values on the grid. */
oq_status oq_spectrum_by_samples(oq_spectrum *self, oq_half_line *line, const oq_frame *frame,
                                 oq_effort effort);

/* by_quadrature.c: for any phi without a tail, from its integrals. If it may not have the count
 * that the second function gives, it serves only the lower w. */
oq_status oq_spectrum_by_quadrature(oq_spectrum *self, oq_half_line *line, const oq_frame *frame,
                                    oq_effort effort);
double oq_count_for_quadrature(const oq_half_line *line, const oq_frame *frame, double goal);

#endif
