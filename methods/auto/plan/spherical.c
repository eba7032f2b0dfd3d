/* By DLMF 10.49.2, j_n(t) is the sum over k <= n of
 *     (n + k)! / (k! (n - k)! 2^k) t^-(k + 1) cos(t + (k - n - 1) pi / 2). */
#include "auto/plan/spherical.h"

bool oq_is_sum_of_waves(const oq_problem *problem) {
    return problem->kernel == OQ_SPHERICAL_J && problem->order == floor(problem->order) &&
           problem->order <= OQ_MOST_WAVE_ORDER && !problem->g && problem->from > 0 &&
           isfinite(problem->to) && !oq_has_pole(problem);
}

typedef struct {
    const oq_problem *problem;
    size_t power;
} quotient;

/* f / x^power */
static int divided_f(size_t count, const double *x, oq_complex *out, void *data) {
    const quotient *self = data;
    self->problem->f(count, x, out, self->problem->data);
    for (size_t j = 0; j < count; j++)
        for (size_t k = 0; k < self->power; k++)
            out[j] = (oq_complex){out[j].re / x[j], out[j].im / x[j]};
    return 0;
}

/* The surrogate's declared error counts once, since |j_n| <= 1. */
oq_status oq_spherical_make(oq_spherical_waves *out, const oq_problem *problem, oq_simd simd) {
    const size_t order = (size_t)problem->order;
    oq_precise precise = *problem->precise;
    out->declared_error = oq_declared_error(problem);
    precise.amplitude_error = precise.phase_error = 0;
    precise.f = NULL;
    for (size_t k = 0; k <= order; k++) {
        oq_problem wave = *problem;
        wave.f = divided_f;
        wave.data = &(quotient){problem, k + 1};
        wave.precise = &precise;
        wave.kernel = (order - k) % 2 ? OQ_COS : OQ_SIN;
        oq_result made;
        if (oq_plan_create(&wave, &(const oq_options){.threads = 1, .simd = simd}, problem->w,
                           &out->plans[k], &made) != OQ_OK)
            return made.status == OQ_NO_MEMORY ? OQ_NO_MEMORY : OQ_OK;
    }
    out->count = order + 1;
    return OQ_OK;
}

void oq_spherical_clear(oq_spherical_waves *self) {
    for (size_t k = 0; k <= OQ_MOST_WAVE_ORDER; k++)
        oq_plan_destroy(self->plans[k]);
}

/* As in a run of the driver, the noise of the samples doubles each term's estimate. */
void oq_spherical_evaluate(const oq_spherical_waves *self, size_t count, const double *w,
                           const double *w_low, oq_result *results) {
    const size_t order = self->count - 1;
    for (size_t j = 0; j < count; j++)
        results[j] = (oq_result){.estimate = 2 * self->declared_error};
    double coefficient = 1;
    for (size_t k = 0; k <= order; k++) {
        oq_result terms[OQ_WAVES_A_CALL];
        oq_plan_evaluate_precise(self->plans[k], count, w, w_low, terms);
        const double sign = (order - k + 1) / 2 % 2 ? -1 : 1;
        for (size_t j = 0; j < count; j++) {
            const double scale = sign * coefficient * pow(w[j], -(double)(k + 1));
            const oq_complex term = {scale * terms[j].value.re, scale * terms[j].value.im};
            results[j].value.re += term.re;
            results[j].value.im += term.im;
            results[j].estimate += 2 * fabs(scale) * terms[j].estimate +
                                   (double)(k + 3) * DBL_EPSILON * (fabs(term.re) + fabs(term.im));
        }
        coefficient *= (double)((order + k + 1) * (order - k)) / (double)(2 * (k + 1));
    }
}
