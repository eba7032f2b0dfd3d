/* About a point, let g rise by g' v at an end, or by g'' v^2 / 2 where it is stationary, and let
 * r(t) = t / v. By Lagrange's inversion, F(t) dt is the sum over n of v^n dv times the coefficient
 * of t^n in F r^(n + 1). Each power of v is then integrated along its path of steepest descent. */
#include "auto/forms/asymptotic_form.h"

#include "auto/forms/jet.h"

/* The ellipse rho = 1.5 holds the rectangle of this height above and below the panel. What the
 * paths leave out along its edge is below exp(-least_damping), even if the amplitude grows there.
 */
static const double ellipse = 1.5, height = 0.08, least_damping = 50;

/* From this |w g'| on, eight orders do even for (4 t)^8, which none of them would show. */
static const double eight_orders_from = 2000;

/* Of the size of the amplitude. The last two terms stand for the error. */
static const double most_last_terms = 16 * DBL_EPSILON, most_gross = 8;

typedef struct {
    const oq_panel *panel;
    double w;
    size_t degree;
    double slope[OQ_POINTS + 1]; /* g' */
    oq_asymptotic_form *out;
    bool converges;
} expansion;

/* The amplitude's jet, or the coefficients of the powers of v. */
typedef struct {
    oq_jet re, im;
} complex_jet;

OQ_INLINE void amplitude_at(const oq_panel *panel, size_t orders, double tau, complex_jet *out) {
    oq_jet_at(&out->re, orders, panel->fit.degree, panel->c.re, tau);
    oq_jet_at(&out->im, orders, panel->c.real ? 0 : panel->fit.degree, panel->c.im, tau);
}

OQ_INLINE void multiply(const oq_panel *panel, size_t orders, complex_jet *a,
                        const oq_jet_factor *b) {
    oq_jet_multiply(&a->re, orders, b);
    if (!panel->c.real)
        oq_jet_multiply(&a->im, orders, b);
}

OQ_INLINE void invert(const oq_panel *panel, size_t orders, complex_jet f, const oq_jet_factor *r,
                      complex_jet *out) {
#pragma GCC unroll 12
    for (size_t n = 0; n < orders; n++) {
        multiply(panel, orders, &f, r);
        out->re.c[n] = f.re.c[n];
        out->im.c[n] = f.im.c[n];
    }
}

/* v / t at an end, or its square at a stationary point, where `derivative` is g' / t. Returns the
 * derivative's value. */
OQ_INLINE double stretch_of(oq_jet *out, size_t orders, size_t degree, const double *derivative,
                            double tau, size_t power) {
    oq_jet_at(out, orders, degree, derivative, tau);
    const double value = out->c[0], scale = (double)power / value;
    for (size_t k = 0; k < orders; k++)
        out->c[k] *= scale * oq_reciprocals[k + power - 1];
    return value;
}

/* The sum of c_n moment_n (x u)^n, where |u| = 1. `unit` is the size of its integral for f = 1. */
OQ_INLINE double complex add_up(expansion *self, size_t orders, const complex_jet *c,
                                const double *moment, double x, double complex u, double unit) {
    double re = 0, im = 0, gross = 0, last = 0, power = 1;
    double complex terms[OQ_JET_ORDERS];
    for (size_t n = 0; n < orders; n++) {
        terms[n] = CMPLX(c->re.c[n], c->im.c[n]) * (moment[n] * power);
        gross += n > 0 ? oq_norm1(terms[n]) : 0;
        last += n + 2 >= orders ? oq_norm1(terms[n]) : 0;
        power *= x;
    }
    for (size_t n = orders; n-- > 0;) {
        const double turned = re * creal(u) - im * cimag(u);
        im = re * cimag(u) + im * creal(u) + cimag(terms[n]);
        re = turned + creal(terms[n]);
    }
    const double size = self->panel->size;
    self->converges &= last <= most_last_terms * size && gross <= most_gross * size;
    self->out->truncation += last * unit;
    self->out->gross = oq_max(self->out->gross, size > 0 ? gross / size : 0);
    return CMPLX(re, im);
}

static const double factorials[OQ_JET_ORDERS] = {1,   1,    2,     6,      24,      120,
                                                 720, 5040, 40320, 362880, 3628800, 39916800};

/* With z = i / w g', the integral of v^n from an end on is n! z^(n + 1). At tau = 1 the weight is
 * part of the amplitude. */
