/* The orders 0 and 1 are most of what users ask for, so they have tables, which the build takes
 * from bessel.h. These are as accurate, and some thirty times as quick. */
#ifndef OQ_BESSEL_TABLES_H
#define OQ_BESSEL_TABLES_H

#include <stddef.h>

#include "numerics/scalar.h"

/* A cell is a sixteenth of an octave of t. J + i Y has cells for 1/2 <= t < 16, and the scaled
 * Hankel function for 4 <= t < 32. */
enum { OQ_CELLS_AN_OCTAVE = 16, OQ_CELL_TERMS = 13, OQ_SMALL_TERMS = 9 };
enum { OQ_PLAIN_FROM = -1, OQ_PLAIN_TO = 4, OQ_SCALED_FROM = 2, OQ_SCALED_TO = 5 };
enum {
    OQ_PLAIN_CELLS = (OQ_PLAIN_TO - OQ_PLAIN_FROM) * OQ_CELLS_AN_OCTAVE,
    OQ_SCALED_CELLS = (OQ_SCALED_TO - OQ_SCALED_FROM) * OQ_CELLS_AN_OCTAVE
};

/* [order * cells + cell][2 k], and [2 k + 1]: Taylor coefficient k about the cell's centre, and its
 * imaginary part. */
extern const double oq_plain_cells[2 * OQ_PLAIN_CELLS][2 * OQ_CELL_TERMS];
extern const double oq_scaled_cells[2 * OQ_SCALED_CELLS][2 * OQ_CELL_TERMS];

/* Below the cells, by DLMF 10.2.2 and 10.8.1: [order] is laid out likewise, for J and the power
 * series in Y, both over (t / 2)^order and in powers of t^2. */
extern const double oq_small_series[2][2 * OQ_SMALL_TERMS];

static inline double oq_cell_centre(int first_octave, int cell) {
    return oq_power_of_2(first_octave + cell / OQ_CELLS_AN_OCTAVE) *
           (1 + (cell % OQ_CELLS_AN_OCTAVE + 0.5) / OQ_CELLS_AN_OCTAVE);
}

/* Of an odd number of terms. The even and the odd ones run side by side, and the first comes last,
 * so that only its rounding counts. */
static inline double complex oq_paired_series(const double *c, size_t terms, double x) {
    const double square = x * x;
    double complex even = 0, odd = 0;
    for (size_t k = terms - 1; k > 0; k -= 2) {
        even = even * square + CMPLX(c[2 * k], c[2 * k + 1]);
        odd = odd * square + CMPLX(c[2 * k - 2], c[2 * k - 1]);
    }
    return CMPLX(c[0], c[1]) + x * (odd + x * even);
}

static inline double complex oq_read_cell(const double cells[][2 * OQ_CELL_TERMS], int first_octave,
                                          long double t) {
    const int octave = oq_octave_of((double)t);
    const int cell = (octave - first_octave - 1) * OQ_CELLS_AN_OCTAVE +
                     (int)((double)t * oq_power_of_2(-octave) * OQ_CELLS_AN_OCTAVE);
    return oq_paired_series(cells[cell], OQ_CELL_TERMS,
                            (double)(t - oq_cell_centre(first_octave, cell)));
}

#endif
