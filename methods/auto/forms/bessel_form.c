/* Once g is straightened, the integral is that of P(v) H(kappa v) over [0, 1]. It is the integral
 * from 0 to infinity less that from 1 on, and both are series in the derivatives of P. The plain
 * fast form has those: its coefficient k is i^k P^(k) / kappa^k at the anchor, and minus that at
 * the far end. */
#include "auto/forms/bessel_form.h"

/* The integral of t^k H(t) / k! from 0 to infinity is m_k. By Bessel's equation,
 *     m_(k+2) = m_k (order^2 - (k + 1)^2) / ((k + 1) (k + 2)).
 * J has m_0 = 1 and m_1 = order, and Y of order 0 has 0 and 2 / pi. In a kernel without Y, its
 * share would cancel against the mirror's, and is left out. */
static double complex near_part(const oq_fast_form *form, const oq_cylinder *kernel) {
    const double order = kernel->order;
    const double complex second = CMPLX(order, kernel->weights[0].b != 0 ? 2 / OQ_PI : 0);
    double complex moments[] = {1, -oq_times_i(second)}, sum = 0; /* over i^k */
    for (size_t k = 0; k < form->near_count; k++) {
        const double next = (double)k + 1;
        sum += oq_product(CMPLX(form->near_re[0][k], form->near_im[0][k]), moments[k % 2]);
        moments[k % 2] *= (next - order) * (next + order) / (next * (next + 1));
    }
    return sum;
}

/* With H = M exp(i kappa v), it is i times the sum over n of (i / kappa)^n (P M)^(n) at v = 1, as
 * in the fast form. Term j of Hankel's expansion of M goes like v^-(j + 1/2), and Leibniz's rule
 * does the rest. NaN if two terms in a row are never negligible. */
static double complex far_part(const oq_fast_form *form, const oq_bessel *functions, double size) {
    const double x = 1 / form->scale, negligible = DBL_EPSILON / 16;
    double complex terms[OQ_HANKEL_TERMS], of_m[OQ_FAR_TERMS], sum = 0;
    size_t count = 0;
    for (double power = 1;
         count < OQ_HANKEL_TERMS && power * fabs(functions->hankel[count]) > negligible; count++) {
        terms[count] = (count % 2 ? I : 1) * (functions->hankel[count] * power);
        power *= x;
    }
    for (size_t n = 0, small_in_a_row = 0; n < OQ_FAR_TERMS; n++) {
        of_m[n] = 0;
        for (size_t j = count; j-- > 0;) {
            of_m[n] += terms[j];
            terms[j] = oq_times_i(terms[j]) * (-x * ((double)(j + n) + 0.5));
        }
        double gross = 0;
        for (size_t k = 0; k <= n && k < form->far_count; k++) {
            const double complex part =
                oq_binomials[k][n] *
                oq_product(CMPLX(form->far_re[k], form->far_im[k]), of_m[n - k]);
            sum += part;
            gross += oq_norm1(part);
        }
        small_in_a_row = gross <= negligible * size ? small_in_a_row + 1 : 0;
        if (small_in_a_row >= 2 && n >= form->far_count)
            return oq_times_i(oq_product(sum, functions->turn)) * sqrt(x);
    }
    return NAN;
}

bool oq_evaluate_with_hankel(outcome *out, oq_piece *piece, const oq_panel *panel,
                             const frequency *at, const oq_cylinder *kernel) {
    oq_piece_build(piece, panel, at->size, at->size);
    const double kappa = at->w * piece->rise;
    if (piece->fast_from > at->size || !(kappa >= kernel->functions.asymptotic_from))
        return false;
    const oq_error_model *model = &piece->model;
    const double unit = model->size * model->mass / kappa;
    const double complex near = near_part(&piece->fast, kernel) / kappa;
    const double complex far =
        far_part(&piece->fast, &kernel->functions, model->size * model->mass) / kappa;
    /* No m_k is above 2 up to order 2, so the errors are at most twice those against exp. And if
     * the zero is off by so many radians, Y's logarithm adds to the tally's count of that. */
    const error_terms plain = estimate_piece(piece, at, wavelength_of(piece, at));
    const double off = at->size * (fabs(piece->near.g.high) + piece->near.error);
    *out = (outcome){{creal(near), cimag(near)},
                     {creal(far), cimag(far)},
                     {2 * plain.truncation, 0, 2 * plain.roundoff, 2 * plain.input,
                      2 * plain.phase + (off > 0 ? 2 * unit * off * (1 + fabs(log(off))) : 0)}};
    return !isnan(creal(far));
}