OQ_INLINE double complex plain_end(expansion *self, const oq_weight *weight, double tau,
                                   size_t orders) {
    const oq_panel *panel = self->panel;
    complex_jet f, c;
    oq_jet stretch, r;
    oq_jet_factor factor;
    amplitude_at(panel, orders, tau, &f);
    double scale = 0;
    for (size_t j = 0; j <= weight->logs; j++)
        scale += fabs(weight->p[j]);
    if (weight->alpha != 0 || weight->logs > 0) {
        oq_weight_derivatives derivatives = oq_weight_derivatives_begin(weight);
        for (size_t k = 0; k < orders; k++)
            r.c[k] = OQ_BY_LOGS(weight->logs, oq_weight_next_derivative, &derivatives) *
                     (oq_inverse_factorials[k] * (1 / scale));
        oq_jet_as_factor(&factor, orders, &r);
        multiply(panel, orders, &f, &factor);
    }
    const double x =
        1 / (self->w * stretch_of(&stretch, orders, self->degree, self->slope, tau, 1));
    oq_jet_power(&r, orders, &stretch, -1);
    oq_jet_as_factor(&factor, orders, &r);
    invert(panel, orders, f, &factor, &c);
    return oq_times_i(add_up(self, orders, &c, factorials, x, I, scale * fabs(x))) * (scale * x);
}

/* The weight t^alpha p(log t) is v^alpha r^alpha p(log v + log r), and Taylor's formula for p gives
 * a row for each power of log r. */
OQ_INLINE double complex singular_end(expansion *self, oq_weight weight, size_t orders) {
    const oq_panel *panel = self->panel;
    complex_jet f, c;
    oq_jet stretch, scratch;
    oq_jet_factor r, factor;
    amplitude_at(panel, orders, 0, &f);
    const double x = 1 / (self->w * stretch_of(&stretch, orders, self->degree, self->slope, 0, 1));
    oq_jet_power(&scratch, orders, &stretch, -1);
    oq_jet_as_factor(&r, orders, &scratch);
    if (weight.alpha != 0) {
        oq_jet_power(&scratch, orders, &stretch, -weight.alpha);
        oq_jet_as_factor(&factor, orders, &scratch);
        multiply(panel, orders, &f, &factor);
    }
    oq_jet_minus_log(&scratch, orders, &stretch);
    oq_jet_as_factor(&factor, orders, &scratch);
    const double complex log_z = CMPLX(log(fabs(x)), copysign(OQ_PI / 2, x));
    const double complex power =
        oq_times_i(x) * (weight.alpha == 0 ? 1 : cexp(weight.alpha * log_z));
    double complex total = 0;
    for (size_t row = 1;; row++) {
        double transform[OQ_MAX_LOGS + 1][OQ_POINTS], unit = 0, moment[OQ_JET_ORDERS];
        oq_weight_laplace(&weight, orders - 1, transform);
        invert(panel, orders, f, &r, &c);
        for (size_t l = weight.logs + 1; l-- > 0;)
            unit = unit * oq_norm1(log_z) + fabs(transform[l][0]);
        const double inverse = 1 / unit;
        for (size_t n = 0; n < orders; n++) {
            double complex integral = transform[weight.logs][n];
            for (size_t l = weight.logs; l-- > 0;)
                integral = oq_product(integral, log_z) + transform[l][n];
            integral = oq_product(integral, CMPLX(c.re.c[n], c.im.c[n]));
            c.re.c[n] = creal(integral);
            c.im.c[n] = cimag(integral);
            moment[n] = factorials[n] * inverse;
        }
        total += unit * add_up(self, orders, &c, moment, x, I, unit * oq_norm1(power));
        if (weight.logs == 0)
            return oq_product(total, power);
        oq_weight_differentiate(&weight, row);
        multiply(panel, orders, &f, &factor);
    }
}

OQ_WIDE static double complex end_part(expansion *self, const oq_weight *weight, double tau,
                                       double slope) {
    const bool is_short = fabs(self->w * slope) >= eight_orders_from;
    self->out->least_slope = oq_min(self->out->least_slope, fabs(slope));
    if (tau == 0 && (weight->alpha != 0 || weight->logs > 0))
        return is_short ? singular_end(self, *weight, 8)
                        : singular_end(self, *weight, OQ_JET_ORDERS);
    return (1 - 2 * tau) * (is_short ? plain_end(self, weight, tau, 8)
                                     : plain_end(self, weight, tau, OQ_JET_ORDERS));
}

/* The integral of v^n exp(i k v^2) from 0 on is Gamma((n + 1) / 2) (i / k)^((n + 1) / 2) / 2. From
 * both sides the odd powers cancel, but they still speak of convergence. `h` is g' / t. */
