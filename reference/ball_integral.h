/* An integral of not too many oscillations, as a ball that is proved to hold it. */
#ifndef REFERENCE_BALL_INTEGRAL_H
#define REFERENCE_BALL_INTEGRAL_H

#include "problem/terms/terms.h"
#include "reference/ball_piece.h"

enum { MOST_BALL_PIECES = 96 };

typedef struct {
    ball_piece *pieces[MOST_BALL_PIECES];
    int signs[MOST_BALL_PIECES];
    size_t count, attempts;
    slong bits;
    double radians;
    log2_size mass, left_out; /* the second is of the tails */
} ball_integral;

typedef enum { BALLS_READY, BALLS_NOT_ANALYTIC, BALLS_TOO_SLOW } ball_prospect;

/* Cuts the terms into pieces, for an error of about 2^-bits of the integral. They must have been
 * found without waves. Clear it in any case. */
ball_prospect ball_integral_init(ball_integral *self, const term_list *terms, const formula *w,
                                 slong bits);
void ball_integral_clear(ball_integral *self);

/* False if it gives up, which it does within a bounded effort. */
bool ball_integral_run(ball_integral *self, acb_t out);

#endif
