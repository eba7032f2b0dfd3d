/* An amplitude is what is left of a special function of z when its growth is taken out, as a
 * function of y = 1 / z. It has an asymptotic series in y, with a known remainder in a sector. */
#ifndef FORMULA_AMPLITUDE_H
#define FORMULA_AMPLITUDE_H

#include "formula/special.h"

struct asymptotic_series {
    /* Fills those of the first `count` that are not 0. */
    void (*coefficients)(acb_ptr a, const acb_t order, slong count, slong precision);
    /* The sector is Re y + opening |Im y| > 0; or everything, if this is infinite. */
    double opening;
    /* n terms miss by at most this times |y|^n while |y| <= 2^size. It may read a[n + 1]. It must
     * hold for 7.2 degrees beyond the sector, and so on the disc of radius |y| / 8 about y. */
    log2_size (*remainder)(acb_srcptr a, const acb_t order, slong n, log2_size size);
    /* The value where the series is too coarse. */
    void (*definition)(acb_t out, const acb_t z, const acb_t order, slong precision);
};

/* Whether the series holds in the direction of every point of y. */
bool amplitude_holds_towards(opcode op, const acb_t y);

/* For a Laplace integral along a turned ray, with this opening: 105 degrees. */
#define LAPLACE_OPENING 0.26
log2_size laplace_remainder(acb_srcptr a, const acb_t order, slong n, log2_size size);

double amplitude_work(const special_request *at);
void amplitude_at_point(acb_t out, const special_request *at);
void amplitude_on_ball(acb_t out, const special_request *at);
/* It is tight only for a small y. */
void amplitude_taylor(acb_ptr c, const special_request *at);

/* The row of one that is computed from its series. The last four make its asymptotic_series. */
#define AMPLITUDE_ROW(own_name, own_order, own_slope, coefficients, opening, remainder,            \
                      definition)                                                                  \
    SPECIAL_ROW(.name = (own_name), .typed_as = "", .order = (own_order), .domain = IN_SECTOR,     \
                .oscillates = NOWHERE, .real_bound = INFINITY, .slope = (own_slope),               \
                .in_libm = NULL, .work = amplitude_work, .at_point = amplitude_at_point,           \
                .on_ball = amplitude_on_ball, .taylor = amplitude_taylor,                          \
                .asymptotic =                                                                      \
                    (&(const asymptotic_series){coefficients, opening, remainder, definition}),    \
                .large_from = NULL, .far_form = NULL, .as_waves = NULL, .near_zero = NULL)

/* exp(exponent) times the amplitude at 1 / z, over `divisor`. */
node scaled_amplitude(algebra *nodes, node exponent, opcode amplitude, node z, node order,
                      node divisor);

/* Beyond this, an exponent is worth gathering with others. */
enum { LARGE_EXPONENT = 16 };

/* Beyond the sector of a Laplace integral. */
static inline bool lies_to_the_left(double complex direction) {
    return creal(direction) < -0.1 * fabs(cimag(direction));
}

#endif
