/* The moments against U_n, rho_n without the logarithm and eta_n with it, both satisfy
 *     i k (y_n - y_{n-2}) + 2 n y_{n-1} = source_n,   y_{-1} = 0,
 * and T_n = (U_n - U_{n-2}) / 2. docs/internals/methods.md derives the sources. */
#include "numerics/fcc_moments.h"

#include <stdlib.h>

#include "numerics/ein.h"
#include "numerics/scalar.h"

/* Where to cut the recurrence so that the cut's error has died away, to 1e-18, at `degree`. */
static size_t last_index(size_t degree, double k) {
    if (fabs(k) >= (double)degree)
        return degree;
    size_t n = degree + 1;
    for (double damping = 1; damping > 1e-18; n++)
        damping *= fabs(k) / ((double)n + sqrt((double)n * (double)n - k * k));
    return n;
}

/* Fills y[1..last] from y[0]. Forward recursion is stable for n <= |k|. Beyond that the system
 * is diagonally dominant, and is solved as a boundary-value problem with y[last] = 0 (Oliver's
 * algorithm). That part never divides by k, so it serves k = 0 too. */
static void solve_recurrence(size_t last, double k, const double complex *source, double complex *y,
                             double *ratio) {
    const size_t forward = fabs(k) < (double)last ? (size_t)fabs(k) : last;
    for (size_t n = 1; n <= forward; n++)
        y[n] = (n > 1 ? y[n - 2] : 0) - oq_times_i(source[n] - 2 * (double)n * y[n - 1]) / k;
    if (forward == last)
        return;
    /* Elimination leaves y_n = offset_n - i ratio_n y_{n+1}, with the offsets in y. */
    ratio[forward] = 0;
    for (size_t n = forward + 1; n < last; n++) {
        const double pivot = 2 * (double)(n + 1) - k * ratio[n - 1];
        ratio[n] = k / pivot;
        y[n] = (source[n + 1] + oq_times_i(k * y[n - 1])) / pivot;
    }
    y[last] = 0;
    for (size_t n = last - 1; n > forward; n--)
        y[n] -= oq_times_i(ratio[n] * y[n + 1]);
}

/* The integral of log(t) exp(i k t) over [0, c]. */
static double complex log_integral(double c, double k) {
    if (c == 0)
        return 0;
    const double angle = k * c;
    if (fabs(angle) < 1e-18)
        return c * (log(c) - 1);
    const double complex cis_minus_one = oq_times_i(2 * sin(angle / 2) * oq_cis(angle / 2));
    return -oq_times_i(cis_minus_one * log(c) + oq_ein_imaginary(-angle)) / k;
}

static void log_sources(size_t last, double k, double below, double above,
                        const double complex *rho, double complex eta0, double complex *source) {
    const double alpha = (below - above) / 2;
    const double complex right = above > 0 ? 2 * log(above) * oq_cis(k) : 0;
    const double complex left = below > 0 ? 2 * log(below) * oq_cis(-k) : 0;
    /* t = T_n(alpha), and d is the moment of (T_n(t) - T_n(alpha)) / (t - alpha). */
    double t = alpha, t_before = 1;
    double complex d = rho[0], d_before = 0;
    for (size_t n = 1; n <= last; n++) {
        const double complex ends = (1 - t) * right - ((n % 2 ? -1 : 1) - t) * left;
        source[n] = 2 * (ends - 2 * d + oq_times_i(k * t * eta0));
        const double t_next = 2 * alpha * t - t_before;
        const double complex d_next = 2 * alpha * d - d_before + rho[n] - (n > 1 ? rho[n - 2] : 0);
        t_before = t;
        t = t_next;
        d_before = d;
        d = d_next;
    }
}

static void to_first_kind(size_t degree, const double complex *y, double complex *moments) {
    moments[0] = y[0];
    for (size_t n = 1; n <= degree; n++)
        moments[n] = (y[n] - (n > 1 ? y[n - 2] : 0)) / 2;
}

bool oq_fcc_moments(size_t degree, double k, double below, double above, double complex *plain,
                    double complex *logged) {
    /* eta's sources need rho accurate all the way to eta's cut. */
    const size_t eta_last = last_index(degree, k), rho_last = last_index(eta_last, k);
    const size_t count = rho_last + 1;
    double complex *rho = calloc(4 * count, sizeof *rho);
    if (!rho)
        return false;
    double complex *eta = rho + count, *source = eta + count;
    double *ratio = (double *)(source + count);

    const double complex turn = oq_cis(k);
    rho[0] = k == 0 ? 2 : 2 * cimag(turn) / k;
    for (size_t n = 1; n <= rho_last; n++)
        source[n] = n % 2 ? 4 * creal(turn) : CMPLX(0, 4 * cimag(turn));
    solve_recurrence(rho_last, k, source, rho, ratio);
    to_first_kind(degree, rho, plain);

    eta[0] = 2 * oq_rotation(k, (below - above) / 2) *
             (log_integral(above, k) + log_integral(below, -k));
    log_sources(eta_last, k, below, above, rho, eta[0], source);
    solve_recurrence(eta_last, k, source, eta, ratio);
    to_first_kind(degree, eta, logged);
    free(rho);
    return true;
}
