/* Evaluates pieces, and their errors, at one frequency or at a vector of them. The including file
 * first includes a lanes_*.h, which defines the type `lanes` and its functions. */
#ifndef OQ_AUTO_KERNEL_H
#define OQ_AUTO_KERNEL_H

#include "auto/forms/piece.h"

typedef struct {
    lanes re, im;
} pair;

static inline pair pair_add(pair a, pair b) {
    return (pair){a.re + b.re, a.im + b.im};
}
static inline lanes pair_size(pair a) {
    return lanes_abs(a.re) + lanes_abs(a.im);
}

static inline pair pair_multiply(pair a, pair b) {
    return (pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline pair pair_cis(lanes angle) {
    pair turn;
    lanes_sincos(angle, &turn.im, &turn.re);
    return turn;
}

/* a where x < y, and b elsewhere */
static inline pair pair_choose(lanes x, lanes y, pair a, pair b) {
    return (pair){lanes_choose(x, y, a.re, b.re), lanes_choose(x, y, a.im, b.im)};
}

typedef struct {
    lanes w, size;      /* w and |w| */
    lanes rounded;      /* |w| where w looks rounded (see oq_typing_error), else 0 */
    double least, most; /* of |w| */
} frequency;

static inline frequency frequency_of(lanes w) {
    const lanes size = lanes_abs(w), scaled = w * (0x1p21 + 1), zero = lanes_of(0);
    const lanes rounded = lanes_choose(zero, lanes_abs(scaled - (scaled - w) - w), size, zero);
    return (frequency){w, size, rounded, lanes_least(size), lanes_most(size)};
}

/* exp(i w g), with the product taken exactly, as in oq_rotation. */
static inline pair rotation(const frequency *at, double g) {
    if (g == 0)
        return (pair){lanes_of(1), lanes_of(0)};
    const lanes angle = at->w * g, remainder = lanes_product_error(at->w, lanes_of(g), angle);
    return pair_multiply(pair_cis(angle), at->most * fabs(g) < 0x1p26
                                              ? (pair){lanes_of(1), remainder}
                                              : pair_cis(remainder));
}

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

/* A piece's integral is near exp(i w g(anchor)) + far exp(i w g(end)). */
typedef struct {
    pair near, far;
    lanes truncation; /* the error that dividing the panel reduces */
    lanes rounding;   /* of the amplitude and the arithmetic */
    lanes phase;      /* from the rounding of g inside the panel */
} outcome;

/* |z| = 1 / max(|kappa|, 1), its log, and its power alpha + 1. */
typedef struct {
    lanes size, log, power;
} wavelength;

static inline wavelength wavelength_of(const oq_piece *piece, const frequency *at) {
    const lanes size = 1 / lanes_max(at->size * fabs(piece->rise), lanes_of(1));
    const lanes log = piece->logs || piece->alpha != 0 ? lanes_log(size) : lanes_of(0);
    wavelength z = {size, log, size};
    if (piece->alpha != 0)
        z.power *= lanes_exp(log * piece->alpha);
    return z;
}

/* floor(log2 ratio), from 0 to the last octave; read from the exponent's bits. */
static inline size_t octave_of(double ratio) {
    const union {
        double value;
        uint64_t bits;
    } number = {oq_max(ratio, 1)};
    const size_t octave = (size_t)(number.bits >> 52U) - 1023;
    return octave < OQ_OCTAVES ? octave : OQ_OCTAVES - 1;
}

static inline void fast_value(const oq_piece *piece, const frequency *at, wavelength z,
                              outcome *out) {
    const oq_fast_form *form = &piece->fast;
    const lanes sign = lanes_choose(at->w * piece->rise, lanes_of(0), lanes_of(-1), lanes_of(1));
    const lanes x = sign * lanes_min(z.size * form->scale, lanes_of(1 + 1e-9));
    size_t near_count = form->near_count, far_count = form->far_count;
    if (form->trimmed) {
        const size_t octave = octave_of(at->least / piece->fast_from);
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

/* `reach` bounds the integral of a smooth amplitude of size 1. One with the ripples of a
 * polynomial of degree n gives up to min(n, n^2 / kappa) times more. Truncation of f gets no such
 * discount: what a polynomial misses might oscillate in step with the phase. */
static inline void bound_outcome(const oq_piece *piece, const frequency *at, wavelength z,
                                 outcome *out) {
    const oq_bounds *b = &piece->bounds;
    const lanes mass = lanes_of(b->mass), zero = lanes_of(0),
                fast_from = lanes_of(piece->fast_from);
    lanes near = z.power * b->near_scale;
    for (size_t l = 0; l < piece->logs; l++)
        near = near * (b->log_scale - z.log);
    const lanes reach = lanes_min(mass, near + z.size * b->far_scale);
    const lanes ripple = lanes_min(lanes_of(OQ_DEGREE), z.size * (4.0 * OQ_DEGREE * OQ_DEGREE));
    const lanes rippled = lanes_min(mass, reach * (1 + ripple / 4));

    out->truncation =
        mass * (b->unresolved + b->size * lanes_min(lanes_of(2), at->size * b->phase_error)) +
        lanes_min(mass, reach * ripple) * b->remapped;

    /* exp(alpha log z) magnifies the rounding of the log. The slow form's terms are of the size
     * of the mass, and its phase is rounded across the panel. */
    const lanes fast_ulps = reach * (4 - z.log * fabs(piece->alpha) +
                                     z.size * (piece->fast.scale * piece->fast.cancellation));
    const lanes slow_ulps =
        3 * mass + reach * at->size * (fabs(piece->slow.centre) + fabs(piece->slow.radius));
    out->rounding =
        rippled * b->noise + lanes_min(mass, 2 * reach) * b->drift +
        DBL_EPSILON * b->size * lanes_choose(at->size, fast_from, slow_ulps, fast_ulps) +
        b->underflow;

    /* The tally sees a fast piece's ends. A slow piece has none to show, so it answers for them. */
    const lanes ends =
        lanes_min(lanes_of(2), at->size * b->end_doubt + at->rounded * b->end_w_doubt);
    out->phase = b->size * (lanes_min(mass * lanes_min(lanes_of(2), at->size * b->phase_noise),
                                      rippled * oq_min(b->slope_noise, 1e100)) +
                            lanes_choose(at->size, fast_from, reach * ends, zero));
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
    bound_outcome(piece, at, z, &out);
    return out;
}

/* Adds up pieces from left to right. Where two meet, their parts nearly cancel, and the rounding
 * of w g there counts only for what is left. Start from zero. */
typedef struct {
    pair sum, lost;    /* a compensated sum */
    pair open;         /* the last piece's part at its upper end */
    oq_node open_node; /* that end */
    lanes truncation, rounding, phase;
} tally;

static inline void add_compensated(lanes *sum, lanes *lost, lanes term) {
    const lanes next = *sum + term, taken = next - *sum;
    *lost += (*sum - (next - taken)) + (term - taken);
    *sum = next;
}

/* `turn` is the rotation at the node. */
static inline void close_node(tally *total, const frequency *at, pair part, oq_node node,
                              pair turn) {
    const pair net = pair_add(total->open, part), term = pair_multiply(net, turn);
    add_compensated(&total->sum.re, &total->lost.re, term.re);
    add_compensated(&total->sum.im, &total->lost.im, term.im);
    const lanes doubt =
        at->size * oq_max(node.doubt, total->open_node.doubt) + at->rounded * node.w_doubt;
    total->phase += pair_size(net) * lanes_min(lanes_of(2), doubt);
}

/* What the tally needs to know of a piece's ends. */
typedef struct {
    oq_node lower, upper;
    bool backward;
} piece_ends;

static inline piece_ends ends_of(const oq_piece *piece) {
    return piece->backward ? (piece_ends){piece->far, piece->near, true}
                           : (piece_ends){piece->near, piece->far, false};
}

/* `turn` is the rotation at the lower end. */
static inline void tally_add(tally *total, const frequency *at, const outcome *part,
                             const piece_ends *ends, pair turn) {
    close_node(total, at, ends->backward ? part->far : part->near, ends->lower, turn);
    total->open = ends->backward ? part->near : part->far;
    total->open_node = ends->upper;
    total->truncation += part->truncation;
    total->rounding += part->rounding;
    total->phase += part->phase;
}

static inline pair tally_finish(tally *total, const frequency *at) {
    const pair zero = {lanes_of(0), lanes_of(0)};
    close_node(total, at, zero, total->open_node, rotation(at, total->open_node.g));
    return pair_add(total->sum, total->lost);
}

#endif
