/* The interval is cut into sides, each from a marked point or a limit. The variable is the distance
 * from there, so that a singular factor is not rounded. */
#include "experiments/peers/boost.h"

#ifdef OSCQUAD_HAVE_BOOST
#include <float.h>
#include <math.h>

#include "experiments/peers/boost_rules.h"
#include "experiments/peers/gsl_bessel.h"
#include "experiments/peers/gsl_integrand.h"
#include "problem/binding.h"

typedef struct {
    const oq_problem *problem;
    const oq_options *options;
    oq_result *result;
    double anchor, direction; /* x = anchor + direction t */
    bool is_imaginary;        /* the part that Ooura's rule is integrating */
    bool is_complex;          /* as far as has been seen */
    double tolerance, mass;
    double negligible; /* an error, on this side */
    double complex total;
} side;

/* These rules sample so far out, and so near the anchor, that 0 times infinity is usual: there it
 * counts as 0. After a failure it is 0 everywhere, which ends a rule soon. */
static double complex amplitude_at(side *self, double t) {
    const oq_problem *problem = self->problem;
    const double x = self->anchor + self->direction * t;
    oq_complex f;
    if (self->result->status == OQ_OK &&
        self->result->evaluations++ >= self->options->max_evaluations) {
        self->result->evaluations--;
        self->result->cause = OQ_CAUSE_BUDGET;
        gsl_fail(self->result, OQ_BUDGET, "the evaluations ran out");
    }
    if (self->result->status == OQ_OK && problem->f(1, &x, &f, problem->data) != 0)
        gsl_fail(self->result, OQ_CANCELLED, "a callback cancelled the integration");
    if (self->result->status != OQ_OK)
        return 0;
    double weight = 1;
    for (size_t k = 0; k < problem->factor_count; k++) {
        const oq_factor *factor = &problem->factors[k];
        const double distance = fabs((self->anchor - factor->at) + self->direction * t);
        weight *= factor->kind == OQ_LOG ? log(distance) : pow(distance, factor->alpha);
    }
    return complex_of(f) * weight;
}

static double complex finite_or_zero(double complex value, double t) {
    return isfinite(creal(value) + cimag(value)) || (t > 1e-12 && t < 100) ? value : 0;
}

static oq_complex whole_at(double t, void *data) {
    side *self = data;
    const oq_problem *problem = self->problem;
    double complex value = amplitude_at(self, t);
    if (value != 0 && (problem->w != 0 || problem->kernel != OQ_EXP)) {
        const double x = self->anchor + self->direction * t;
        double g = x;
        if (problem->g && problem->g(1, &x, &g, problem->data) != 0)
            gsl_fail(self->result, OQ_CANCELLED, "a callback cancelled the integration");
        const double angle = problem->w * g;
        const oq_complex k = problem->kernel == OQ_EXP
                                 ? (oq_complex){cos(angle), sin(angle)}
                                 : gsl_bessel_kernel(problem->kernel, problem->order, angle);
        value *= complex_of(k);
    }
    value = finite_or_zero(value, t);
    return (oq_complex){creal(value), cimag(value)};
}

static double part_at(double t, void *data) {
    side *self = data;
    const double complex value = finite_or_zero(amplitude_at(self, t), t);
    self->is_complex |= cimag(value) != 0;
    return self->is_imaginary ? cimag(value) : creal(value);
}

/* Ooura's rules are real, so a tail takes two runs, or four. */
static void add_waves(side *self, boost_call call) {
    call.w = self->direction * self->problem->w;
    self->is_complex = false;
    for (size_t k = 0; k < (self->is_complex ? 4 : 2); k++) {
        double error;
        call.rule = k % 2 ? BOOST_OOURA_SINE : BOOST_OOURA_COSINE;
        self->is_imaginary = k >= 2;
        const double value = boost_real(&call, part_at, self, &error);
        self->total +=
            value * (k % 2 ? I : 1) * (k >= 2 ? I : 1) * cexp(I * self->problem->w * self->anchor);
        self->mass += fabs(value);
        self->result->estimate += isnan(error) ? fabs(value) : error;
    }
}

/* A finite range is halved here, as Boost's user would have to: tanh-sinh gives up on some hundred
 * radians, and the halving in gauss_kronrod does not scale its errors with the length. `before` is
 * the parent's relative error. */
