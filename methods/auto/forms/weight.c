#include "auto/forms/weight.h"

enum { JET = OQ_MAX_LOGS + 1 };

oq_panel_weight oq_weight_of(const oq_panel *panel) {
    const double width = oq_panel_width(panel);
    return (oq_panel_weight){width * oq_power(width, panel->alpha), panel->alpha, panel->power,
                             panel->logs ? log(width) : 0, panel->logs};
}

oq_weight oq_weight_expand(const oq_panel_weight *weight) {
    oq_weight out = {weight->alpha, weight->power, weight->logs, {weight->scale}};
    for (size_t m = 1; m <= weight->logs; m++) {
        for (size_t j = m; j > 0; j--)
            out.p[j] = out.p[j] * weight->log_width + out.p[j - 1];
        out.p[0] *= weight->log_width;
    }
    return out;
}

/* With m_k the moment of tau^alpha, integration by parts gives (Piessens and Branders)
 *     (alpha + 1) m_0 = 1,    (alpha + 2) m_1 = alpha m_0,
 *     (k + alpha + 1) m_k = -(1 + k (k - alpha - 2) m_{k-1}) / (k - 1),
 * which is stable upward. The operator (L + d/dalpha)^j turns m_k into the moment of
 * tau^alpha (L + log tau)^j, and the 1s into `source` = L^j. This takes m from j - 1 to j. */
static void raise_log_power(double alpha, double power, size_t j, double source, size_t count,
                            double *m) {
    double before = 0, lower_before = 0; /* m_{k-1}, and j times its value at j - 1 */
    for (size_t index = 0; index < count; index++) {
        const double k = (double)index, lower = j > 0 ? (double)j * m[index] : 0;
        const double inverse = 1 / (k + power);
        if (index < 2) {
            m[index] = ((index == 0 ? source : alpha * before + lower_before) - lower) * inverse;
        } else {
            const double share = inverse / (k - 1);
            m[index] = ((k * lower_before - source) * share - lower * inverse) -
                       k * (k - alpha - 2) * share * before;
        }
        before = m[index];
        lower_before = lower;
    }
}

void oq_weight_moments(const oq_weight *weight, size_t count, double *moments) {
    double m[OQ_MOST_MOMENTS];
    for (size_t j = 0; j <= weight->logs; j++) {
        raise_log_power(weight->alpha, weight->power, j, j == 0, count, m);
        for (size_t k = 0; k < count; k++)
            moments[k] = (j > 0 ? moments[k] : 0) + weight->p[j] * m[k];
    }
}

void oq_panel_weight_moments(const oq_panel_weight *weight, size_t count, double *moments) {
    double source = weight->scale;
    for (size_t j = 0; j <= weight->logs; j++) {
        raise_log_power(weight->alpha, weight->power, j, source, count, moments);
        source *= weight->log_width;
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
OQ_INLINE void laplace(const oq_weight *weight, size_t degree, double out[restrict][OQ_POINTS],
                       size_t logs) {
    const double x = weight->power;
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
        const double inverse = oq_reciprocals[k];
        for (size_t j = logs + 1; j-- > 0;)
            gamma[j] =
                ((x + (double)k) * gamma[j] + (j > 0 ? (double)j * gamma[j - 1] : 0)) * inverse;
    }
}

void oq_weight_laplace(const oq_weight *weight, size_t degree, double out[][OQ_POINTS]) {
    OQ_BY_LOGS(weight->logs, laplace, weight, degree, out);
}
