/* A piece's value, from its fast or its slow form. Include a lanes_*.h first. */
#ifndef OQ_AUTO_EVALUATE_H
#define OQ_AUTO_EVALUATE_H

#include "auto/forms/estimate.h"

/* A piece's integral is near exp(i w g(anchor)) + far exp(i w g(end)). */
typedef struct {
    pair near, far;
    error_terms error;
} outcome;

static inline pair horner(const double *re, const double *im, size_t count, lanes x) {
    pair sum = {lanes_of(re[count - 1]), lanes_of(im[count - 1])};
    for (size_t k = count - 1; k-- > 0;)
        sum = (pair){lanes_multiply_add(sum.re, x, lanes_of(re[k])),
                     lanes_multiply_add(sum.im, x, lanes_of(im[k]))};
    return sum;
}

/* Miller's backward recurrence, on y_m = J_m(k) m! / (k/2)^m so that nothing divides by k. The
 * sum and the normalisation J_0 + 2 J_2 + 2 J_4 + ... = 1 run along with it by Horner's rule. */
static inline pair slow_value(const oq_slow_form *form, lanes w, double most_w) {
    const size_t needed = oq_slow_terms(most_w * fabs(form->radius));
    const lanes half = w * (form->radius / 2), square = half * half;
    lanes y = lanes_of(1), above = lanes_of(0), norm = lanes_of(0);
    pair sum = {lanes_of(0), lanes_of(0)};
    double inverse_above = 0;
    for (size_t m = (needed < form->count ? needed : form->count) - 1;; m--) {
        const lanes ratio = half * inverse_above;
        sum = (pair){lanes_multiply_add(sum.re, ratio, y * form->re[m]),
                     lanes_multiply_add(sum.im, ratio, y * form->im[m])};
        norm = lanes_multiply_add(norm, ratio, y * (m % 2 ? 0.0 : m > 0 ? 2.0 : 1.0));
        if (m == 0)
            break;
        const double inverse = 1 / (double)m;
        const lanes below = lanes_multiply_add(square * (-inverse * inverse_above), above, y);
        above = y;
        y = below;
        inverse_above = inverse;
    }
    return pair_multiply((pair){sum.re / norm, sum.im / norm}, pair_cis(w * form->centre));
}

static inline void fast_value(const oq_piece *piece, const frequency *at, wavelength z,
                              outcome *out) {
    const oq_fast_form *form = &piece->fast;
    const lanes sign = lanes_choose(at->w * piece->rise, lanes_of(0), lanes_of(-1), lanes_of(1));
    const lanes x = sign * lanes_min(z.size * form->scale, lanes_of(1 + 1e-9));
    size_t near_count = form->near_count, far_count = form->far_count;
    if (form->trimmed) {
        const int above = oq_octave_of(oq_max(at->least / piece->fast_from, 1));
        const int octave = above < OQ_OCTAVES ? above : OQ_OCTAVES - 1;
        near_count = form->near_terms[octave];
        far_count = form->far_terms[octave];
    }
    const pair log_z = {z.log, sign * (OQ_PI / 2)};
    pair near = horner(form->near_re[piece->logs], form->near_im[piece->logs], near_count, x);
    for (size_t l = piece->logs; l-- > 0;)
        near = pair_add(pair_multiply(near, log_z),
                        horner(form->near_re[l], form->near_im[l], near_count, x));
    out->near = pair_multiply(
        near, (pair){z.power * creal(form->turn), z.power * sign * cimag(form->turn)});
    const pair far = horner(form->far_re, form->far_im, far_count, x);
    out->far = (pair){-far.im * sign * z.size, far.re * sign * z.size};
}

static inline outcome evaluate_piece(const oq_piece *piece, const frequency *at) {
    const wavelength z = wavelength_of(piece, at);
    const pair zero = {lanes_of(0), lanes_of(0)};
    outcome out = {.near = zero, .far = zero};
    if (at->most >= piece->fast_from)
        fast_value(piece, at, z, &out);
    if (at->least < piece->fast_from) {
        const lanes fast_from = lanes_of(piece->fast_from);
        const lanes w = lanes_choose(at->size, fast_from, at->w, lanes_of(0));
        const pair slow = slow_value(&piece->slow, w, oq_min(at->most, piece->fast_from));
        out.near = pair_choose(at->size, fast_from, slow, out.near);
        out.far = pair_choose(at->size, fast_from, zero, out.far);
    }
    out.error = estimate_piece(piece, at, z);
    return out;
}

#endif
