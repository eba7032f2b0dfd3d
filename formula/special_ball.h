/* On a wide ball Arb's own enclosures are of no use, because its series cancel. So these take the
 * value at a centre, and bound how far it can change on the way to any point of the ball. */
#ifndef FORMULA_SPECIAL_BALL_H
#define FORMULA_SPECIAL_BALL_H

#include "formula/special.h"

enum { BOUND_BITS = 40 };

/* A ball about a point of it, or about one on the real axis beside it. */
typedef struct {
    opcode op;
    acb_srcptr whole, order;
    acb_t centre;
    log2_size radius, nearest, farthest; /* the last two are of |z| */
    double height;                       /* the largest |Im z| */
    log2_size value;                     /* a bound of the function at the centre */
} ball_region;

/* `change` bounds how far the function moves from its value at the centre. */
void special_about_centre(acb_t out, const special_request *at,
                          log2_size (*change)(const ball_region *z));

/* For a real ball on which the function is monotone. */
void special_between_ends(acb_t out, const special_request *at);

/* For a function whose value at a point serves on a ball too. */
void special_as_at_point(acb_t out, const special_request *at);

static inline bool is_wide_ball(const acb_t z) {
    return ball_radius(z) > -16;
}

/* Of |Re z|. */
log2_size least_real_part(const acb_t z);

#endif
