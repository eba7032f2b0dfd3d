#include "experiments/bench/end_series.h"

#include "methods/numerics/scalar.h"

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_chebyshev.h>

/* Two derivatives give 1e-12 from w = 1e4 on. */
enum { DERIVATIVES = 2 };

static double amplitude(double x, void *call) {
    oq_complex value;
    ((const end_series_call *)call)->f(1, &x, &value, NULL);
    return value.re;
}

void end_series_run(void *call) {
    end_series_call *self = call;
    /* GSL's own structs, on the stack, so that it need not allocate. */
    double room[DERIVATIVES + 1][2][END_SERIES_MOST_ORDER + 1], near[DERIVATIVES + 1],
        far[DERIVATIVES + 1];
    gsl_cheb_series series[DERIVATIVES + 1];
    for (size_t k = 0; k <= DERIVATIVES; k++) {
        series[k] = (gsl_cheb_series){.c = room[k][0], .order = self->order, .f = room[k][1]};
        if (k == 0)
            gsl_cheb_init(&series[0], &(const gsl_function){amplitude, self}, 0, 1);
        else
            gsl_cheb_calc_deriv(&series[k], &series[k - 1]);
        near[k] = gsl_cheb_eval(&series[k], 0);
        far[k] = gsl_cheb_eval(&series[k], 1);
    }
    /* At 0 by the moments of H0, and at 1 by parts. */
    const double w = self->w;
    const double complex h0 = CMPLX(j0(w), y0(w)), h1 = CMPLX(j1(w), y1(w));
    const double complex first = near[0] + far[0] * h1;
    const double complex second = CMPLX(0, M_2_PI * near[1]) + (far[1] - far[0]) * h0;
    const double complex third = -near[2] / 2 - (far[2] - far[1] + far[0]) * h1;
    const double complex sum = (first + (second + third / w) / w) / w;
    self->value = (oq_complex){creal(sum), cimag(sum)};
}
#else
void end_series_run(void *call) {
    ((end_series_call *)call)->value = (oq_complex){NAN, NAN};
}
#endif
