/* The reductions. Each appends a term's parts to a list. */
#ifndef OQ_REDUCE_H
#define OQ_REDUCE_H

#include "reduce/part.h"

/* The kernel left as it is: one part. */
static inline oq_status oq_keep_whole(oq_parts *parts, oq_term *term, oq_result *result) {
    const oq_range whole = oq_whole_range(term->problem);
    return oq_add_part(parts, term, "exp", &whole) ? OQ_OK : oq_out_of_memory(result);
}

/* A cosine or a sine. For an adaptive method it may sample f at a zero of g, within the budget. */
oq_status oq_reduce_trigonometric(oq_parts *parts, oq_term *term, bool is_adaptive,
                                  const oq_options *options, oq_result *result);

/* A Bessel kernel: a part or two for each zone of its argument. It samples only g. */
oq_status oq_reduce_bessel(oq_parts *parts, oq_term *term, oq_result *result);

/* The cosine or the sine of t is c exp(i t) + conj(c) exp(-i t), with this c. */
static inline double complex oq_wave_coefficient(oq_kernel kernel) {
    return kernel == OQ_COS ? CMPLX(0.5, 0) : CMPLX(0, -0.5);
}

/* Whether the kernel is the sine, and a factor's exponent is -1 or below. */
bool oq_leans_on_sine(const oq_problem *problem);

#endif
