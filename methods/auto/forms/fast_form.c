/* Turning the path at each end towards i infinity leaves, for G = P weight,
 *     the anchor's part:  sum of P^(k)(0) times the Laplace transform of tau^k / k! weight,
 *     the far end's:      -exp(i kappa) sum of G^(k)(1) z^(k+1).
 * The first is finite. The second is too unless the weight is singular; then it is asymptotic,
 * with an error of the size of the first term left out. */

#include "auto/forms/piece.h"

/* Beyond this the slow form is the more accurate. */
static const double most_cancellation = 8;

/* P^(k) / scale^k at both ends, and the sum of the sizes of what went into each. */
typedef struct {
    size_t count; /* later orders are negligible */
    double near_re[OQ_PADDED], near_im[OQ_PADDED], far_re[OQ_PADDED], far_im[OQ_PADDED];
    double gross[OQ_PADDED];
} end_derivatives;

/* T_n^(k) at tau = 0 is (-1)^(n+k) times that at 1. Each n's share is log-concave in k and starts
 * above the threshold, so once the orders are below it they stay there. */
OQ_INLINE void differentiate_parts(const oq_weighted_series *term, double scale, double size,
                                   end_derivatives *out, bool is_real) {
    const double *re = term->c->re, *im = term->c->im, x = 1 / scale;
    const size_t degree = term->degree;
    const double threshold = oq_min(fabs(re[degree]) + fabs(im[degree]), DBL_EPSILON / 32 * size);
    const oq_block sign = {1, -1, 1, -1};
    oq_block power = {1, x, x * x, x * x * x};
    for (size_t k = 0; k <= degree; k += OQ_BLOCK) {
        oq_block sum_re[2] = {{0}}, sum_im[2] = {{0}},
                 gross[2] = {{0}}; /* of the even n, and the odd */
        for (size_t pair = degree / 2 + 1; pair-- > k / 2;) {
            for (size_t odd = 0; odd < 2 && 2 * pair + odd <= degree; odd++) {
                const size_t n = 2 * pair + odd;
                const oq_block factor = OQ_BLOCK_AT(&oq_end_derivatives[n][k]) * power;
                sum_re[odd] += re[n] * factor;
                if (!is_real)
                    sum_im[odd] += im[n] * factor;
                gross[odd] += (is_real ? fabs(re[n]) : fabs(re[n]) + fabs(im[n])) * factor;
            }
        }
        *(oq_block *)&out->near_re[k] = (sum_re[0] - sum_re[1]) * sign;
        *(oq_block *)&out->near_im[k] = (sum_im[0] - sum_im[1]) * sign;
        *(oq_block *)&out->far_re[k] = sum_re[0] + sum_re[1];
        *(oq_block *)&out->far_im[k] = sum_im[0] + sum_im[1];
        *(oq_block *)&out->gross[k] = gross[0] + gross[1];
        if (out->gross[k + OQ_BLOCK - 1] < threshold)
            break;
        power *= (x * x) * (x * x);
    }
    out->count = 1;
    while (out->count <= degree && !(out->gross[out->count - 1] < threshold))
        out->count++;
}

OQ_WIDE static void differentiate(const oq_weighted_series *term, double scale, double size,
                                  end_derivatives *out) {
    if (term->c->real)
        differentiate_parts(term, scale, size, out, true);
    else
        differentiate_parts(term, scale, size, out, false);
}

/* Entries from `count` on are unset: clearing the arrays would cost more than filling them. */
static void accumulate(double *re, double *im, size_t k, size_t count, double complex part) {
    re[k] = creal(part) + (k < count ? re[k] : 0);
    im[k] = cimag(part) + (k < count ? im[k] : 0);
}

/* Without a weight, each series is just the derivatives at its end. */
static void take_plain(oq_fast_form *form, double weight, const end_derivatives *ends,
                       double size) {
    double gross = 0;
    for (size_t k = 0; k < ends->count; k++) {
        form->near_re[0][k] = ends->near_re[k] * weight;
        form->near_im[0][k] = ends->near_im[k] * weight;
        form->far_re[k] = -ends->far_re[k] * weight;
        form->far_im[k] = -ends->far_im[k] * weight;
        gross += k > 0 ? ends->gross[k] : 0;
    }
    form->near_count = form->far_count = ends->count;
    form->cancellation = size > 0 ? gross / size : 0;
}

static void add_near(oq_fast_form *restrict form, size_t rows, const oq_weighted_series *term,
                     const end_derivatives *ends, double size) {
    double transform[OQ_MAX_LOGS + 1][OQ_POINTS];
    oq_weight_laplace(&term->weight, ends->count - 1, transform);
    for (size_t l = 0; l < rows; l++) {
        for (size_t k = 0; k < ends->count; k++) {
            const double complex part =
                l <= term->weight.logs ? CMPLX(ends->near_re[k], ends->near_im[k]) * transform[l][k]
                                       : 0;
            accumulate(form->near_re[l], form->near_im[l], k, form->near_count, part);
        }
    }
    const double *leading = transform[term->weight.logs];
    double gross = 0;
    for (size_t k = 1; k < ends->count; k++)
        gross += ends->gross[k] *
                 (term->weight.alpha > 0 && leading[0] > 0 ? leading[k] / leading[0] : 1);
    form->cancellation += size > 0 ? gross / size : 0;
    form->near_count = ends->count < form->near_count ? form->near_count : ends->count;
}

