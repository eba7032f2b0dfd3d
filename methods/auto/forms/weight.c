#include "auto/forms/weight.h"

enum { JET = OQ_MAX_LOGS + 1 };

oq_weight oq_weight_make(double scale, double alpha, double log_width, size_t logs) {
    oq_weight weight = {.alpha = alpha, .logs = logs, .p = {scale}};
    for (size_t m = 1; m <= logs; m++) {
        for (size_t j = m; j > 0; j--)
            weight.p[j] = weight.p[j] * log_width + weight.p[j - 1];
        weight.p[0] *= log_width;
    }
    return weight;
}

/* With m_k the moment of tau^alpha, integration by parts gives (Piessens and Branders)
 *     (k + alpha + 1) m_k = -(1 + k (k - alpha - 2) m_{k-1}) / (k - 1),
 * which is stable upward. d[j] is the j-th derivative of m_k by alpha. */
void oq_weight_moments(const oq_weight *weight, size_t count, double *moments) {
    const double alpha = weight->alpha;
    double d[JET] = {0}, source[JET];
    for (size_t index = 0; index < count; index++) {
        const double k = (double)index;
        for (size_t j = 0; j <= weight->logs; j++) {
            const double lower = j > 0 ? (double)j * d[j - 1] : 0;
            if (index < 2) /* (alpha + 1) m_0 = 1 and (alpha + 2) m_1 = alpha m_0 */
                source[j] = index == 0 ? j == 0 : alpha * d[j] + lower;
            else
                source[j] = -((j == 0) + k * ((k - alpha - 2) * d[j] - lower)) * (1 / (k - 1));
        }
        const double inverse = 1 / (k + alpha + 1);
        moments[index] = 0;
        for (size_t j = 0; j <= weight->logs; j++) {
            d[j] = (source[j] - (j > 0 ? (double)j * d[j - 1] : 0)) * inverse;
            moments[index] += weight->p[j] * d[j];
        }
    }
}

/* The derivative of log Gamma of the given order >= 1: up to x >= 16 by recurrence, then
 * Stirling's series. */
static double log_gamma_derivative(size_t order, double x) {
    static const double bernoulli[] = {1.0 / 6,  -1.0 / 30,     1.0 / 42, -1.0 / 30,
                                       5.0 / 66, -691.0 / 2730, 7.0 / 6};
    if (x == 1 && order == 1)
        return -OQ_EULER_GAMMA;
    enum { SHIFT = 16 };
    const double s = (double)order, y = x + SHIFT;
    double zeta = 0, term = pow(y, -s); /* Hurwitz's, less its pole if s = 1 */
    for (size_t k = SHIFT; k-- > 0;)
        zeta += pow(x + (double)k, -s);
    zeta += (order == 1 ? -log(y) : term * y / (s - 1)) + term / 2;
    term *= s / (2 * y);
    for (size_t k = 0; k < sizeof bernoulli / sizeof *bernoulli; k++) {
        const double n = 2 * (double)k + 2;
        zeta += bernoulli[k] * term;
        term *= (s + n - 1) * (s + n) / ((n + 1) * (n + 2) * y * y);
    }
    return (order % 2 ? -1 : 1) * tgamma(s) * zeta;
}

/* The transform of tau^(alpha + k) is Gamma(alpha + k + 1) z^(alpha + k + 1); Leibniz's rule
 * gives its derivatives by alpha. gamma[j] is the j-th derivative of Gamma(alpha + k + 1) / k!. */
void oq_weight_laplace(const oq_weight *weight, size_t degree, double out[][OQ_POINTS]) {
    const size_t logs = weight->logs;
    const double x = weight->alpha + 1;
    double gamma[JET] = {x == 1 ? 1 : tgamma(x)}, psi[JET] = {0};
    for (size_t j = 1; j <= logs; j++) {
        psi[j] = log_gamma_derivative(j, x);
        for (size_t i = 0; i < j; i++)
            gamma[j] += oq_binomials[i][j - 1] * gamma[i] * psi[j - i];
    }
    for (size_t k = 0; k <= degree; k++) {
        for (size_t l = 0; l <= logs; l++) {
            out[l][k] = 0;
            for (size_t j = l; j <= logs; j++)
                out[l][k] += weight->p[j] * oq_binomials[l][j] * gamma[j - l];
        }
        const double inverse = 1 / (double)(k + 1);
        for (size_t j = logs + 1; j-- > 0;)
            gamma[j] =
                ((x + (double)k) * gamma[j] + (j > 0 ? (double)j * gamma[j - 1] : 0)) * inverse;
    }
}
