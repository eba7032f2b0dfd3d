#include "numerics/panel_rules.h"

#include "numerics/scalar.h"

void oq_gauss_legendre(size_t count, double *node, double *weight) {
    const double n = (double)count;
    for (size_t j = 0; j < count; j++) {
        double t = -cos(OQ_PI * ((double)j + 0.75) / (n + 0.5)), slope = 1;
        for (int newton = 0; newton < 6; newton++) {
            double p = 1, before = 0;
            for (size_t k = 1; k <= count; k++) {
                const double next =
                    ((double)(2 * k - 1) * t * p - (double)(k - 1) * before) / (double)k;
                before = p;
                p = next;
            }
            slope = n * (before - t * p) / (1 - t * t);
            t -= p / slope;
        }
        node[j] = (1 + t) / 2;
        weight[j] = 1 / ((1 - t * t) * slope * slope);
    }
}

/* The moment of t^k is m[k] for even k and i m[k] for odd k. Integration by parts gives
 *     kappa m[k] = 2 sin(kappa) - k m[k-1]  (k even),   -2 cos(kappa) + k m[k-1]  (k odd),
 * which is stable upward for k <= |kappa| and downward beyond. */
static void monomial_moments(size_t degree, double kappa, double *m) {
    const double sine = 2 * sin(kappa), cosine = 2 * cos(kappa), size = fabs(kappa);
    m[0] = kappa == 0 ? 2 : sine / kappa;
    size_t k = 1;
    for (; k <= degree && (double)k <= size; k++)
        m[k] = (k % 2 ? (double)k * m[k - 1] - cosine : sine - (double)k * m[k - 1]) / kappa;
    if (k > degree)
        return;
    size_t top = degree + 1;
    for (double damping = 1; damping > 1e-17; top++)
        damping *= size / (double)top;
    for (double moment = 0; top > k; top--) {
        moment = (top % 2 ? cosine + kappa * moment : sine - kappa * moment) / (double)top;
        if (top - 1 <= degree)
            m[top - 1] = moment;
    }
}

double complex oq_filon(size_t degree, const double *t, const double complex *value, double kappa) {
    /* Bjorck and Pereyra: divided differences, then Newton's form to monomials. */
    double complex c[OQ_FILON_MAX_DEGREE + 1];
    for (size_t j = 0; j <= degree; j++)
        c[j] = value[j];
    for (size_t k = 1; k <= degree; k++)
        for (size_t j = degree; j >= k; j--)
            c[j] = (c[j] - c[j - 1]) / (t[j] - t[j - k]);
    for (size_t k = degree; k-- > 0;)
        for (size_t j = k; j < degree; j++)
            c[j] -= t[k] * c[j + 1];

    double m[OQ_FILON_MAX_DEGREE + 1] = {0};
    monomial_moments(degree, kappa, m);
    double complex sum = 0;
    for (size_t k = degree + 1; k-- > 0;)
        sum += m[k] * (k % 2 ? oq_times_i(c[k]) : c[k]);
    return sum;
}