OQ_WIDE static double complex stationary_part(expansion *self, double width, const double *h,
                                              double tau) {
    enum { ORDERS = OQ_JET_ORDERS };
    const double odd = 0.56418958354775628695; /* Gamma(1) / Gamma(1 / 2) */
    const double moment[ORDERS] = {1,     odd,     0.5,    odd,      0.75,     2 * odd,
                                   1.875, 6 * odd, 6.5625, 24 * odd, 29.53125, 120 * odd};
    complex_jet f, c;
    oq_jet square, r;
    oq_jet_factor factor;
    amplitude_at(self->panel, ORDERS, tau, &f);
    const double curvature = stretch_of(&square, ORDERS, self->degree - 1, h, tau, 2),
                 k = self->w * curvature / 2;
    oq_jet_power(&r, ORDERS, &square, -0.5);
    oq_jet_as_factor(&factor, ORDERS, &r);
    invert(self->panel, ORDERS, f, &factor, &c);
    const double x = 1 / sqrt(fabs(k)), unit = width * x * (sqrt(OQ_PI) / 2);
    const double complex eighth_turn = CMPLX(sqrt(0.5), copysign(sqrt(0.5), k));
    double complex sum = 0;
    if (tau < 1)
        sum += add_up(self, ORDERS, &c, moment, x, eighth_turn, unit);
    if (tau > 0)
        sum += add_up(self, ORDERS, &c, moment, x, -eighth_turn, unit);
    self->out->fresnel = unit * ((tau > 0) + (tau < 1));
    self->out->curvature = fabs(curvature);
    self->out->place = tau;
    return unit * oq_product(sum, eighth_turn);
}

/* By how much the constant term outweighs the others on the ellipse. */
static double margin_of(size_t degree, const double *c) {
    double others = 0;
    for (size_t k = degree; k > 0; k--)
        others = (others + fabs(c[k])) * ellipse;
    return fabs(c[0]) - others;
}

/* Newton's method, where the slope is nearly linear. */
static double zero_of_slope(const expansion *self, const double ends[2]) {
    double tau = ends[0] / (ends[0] - ends[1]), change = 1, quotient[OQ_POINTS];
    for (size_t step = 0; step < 8 && fabs(change) > 1e-9; step++) {
        change = oq_chebyshev_divide(self->degree, self->slope, tau, quotient);
        change /= oq_chebyshev_value(self->degree - 1, quotient, tau);
        tau -= change;
    }
    return fabs(change) <= 1e-9 ? tau : NAN;
}

/* With g' = t h and h within a quarter of its constant term, Im g is at least |h| d^2 / 2 where the
 * path, at 45 degrees, has reached the distance d. */
static bool add_stationary_point(expansion *self, const oq_panel_weight *weight,
                                 const double ends[2], double *place) {
    const oq_phase *phase = &self->panel->phase;
    if (weight->alpha != 0 || weight->logs > 0 ||
        !(fabs(self->w * (ends[1] - ends[0])) * height * height >= least_damping))
        return false;
    const double blur = 4 * phase->slope_noise + 8 * DBL_EPSILON * fabs(ends[1] - ends[0]);
    const double tau = fabs(ends[0]) <= blur   ? 0
                       : fabs(ends[1]) <= blur ? 1
                       : ends[0] * ends[1] < 0 ? zero_of_slope(self, ends)
                                               : NAN;
    double h[OQ_POINTS];
    if (!(tau >= 0 && tau <= 1))
        return false;
    self->out->slope_there = fabs(oq_chebyshev_divide(self->degree, self->slope, tau, h));
    const double d = tau == 0 || tau == 1 ? height : oq_min(height, oq_min(tau, 1 - tau));
    if (!(margin_of(self->degree - 1, h) >= 0.75 * fabs(h[0]) &&
          fabs(self->w * h[0]) * d * d / 2 >= least_damping))
        return false;
    double complex part = stationary_part(self, weight->scale, h, tau);
    if (tau > 0 && tau < 1)
        part = oq_product(part, oq_cis(self->w * oq_chebyshev_value(phase->degree, phase->c, tau)));
    *(tau == 1 ? &self->out->far : &self->out->near) = part;
    *place = tau;
    return true;
}

bool oq_build_asymptotic(oq_asymptotic_form *out, const oq_panel *panel,
                         const oq_panel_weight *weight, double w) {
    if (weight->logs > OQ_MAX_LOGS)
        return false;
    *out = (oq_asymptotic_form){.least_slope = INFINITY};
    expansion self;
    self.panel = panel;
    self.w = w;
    self.degree = panel->phase.degree - 1;
    self.out = out;
    self.converges = true;
    oq_chebyshev_derivative(panel->phase.degree, panel->phase.c, self.slope);
    double ends[2], stationary = NAN;
    oq_chebyshev_ends(self.degree, self.slope, ends);
    /* Without a zero of g' on the ellipse, Im g grows at least like the margin times the height. */
    if (!(fabs(w) * margin_of(self.degree, self.slope) * height >= least_damping) &&
        !add_stationary_point(&self, weight, ends, &stationary))
        return false;
    const oq_weight expanded = oq_weight_expand(weight);
    if (stationary != 0)
        out->near += end_part(&self, &expanded, 0, ends[0]);
    if (stationary != 1)
        out->far += end_part(&self, &expanded, 1, ends[1]);
    return self.converges;
}
