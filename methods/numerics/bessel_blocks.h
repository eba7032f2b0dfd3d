/* Bessel functions at a panel's points together, in doubles: some twenty times as quick as
 * bessel.h. Their errors are relative to the same sizes as there. */
#ifndef OQ_BESSEL_BLOCKS_H
#define OQ_BESSEL_BLOCKS_H

#include "numerics/bessel.h"

/* Rounding grows with the order, and with the radians beyond the turning point. */
enum { OQ_MOST_BLOCK_ORDER = 32, OQ_BLOCK_J_MARGIN = 20 };
enum { OQ_BLOCK_J_ULPS = 24, OQ_BLOCK_HANKEL_ULPS = 8 };

/* The arguments high + low. The last block is filled up with any of them. */
enum { OQ_MOST_ARGUMENTS = 64 };
typedef struct {
    size_t count;
    double least, most;
    double high[OQ_MOST_ARGUMENTS], low[OQ_MOST_ARGUMENTS];
} oq_bessel_arguments;

/* For 0 <= t <= order + OQ_BLOCK_J_MARGIN. */
void oq_bessel_j_blocks(const oq_bessel *self, const oq_bessel_arguments *t, double *out);

/* H1(t) exp(-i t), for t >= order + 4. False if the arguments span too wide a range. */
bool oq_scaled_hankel_blocks(const oq_bessel *self, const oq_bessel_arguments *t,
                             double complex *out);

#endif
