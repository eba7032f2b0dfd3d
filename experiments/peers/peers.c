/* Each routine is used with care: the interval is cut at the singular points,
 * real and imaginary parts are separate runs, and a part that is zero is not run. The runs share
 * one error budget, so a small part is not asked for digits that the sum does not need. */
#include "experiments/peers/peers.h"

#include <string.h>

#include "io/array.h"

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include "methods/numerics/phase.h"
#include "methods/numerics/sample.h"

/* QUADPACK keeps its intervals in a sorted list, so its time grows with their count squared. */
enum { MOST_INTERVALS = 30000, MOST_LEVELS = 100 };

/* One real integral over one stretch between singular points. */
typedef struct {
    const oq_problem *problem;
    const oq_options *options;
    oq_result *result;
    gsl_integration_workspace *workspace;
    double a, b;
    oq_singularity left, right; /* what the routine's own weight covers */
    bool with_phase, imaginary;
    bool f_is_complex; /* as far as it has been seen */
    double complex total;
    double estimate;
    int trouble; /* GSL's last complaint */
} run;

static double uncovered_factors(const run *self, double x) {
    size_t logs[2] = {self->left.logs, self->right.logs};
    double product = 1;
    for (size_t k = 0; k < self->problem->factor_count; k++) {
        const oq_factor *factor = &self->problem->factors[k];
        const bool at_left = factor->at == self->a, at_end = at_left || factor->at == self->b;
        if (factor->kind == OQ_LOG && at_end && logs[!at_left] > 0)
            logs[!at_left]--;
        else if (factor->kind == OQ_LOG)
            product *= log(fabs(x - factor->at));
        else if (factor->alpha != 0 && !(at_end && (at_left ? self->left : self->right).marked))
            product *= pow(fabs(x - factor->at), factor->alpha);
    }
    return product;
}

/* QAWO and QAWS sample the ends. There a value that is not finite counts as 0, by custom. */
static double integrand(double x, void *context) {
    run *self = context;
    double complex value = 0;
    double g = 0;
    x = oq_min(oq_max(x, self->a), self->b);
    if (self->result->status != OQ_OK ||
        oq_call_f(self->problem, 1, &x, &value, self->result) != OQ_OK ||
        (self->with_phase && oq_sample_g(self->problem, 1, &x, &g, self->result) != OQ_OK))
        return 0;
    self->f_is_complex |= cimag(value) != 0;
    double part = self->imaginary ? cimag(value) : creal(value);
    if (self->with_phase) {
        const double angle = self->problem->w * g;
        const double other = self->imaginary ? creal(value) : -cimag(value);
        part = (part != 0 ? part * cos(angle) : 0) + (other != 0 ? other * sin(angle) : 0);
    }
    part *= uncovered_factors(self, x);
    if (!isfinite(part) && x != self->a && x != self->b)
        oq_f_not_finite(self->result, x);
    return isfinite(part) ? part : 0;
}

static double absolute_goal(const run *self) {
    return oq_max(self->options->atol, self->options->rtol * cabs(self->total)) / 2;
}

static double relative_goal(const run *self) {
    return oq_max(self->options->rtol / 2, 50 * DBL_EPSILON); /* the least that GSL accepts */
}

static void add_part(run *self, int code, double complex unit, double value, double error) {
    self->trouble = code != GSL_SUCCESS ? code : self->trouble;
    self->total += unit * value;
    self->estimate += error;
}

/* Without a table this is QAGS. */
static void add_both_parts(run *self, gsl_integration_qaws_table *weight) {
    gsl_function function = {integrand, self};
    self->with_phase = true;
    for (int part = 0; part < 2 && (part == 0 || self->f_is_complex || self->problem->w != 0);
         part++) {
        double value = 0, error = 0;
        self->imaginary = part == 1;
        const double epsabs = absolute_goal(self), epsrel = relative_goal(self);
        const int code =
            weight ? gsl_integration_qaws(&function, self->a, self->b, weight, epsabs, epsrel,
                                          MOST_INTERVALS, self->workspace, &value, &error)
                   : gsl_integration_qags(&function, self->a, self->b, epsabs, epsrel,
                                          MOST_INTERVALS, self->workspace, &value, &error);
        add_part(self, code, part ? I : 1, value, error);
    }
}

static oq_status stretch_by_qags(run *self) {
    add_both_parts(self, NULL);
    return self->result->status;
}

static oq_singularity weight_at(const oq_problem *problem, double x) {
    oq_singularity weight = oq_singularity_at(problem, x);
    weight.logs = weight.logs > 0;
    return weight;
}

static oq_status stretch_by_qaws(run *self) {
    self->left = weight_at(self->problem, self->a);
    self->right = weight_at(self->problem, self->b);
    gsl_integration_qaws_table *weight = gsl_integration_qaws_table_alloc(
        self->left.alpha, self->right.alpha, (int)self->left.logs, (int)self->right.logs);
    if (!weight)
        return oq_out_of_memory(self->result);
    add_both_parts(self, weight);
    gsl_integration_qaws_table_free(weight);
    return self->result->status;
}

/* The table has a level for each bisection. Returns GSL_ETABLE, with nothing added, if that was
 * too few. */
