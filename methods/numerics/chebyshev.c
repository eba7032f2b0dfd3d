#include "numerics/chebyshev.h"

#include "numerics/scalar.h"

void oq_lobatto_points(size_t degree, double *tau) {
    /* (1 - cos t) / 2 = sin^2(t / 2) keeps the points near 0 accurate. */
    for (size_t j = 0; 2 * j <= degree; j++) {
        const double sine = sin(OQ_PI * (double)j / (double)(2 * degree));
        tau[j] = 2 * j == degree ? 0.5 : sine * sine;
        tau[degree - j] = 1 - tau[j];
    }
}

void oq_chebyshev_fit(size_t degree, const double *tau, const double *values, size_t stride,
                      double *c) {
    for (size_t k = 0; k <= degree; k++) {
        /* T_k at point j is (-1)^k cos(pi j k / degree), and cos(pi m / degree) = 1 - 2 tau[m]. */
        double sum = (values[0] + (k % 2 ? -1 : 1) * values[degree * stride]) / 2;
        size_t m = 0;
        for (size_t j = 1; j < degree; j++) {
            m = m + k < 2 * degree ? m + k : m + k - 2 * degree;
            sum += values[j * stride] * (1 - 2 * tau[m <= degree ? m : 2 * degree - m]);
        }
        c[k] = (k % 2 ? -sum : sum) * (k == 0 || k == degree ? 1 : 2) / (double)degree;
    }
}

void oq_chebyshev_derivative(size_t degree, const double *c, double *out) {
    double above = 0, here = 0;
    out[degree] = 0;
    for (size_t k = degree; k > 0; k--) {
        out[k - 1] = above + 4 * (double)k * c[k];
        above = here;
        here = out[k - 1];
    }
    out[0] /= 2;
}

void oq_chebyshev_integral(size_t degree, const double *c, double *out) {
    double at_zero = 0;
    for (size_t k = degree + 1; k > 0; k--) {
        const double below = k == 1 ? 2 * c[0] : c[k - 1];
        out[k] = (below - (k < degree ? c[k + 1] : 0)) / (4 * (double)k);
        at_zero += k % 2 ? out[k] : -out[k];
    }
    out[0] = at_zero;
}

double oq_chebyshev_value(size_t degree, const double *c, double tau) {
    return oq_chebyshev_divide(degree, c, tau, NULL);
}

void oq_chebyshev_ends(size_t degree, const double *c, double ends[2]) {
    double even = 0, odd = 0;
    for (size_t k = degree + 1; k-- > 0;) {
        even += k % 2 ? 0 : c[k];
        odd += k % 2 ? c[k] : 0;
    }
    ends[0] = even - odd;
    ends[1] = even + odd;
}

/* The terms of Clenshaw's recurrence are the quotient's coefficients. */
double oq_chebyshev_divide(size_t degree, const double *c, double root, double *quotient) {
    const double t = 2 * root - 1;
    double current = 0, previous = 0;
    for (size_t k = degree; k > 0; k--) {
        const double next = c[k] - previous + 2 * t * current;
        previous = current;
        current = next;
        if (quotient)
            quotient[k - 1] = (k > 1 ? 4 : 2) * next;
    }
    return c[0] - previous + t * current;
}