/* Leibniz's rule, until two orders in a row are negligible. */
OQ_INLINE bool add_far_with(oq_fast_form *form, const oq_weighted_series *term,
                            const end_derivatives *ends, double size, size_t logs) {
    /* The weight's scaled derivatives, after zeros for the negative orders that a block meets. */
    double weight[OQ_BLOCK + OQ_FAR_TERMS], magnitude[OQ_BLOCK + OQ_FAR_TERMS], unit = 0, power = 1;
    *(oq_block *)weight = *(oq_block *)magnitude = (oq_block){0};
    for (size_t j = 0; j <= logs; j++)
        unit += fabs(term->weight.p[j]);
    const double negligible = DBL_EPSILON / 8 * size * unit, inverse = 1 / form->scale;
    oq_weight_derivatives derivatives = oq_weight_derivatives_begin(&term->weight);
    for (size_t order = 0; order < OQ_FAR_TERMS; order += OQ_BLOCK) {
        const size_t end = order + OQ_BLOCK;
        for (size_t j = end; j < end + OQ_BLOCK; j++) {
            weight[j] = oq_weight_next_derivative(&derivatives, logs) * power;
            magnitude[j] = fabs(weight[j]);
            power *= inverse;
        }
        oq_block re = {0}, im = {0}, gross = {0};
        for (size_t k = ends->count < end ? ends->count : end; k-- > 0;) {
            const oq_block binomial = OQ_BLOCK_AT(&oq_binomials[k][order]);
            const oq_block factor = binomial * OQ_BLOCK_AT(&weight[end - k]);
            re -= factor * ends->far_re[k];
            im -= factor * ends->far_im[k];
            gross += binomial * OQ_BLOCK_AT(&magnitude[end - k]) * ends->gross[k];
        }
        if (order < form->far_count) {
            re += OQ_BLOCK_AT(&form->far_re[order]);
            im += OQ_BLOCK_AT(&form->far_im[order]);
        }
        *(oq_block *)&form->far_re[order] = re;
        *(oq_block *)&form->far_im[order] = im;
        if (end > logs + 2 && gross[OQ_BLOCK - 2] + gross[OQ_BLOCK - 1] <= 2 * negligible) {
            form->far_count = end < form->far_count ? form->far_count : end;
            return true;
        }
    }
    return false;
}

OQ_WIDE static bool add_far(oq_fast_form *form, const oq_weighted_series *term,
                            const end_derivatives *ends, double size) {
    return OQ_BY_LOGS(term->weight.logs, add_far_with, form, term, ends, size);
}

bool oq_build_fast(oq_fast_form *form, const oq_straight *straight, double size, double scale,
                   bool insist) {
    const size_t rows = straight->terms[0].weight.logs + 1;
    form->near_count = form->far_count = 0;
    form->trimmed = false;
    const double alpha = straight->terms[0].weight.alpha;
    form->turn = alpha == 0 ? I : oq_times_i(oq_cis(OQ_PI / 2 * alpha));
    form->scale = scale;
    form->cancellation = 0;
    for (const oq_weighted_series *term = straight->terms; term < straight->terms + straight->count;
         term++) {
        end_derivatives ends;
        differentiate(term, scale, size, &ends);
        const bool is_plain = rows == 1 && alpha == 0;
        if (is_plain)
            take_plain(form, term->weight.p[0], &ends, size);
        else
            add_near(form, rows, term, &ends, size);
        if ((!insist && !(form->cancellation <= most_cancellation)) ||
            !(is_plain || add_far(form, term, &ends, size)))
            return false;
    }
    for (size_t l = 0; l < rows; l++)
        oq_times_powers_of_i(form->near_re[l], form->near_im[l], form->near_count);
    oq_times_powers_of_i(form->far_re, form->far_im, form->far_count);
    return true;
}

/* How many terms matter where the series' variable is at most x. */
static uint8_t terms_needed(const double *re, const double *im, size_t count, double x,
                            double negligible) {
    size_t needed = 1;
    double power = 1;
    for (size_t k = 0; k < count; k++) {
        needed = (fabs(re[k]) + fabs(im[k])) * power > negligible ? k + 1 : needed;
        power *= x;
    }
    return (uint8_t)needed;
}

void oq_trim_fast(oq_piece *piece) {
    oq_fast_form *form = &piece->fast;
    const oq_error_model *model = &piece->model;
    const double negligible = DBL_EPSILON / 64 * model->size;
    for (int octave = 0; octave < OQ_OCTAVES; octave++) {
        const double x = ldexp(1, -octave);
        form->far_terms[octave] = terms_needed(form->far_re, form->far_im, form->far_count, x,
                                               negligible * model->far_scale);
        form->near_terms[octave] = 1;
        for (size_t l = 0; l <= piece->logs; l++) {
            const uint8_t needed =
                terms_needed(form->near_re[l], form->near_im[l], form->near_count, x,
                             negligible * model->near_scale);
            form->near_terms[octave] =
                needed > form->near_terms[octave] ? needed : form->near_terms[octave];
        }
    }
    form->trimmed = true;
}