static int add_qawo_parts(run *self, double omega, double complex shift, size_t levels) {
    gsl_integration_qawo_table *moments =
        gsl_integration_qawo_table_alloc(omega, self->b - self->a, GSL_INTEG_COSINE, levels);
    if (!moments)
        return GSL_ENOMEM;
    const run before = *self;
    gsl_function function = {integrand, self};
    int code = GSL_SUCCESS;
    for (int part = 0; part < (self->f_is_complex ? 4 : 2) && code == GSL_SUCCESS; part++) {
        const bool sine = part % 2 == 1;
        if (sine && omega == 0)
            continue;
        /* The table holds the moments for both; gsl_integration_qawo_table_set would redo them. */
        moments->sine = sine ? GSL_INTEG_SINE : GSL_INTEG_COSINE;
        self->imaginary = part >= 2;
        double value = 0, error = 0;
        const int outcome =
            gsl_integration_qawo(&function, self->a, absolute_goal(self), relative_goal(self),
                                 MOST_INTERVALS, self->workspace, moments, &value, &error);
        add_part(self, outcome, shift * (sine ? I : 1) * (self->imaginary ? I : 1), value, error);
        if (outcome == GSL_ETABLE && levels < MOST_LEVELS) {
            *self = before;
            code = outcome;
        }
    }
    gsl_integration_qawo_table_free(moments);
    return code;
}

static oq_status stretch_by_qawo(run *self) {
    const double ends[2] = {self->a, self->b};
    double g[2];
    OQ_TRY(oq_sample_g(self->problem, 2, ends, g, self->result));
    const double slope = (g[1] - g[0]) / (self->b - self->a), omega = self->problem->w * slope;
    const double complex shift = oq_rotation(self->problem->w, g[0] - slope * self->a);
    /* Down to one wavelength, and then far enough for the extrapolation. */
    const double levels = oq_min(log2(1 + fabs(omega) * (self->b - self->a)) + 14, MOST_LEVELS);
    int code = add_qawo_parts(self, omega, shift, (size_t)levels);
    if (code == GSL_ETABLE)
        code = add_qawo_parts(self, omega, shift, MOST_LEVELS);
    return code == GSL_ENOMEM ? oq_out_of_memory(self->result) : self->result->status;
}

static oq_status conclude(const run *self) {
    oq_set_value(self->result, self->total);
    self->result->estimate = self->estimate;
    if (self->estimate <= 2 * absolute_goal(self) && self->trouble != GSL_EDIVERGE)
        return OQ_OK;
    if (self->trouble == GSL_EMAXITER)
        return oq_fail(self->result, OQ_BUDGET, "GSL used all of its 30,000 intervals");
    if (self->trouble == GSL_EDIVERGE)
        return oq_fail(self->result, OQ_DIVERGENT, "GSL finds the integral divergent or slow");
    return oq_fail(self->result, OQ_ROUNDING, "GSL's error estimate is above the tolerance");
}

static oq_status over_stretches(oq_status (*rule)(run *), const oq_problem *problem,
                                const oq_options *options, oq_result *result) {
    /* A careful user allocates the workspace once, so it is kept for the thread's life. */
    static _Thread_local gsl_integration_workspace *workspace;
    if (!workspace)
        workspace = gsl_integration_workspace_alloc(MOST_INTERVALS);
    if (!workspace)
        return oq_out_of_memory(result);
    OQ_TRY(oq_check_integrable(problem, result));
    run self = {problem, options, result, workspace, .b = problem->from};
    while (self.b < problem->to) {
        self.a = self.b;
        self.b = oq_next_cut(problem, self.a);
        OQ_TRY(rule(&self));
    }
    return conclude(&self);
}

static oq_status qawo(const oq_problem *problem, const oq_options *options, oq_result *result) {
    return over_stretches(stretch_by_qawo, problem, options, result);
}

static oq_status qaws(const oq_problem *problem, const oq_options *options, oq_result *result) {
    return over_stretches(stretch_by_qaws, problem, options, result);
}

static oq_status qags(const oq_problem *problem, const oq_options *options, oq_result *result) {
    return over_stretches(stretch_by_qags, problem, options, result);
}

static const oq_method peers[] = {
    {"gsl-qawo", "GSL's QAWO: the oscillation as a weight; linear g only",
     .check = oq_check_linear_phase, .integrate = qawo},
    {"gsl-qaws", "GSL's QAWS: the singular factors as a weight", .integrate = qaws},
    {"gsl-qags", "GSL's QAGS: adaptive Gauss-Kronrod with extrapolation", .integrate = qags},
};

void peers_init(void) {
    gsl_set_error_handler_off();
}
static const oq_method *peer_at(size_t index) {
    return index < COUNT(peers) ? &peers[index] : NULL;
}
#else
void peers_init(void) {}
static const oq_method *peer_at(size_t index) {
    (void)index;
    return NULL;
}
#endif

const oq_method *contender_at(size_t index) {
    size_t own = 0;
    while (oq_method_at(own))
        own++;
    return index < own ? oq_method_at(index) : peer_at(index - own);
}

const oq_method *contender_find(const char *name) {
    size_t k = 0;
    while (contender_at(k) && strcmp(contender_at(k)->name, name) != 0)
        k++;
    return contender_at(k);
}

bool is_peer_name(const char *name) {
    return strncmp(name, "gsl-", 4) == 0;
}
