/* Turning the path at each end towards i infinity leaves, for G = P weight,
 *     the anchor's part:  sum of P^(k)(0) times the Laplace transform of tau^k / k! weight,
 *     the far end's:      -exp(i kappa) sum of G^(k)(1) z^(k+1).
 * The first is finite. The second is too unless the weight is singular; then it is asymptotic,
 * with an error of the size of the first term left out. */
#include <string.h>

#include "auto/piece.h"

/* Beyond this the slow form is the more accurate. */
static const double most_cancellation = 8;

/* P^(k) / scale^k at both ends, and the sum of the sizes of what went into each. */
typedef struct {
    double near[2][OQ_POINTS], far[2][OQ_POINTS]; /* real and imaginary parts */
    double gross[OQ_POINTS];
} end_derivatives;

/* T_n^(k) at tau = 0 is (-1)^(n+k) times that at 1. */
static void differentiate_part(size_t degree, const double *c, const double *power, double *near,
                               double *far, double *gross) {
    double sums[2][OQ_POINTS] = {{0}}, sizes[OQ_POINTS] = {0};
    for (size_t n = degree + 1; n-- > 0;) {
        double *sum = sums[n % 2];
        for (size_t k = 0; k <= n; k++) {
            const double term = c[n] * (oq_end_derivatives[n][k] * power[k]);
            sum[k] += term;
            sizes[k] += fabs(term);
        }
    }
    for (size_t k = 0; k <= degree; k++) {
        far[k] = sums[0][k] + sums[1][k];
        near[k] = k % 2 ? sums[1][k] - sums[0][k] : sums[0][k] - sums[1][k];
        gross[k] += sizes[k];
    }
}

static void differentiate(const oq_term *term, double scale, end_derivatives *out) {
    double power[OQ_POINTS] = {1};
    const double inverse = 1 / scale;
    for (size_t k = 1; k <= term->degree; k++)
        power[k] = power[k - 1] * inverse;
    memset(out, 0, sizeof *out);
    differentiate_part(term->degree, term->c->re, power, out->near[0], out->far[0], out->gross);
    if (!term->c->real)
        differentiate_part(term->degree, term->c->im, power, out->near[1], out->far[1], out->gross);
}

static void add_near(oq_fast_form *form, const oq_term *term, const end_derivatives *ends,
                     double size) {
    double transform[OQ_MAX_LOGS + 1][OQ_POINTS];
    oq_weight_laplace(&term->weight, term->degree, transform);
    for (size_t l = 0; l <= term->weight.logs; l++) {
        for (size_t k = 0; k <= term->degree; k++) {
            form->near_re[l][k] += ends->near[0][k] * transform[l][k];
            form->near_im[l][k] += ends->near[1][k] * transform[l][k];
        }
    }
    const double *leading = transform[term->weight.logs];
    double gross = 0;
    for (size_t k = 1; k <= term->degree; k++)
        gross += ends->gross[k] * oq_max(1, leading[k] / leading[0]);
    form->cancellation += size > 0 ? gross / size : 0;
    form->near_count = term->degree < form->near_count ? form->near_count : term->degree + 1;
}

/* Leibniz's rule, an order at a time, until two orders in a row are negligible. */
static bool add_far(oq_fast_form *form, const oq_term *term, const end_derivatives *ends,
                    double size) {
    double unit = 0, weight[OQ_FAR_TERMS], power = 1;
    for (size_t j = 0; j <= term->weight.logs; j++)
        unit += fabs(term->weight.p[j]);
    const double negligible = DBL_EPSILON / 8 * size * unit, inverse = 1 / form->scale;
    oq_weight_derivatives derivatives = oq_weight_derivatives_begin(&term->weight);
    size_t small_orders = 0;
    for (size_t order = 0; order < OQ_FAR_TERMS; order++) {
        weight[order] = oq_weight_next_derivative(&derivatives) * power;
        power *= inverse;
        double re = 0, im = 0, gross = 0;
        for (size_t k = 0; k <= order && k <= term->degree; k++) {
            const double factor = oq_pascal[k][order - k] * weight[order - k];
            re += factor * ends->far[0][k];
            im += factor * ends->far[1][k];
            gross += fabs(factor) * ends->gross[k];
        }
        form->far_re[order] -= re;
        form->far_im[order] -= im;
        small_orders = gross <= negligible && order > term->weight.logs ? small_orders + 1 : 0;
        if (small_orders == 2) {
            form->far_count = order < form->far_count ? form->far_count : order;
            return true;
        }
    }
    form->far_count = OQ_FAR_TERMS;
    return false;
}

bool oq_build_fast(oq_fast_form *form, const oq_straight *straight, double size, double scale,
                   bool insist) {
    const size_t rows = straight->terms[0].weight.logs + 1;
    memset(form->near_re, 0, rows * sizeof *form->near_re);
    memset(form->near_im, 0, rows * sizeof *form->near_im);
    memset(form->far_re, 0, sizeof form->far_re);
    memset(form->far_im, 0, sizeof form->far_im);
    form->near_count = form->far_count = 1;
    const double alpha = straight->terms[0].weight.alpha;
    form->turn = alpha == 0 ? I : oq_times_i(oq_cis(OQ_PI / 2 * alpha));
    form->scale = scale;
    form->cancellation = 0;
    for (const oq_term *term = straight->terms; term < straight->terms + straight->count; term++) {
        end_derivatives ends;
        differentiate(term, scale, &ends);
        add_near(form, term, &ends, size);
        if ((!insist && !(form->cancellation <= most_cancellation)) ||
            !add_far(form, term, &ends, size))
            return false;
    }
    for (size_t l = 0; l < rows; l++)
        oq_times_powers_of_i(form->near_re[l], form->near_im[l], form->near_count);
    oq_times_powers_of_i(form->far_re, form->far_im, form->far_count);
    return true;
}