static void add_range(side *self, boost_call call, unsigned halvings, double before) {
    double error, mass = 0;
    const oq_complex value = boost_complex(&call, whole_at, self, &error, &mass);
    const double enough = fmax(call.tolerance, call.rule == BOOST_KRONROD ? 0 : 0x1p-26);
    self->negligible = isinf(before) ? call.tolerance * mass / 256 : self->negligible;
    const bool is_noise = error < 0x1p-26 * mass && error > before / 2 * mass;
    if (halvings > 0 && error > fmax(enough * mass, self->negligible) && !is_noise) {
        boost_call upper = call;
        upper.from = call.to = call.from / 2 + call.to / 2;
        add_range(self, call, halvings - 1, error / mass);
        add_range(self, upper, halvings - 1, error / mass);
        return;
    }
    self->mass += mass;
    self->total += complex_of(value);
    self->result->estimate += error;
}

static void add_side(side *self, boost_rule rule, double anchor, double end) {
    const oq_problem *problem = self->problem;
    self->anchor = anchor;
    self->direction = end > anchor ? 1 : -1;
    const boost_call call = {rule,           31, isinf(end) ? 15 : 0, 0, fabs(end - anchor), 0,
                             self->tolerance};
    if (rule == BOOST_DOUBLE_EXPONENTIAL && isinf(end) && problem->w != 0 && !problem->g &&
        problem->kernel == OQ_EXP)
        add_waves(self, call);
    else
        add_range(self, call, isinf(end) ? 0 : rule == BOOST_KRONROD ? 100 : 15, INFINITY);
}

static void add_sides(side *self, boost_rule rule, double tolerance) {
    const oq_problem *problem = self->problem;
    self->tolerance = fmax(tolerance, DBL_EPSILON);
    self->total = self->mass = self->result->estimate = 0;
    for (double a = problem->from; a < problem->to;) {
        const double b = gsl_next_cut(problem, a);
        const bool from_a = gsl_weight_at(problem, a).marked || (isfinite(a) && isinf(b));
        const bool from_b = gsl_weight_at(problem, b).marked || (isinf(a) && isfinite(b));
        if (isinf(a) && isinf(b)) {
            add_side(self, rule, 0, a);
            add_side(self, rule, 0, b);
        } else if (from_a && from_b) {
            add_side(self, rule, a, a + (b - a) / 2);
            add_side(self, rule, b, a + (b - a) / 2);
        } else {
            add_side(self, rule, from_b ? b : a, from_b ? a : b);
        }
        a = b;
    }
}

static double allowed_error(const side *self) {
    return fmax(self->options->atol, self->options->rtol * cabs(self->total));
}

/* Boost's tolerance is relative to the mass. If the integral cancels, a second run allows for that,
 * by a power of 2 since Ooura's rule has a table for each tolerance. */
static oq_status integrate_by(boost_rule rule, const oq_problem *problem, const oq_options *options,
                              oq_result *result) {
    side self = {problem, options, result};
    add_sides(&self, rule, options->rtol > 0 ? options->rtol : 0x1p-26);
    const double tighter = exp2(floor(log2(allowed_error(&self) / self.mass / 2)));
    if (result->status == OQ_OK && result->estimate > allowed_error(&self) &&
        tighter < self.tolerance)
        add_sides(&self, rule, tighter);
    if (result->status != OQ_OK) {
        result->estimate = NAN;
        return result->status;
    }
    result->value = (oq_complex){creal(self.total), cimag(self.total)};
    if (!isfinite(cabs(self.total)))
        return gsl_fail(result, OQ_NOT_FINITE, "Boost met a value that is NaN or infinite");
    if (result->estimate <= allowed_error(&self))
        return OQ_OK;
    result->cause = OQ_CAUSE_TOLERANCE;
    return gsl_fail(result, OQ_ROUNDING, "Boost's error estimate is above the tolerance");
}

static oq_status kronrod(const oq_problem *problem, const oq_options *options, oq_result *result) {
    return integrate_by(BOOST_KRONROD, problem, options, result);
}

static oq_status double_exponential(const oq_problem *problem, const oq_options *options,
                                    oq_result *result) {
    return integrate_by(BOOST_DOUBLE_EXPONENTIAL, problem, options, result);
}

const oq_method *boost_peer_at(size_t index) {
    enum { TAKES = OQ_TAKES_INFINITE_LIMITS | OQ_TAKES_BESSEL_KERNELS };
    static const oq_method peers[] = {
        {"boost-kronrod", "Boost's Gauss-Kronrod rule of 31 points, with halving",
         .integrate = kronrod, .takes = TAKES},
        {"boost-de", "Boost's tanh-sinh and exp-sinh, and Ooura's rules on a tail where g is x",
         .integrate = double_exponential, .takes = TAKES},
    };
    return index < sizeof peers / sizeof *peers ? &peers[index] : NULL;
}
#else
const oq_method *boost_peer_at(size_t index) {
    (void)index;
    return NULL;
}
#endif
