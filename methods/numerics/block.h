/* Four doubles at a time, in GCC's and Clang's portable vector type. */
#ifndef OQ_BLOCK_H
#define OQ_BLOCK_H

#include <stddef.h>

#include "numerics/scalar.h"

enum { OQ_BLOCK = 4 };

/* It may lie anywhere in an array of doubles. */
typedef double oq_block
    __attribute__((vector_size(OQ_BLOCK * sizeof(double)), aligned(sizeof(double)), may_alias));

#define OQ_BLOCK_AT(address) (*(const oq_block *)(address))

/* For a function that an OQ_WIDE one must take along, or that is to be specialised. */
#define OQ_INLINE static inline __attribute__((always_inline))

/* To an ulp of 1, for angles below 2^20: by Taylor's series, after whole half turns are taken off.
 */
OQ_INLINE void oq_cosine_and_sine(const oq_block *angle, oq_block *cosine, oq_block *sine) {
    static const double inverse_factorials[][2] = {
        {1 / 2432902008176640000.0, 1 / 51090942171709440000.0},
        {1 / 6402373705728000.0, 1 / 121645100408832000.0},
        {1 / 20922789888000.0, 1 / 355687428096000.0},
        {1 / 87178291200.0, 1 / 1307674368000.0},
        {1 / 479001600.0, 1 / 6227020800.0},
        {1 / 3628800.0, 1 / 39916800.0},
        {1 / 40320.0, 1 / 362880.0},
        {1 / 720.0, 1 / 5040.0},
        {1 / 24.0, 1 / 120.0},
        {1 / 2.0, 1 / 6.0}};
    const double rounder = 0x1.8p52, pi_high = 0x1.921fb544p1, pi_low = 0x1.0b4611a626331p-33;
    const oq_block turns = (*angle * (1 / OQ_PI) + rounder) - rounder;
    const oq_block odd = turns - ((turns + 2 * rounder) - 2 * rounder), sign = 1 - 2 * odd * odd;
    const oq_block rest = (*angle - turns * pi_high) - turns * pi_low, square = rest * rest;
    /* Two terms a step, which halves the chain. */
    const oq_block fourth = square * square;
    oq_block even_sum = {0}, odd_sum = {0};
    for (size_t k = 0; k < sizeof inverse_factorials / sizeof *inverse_factorials; k += 2) {
        const double *lower = inverse_factorials[k + 1], *upper = inverse_factorials[k];
        even_sum = (lower[0] - upper[0] * square) + even_sum * fourth;
        odd_sum = (lower[1] - upper[1] * square) + odd_sum * fourth;
    }
    *cosine = sign * (1 - square * even_sum);
    *sine = sign * (rest - rest * square * odd_sum);
}

#endif
