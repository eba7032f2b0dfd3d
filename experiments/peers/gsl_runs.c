#include "experiments/peers/gsl_runs.h"

#ifdef OSCQUAD_HAVE_GSL
#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

/* QUADPACK keeps its intervals in a sorted list, so its time grows with their count squared. */
enum { MOST_INTERVALS = 30000, MOST_CYCLES = 1000, MOST_LEVELS = 100, KEPT_TABLES = 4 };

/* A careful user makes these once, so they are kept for the thread's life. */
static _Thread_local struct {
    gsl_integration_workspace *workspace, *cycles;
    gsl_integration_qaws_table *weights[KEPT_TABLES];
    gsl_integration_qawo_table *moments[KEPT_TABLES];
    size_t next_weight, next_moments;
} kept;

static oq_status out_of_memory(const run *self) {
    return gsl_fail(self->integrand.result, OQ_NO_MEMORY, "out of memory");
}

double run_allowed_error(const run *self) {
    return fmax(self->options->atol, self->options->rtol * cabs(self->total));
}

double run_relative_goal(const run *self) {
    return fmax(self->options->rtol * self->share, 50 * DBL_EPSILON); /* the least that GSL takes */
}

static void add_part(run *self, int code, double complex unit, double value, double error) {
    self->trouble = code != GSL_SUCCESS ? code : self->trouble;
    self->total += unit * value;
    self->estimate += error;
    self->integrand.recalls = true;
    self->integrand.cursor = 0;
}

void run_begin(run *self, integrand_form form, double a, double b, bool weighted) {
    gsl_integrand *integrand = &self->integrand;
    integrand->form = form;
    integrand->a = a;
    integrand->b = b;
    integrand->ends[0] = weighted ? gsl_weight_at(integrand->problem, a) : (end_weight){0};
    integrand->ends[1] = weighted ? gsl_weight_at(integrand->problem, b) : (end_weight){0};
    gsl_integrand_begin(integrand);
}

static gsl_integration_qaws_table *weight_table(const end_weight ends[2]) {
    for (size_t k = 0; k < KEPT_TABLES; k++) {
        gsl_integration_qaws_table *table = kept.weights[k];
        if (table && table->alpha == ends[0].alpha && table->beta == ends[1].alpha &&
            table->mu == ends[0].logs && table->nu == ends[1].logs)
            return table;
    }
    gsl_integration_qaws_table **slot = &kept.weights[kept.next_weight++ % KEPT_TABLES];
    gsl_integration_qaws_table_free(*slot);
    return *slot = gsl_integration_qaws_table_alloc(ends[0].alpha, ends[1].alpha, ends[0].logs,
                                                    ends[1].logs);
}

/* The table has a level for each bisection. */
static gsl_integration_qawo_table *moment_table(double omega, double length, size_t levels) {
    for (size_t k = 0; k < KEPT_TABLES; k++) {
        gsl_integration_qawo_table *table = kept.moments[k];
        if (table && table->omega == omega && table->L == length && table->n >= levels)
            return table;
    }
    gsl_integration_qawo_table **slot = &kept.moments[kept.next_moments++ % KEPT_TABLES];
    gsl_integration_qawo_table_free(*slot);
    return *slot = gsl_integration_qawo_table_alloc(omega, length, GSL_INTEG_COSINE, levels);
}

double run_phase_at(const run *self, double x) {
    return gsl_phase_at(self->integrand.problem, x, self->integrand.result);
}

/* GSL's manual advises the high orders for an oscillating integrand. */
static int kronrod_points(const run *self, double a, double b) {
    int points = self->recipe.points;
    if (points == 0) {
        const double middle = run_phase_at(self, a + (b - a) / 2);
        const double radians =
            fabs(self->integrand.problem->w) *
            (fabs(middle - run_phase_at(self, a)) + fabs(run_phase_at(self, b) - middle));
        points = radians < 2 ? 15 : radians < 12 ? 31 : 61;
    }
    return points;
}

/* QAGS, after x = (1 - t) / t where a limit is infinite. */
static int extrapolate(gsl_function *f, double a, double b, double epsabs, double epsrel,
                       size_t limit, double *value, double *error) {
    if (isinf(a) && isinf(b))
        return gsl_integration_qagi(f, epsabs, epsrel, limit, kept.workspace, value, error);
    if (isinf(a))
        return gsl_integration_qagil(f, b, epsabs, epsrel, limit, kept.workspace, value, error);
    if (isinf(b))
        return gsl_integration_qagiu(f, a, epsabs, epsrel, limit, kept.workspace, value, error);
    return gsl_integration_qags(f, a, b, epsabs, epsrel, limit, kept.workspace, value, error);
}

oq_status run_add_whole(run *self, gsl_routine routine, double a, double b) {
    gsl_integrand *integrand = &self->integrand;
    run_begin(self, WITH_PHASE, a, b, routine == BY_QAWS);
    gsl_integration_qaws_table *weight = routine == BY_QAWS ? weight_table(integrand->ends) : NULL;
    if (routine == BY_QAWS && !weight)
        return out_of_memory(self);
    const int points = routine == BY_QAG ? kronrod_points(self, a, b) : 0;
    const int key = points == 15 ? GSL_INTEG_GAUSS15 : points / 10;
    gsl_function f = {gsl_integrand_at, integrand};
    for (int part = 0; part < (integrand->is_complex ? 2 : 1); part++) {
        const double epsabs = run_allowed_error(self) * self->share,
                     epsrel = run_relative_goal(self);
        const size_t limit =
            points > 33 ? 1 + (self->intervals - 1) * 16 / (size_t)points : self->intervals;
        double value = 0, error = 0;
        size_t count;
        int code;
        integrand->imaginary = part == 1;
        if (routine == BY_QNG)
            code = gsl_integration_qng(&f, a, b, epsabs, epsrel, &value, &error, &count);
        else if (routine == BY_QAG)
            code = gsl_integration_qag(&f, a, b, epsabs, epsrel, limit, key, kept.workspace, &value,
                                       &error);
        else if (routine == BY_QAGS)
            code = extrapolate(&f, a, b, epsabs, epsrel, limit, &value, &error);
        else if (routine == BY_QAWC)
            code = gsl_integration_qawc(&f, a, b, integrand->pole, epsabs, epsrel, limit,
                                        kept.workspace, &value, &error);
        else
            code = gsl_integration_qaws(&f, a, b, weight, epsabs, epsrel, limit, kept.workspace,
                                        &value, &error);
        add_part(self, code, part ? I : 1, value, error);
    }
    return integrand->result->status;
}

oq_status run_add_fourier(run *self, double omega, double start, double length,
                          double complex shift) {
    gsl_integrand *integrand = &self->integrand;
    gsl_function f = {gsl_integrand_at, integrand};
    /* Down to one wavelength, and then far enough for the extrapolation. */
    size_t levels = (size_t)fmin(ilogb(1 + fabs(omega) * length) + 14, MOST_LEVELS);
    for (int part = 0; part < (integrand->is_complex ? 4 : 2);) {
        gsl_integration_qawo_table *moments = moment_table(omega, length, levels);
        if (!moments)
            return out_of_memory(self);
        /* The table holds the moments for both; gsl_integration_qawo_table_set would redo them. */
        const bool sine = part % 2 == 1;
        moments->sine = sine ? GSL_INTEG_SINE : GSL_INTEG_COSINE;
        integrand->imaginary = part >= 2;
        double value = 0, error = 0;
        const int code =
            sine && omega == 0
                ? GSL_SUCCESS
                : gsl_integration_qawo(&f, start, run_allowed_error(self) * self->share,
                                       run_relative_goal(self), self->intervals, kept.workspace,
                                       moments, &value, &error);
        if (code == GSL_ETABLE && moments->n < MOST_LEVELS) {
            levels = MOST_LEVELS;
            continue;
        }
        add_part(self, code, shift * (sine ? I : 1) * (part >= 2 ? I : 1), value, error);
        part++;
    }
    return integrand->result->status;
}

oq_status run_add_cycles(run *self, double omega, double start, double complex shift) {
    gsl_integrand *integrand = &self->integrand;
    gsl_function f = {gsl_integrand_at, integrand};
    /* With the length of QAWF's own cycle, it keeps the table as it is. */
    const double cycle = (2 * floor(fabs(omega)) + 1) * M_PI / fabs(omega);
    gsl_integration_qawo_table *moments =
        moment_table(omega, cycle, (size_t)fmin(ilogb(1 + fabs(omega) * cycle) + 40, MOST_LEVELS));
    if (!kept.cycles)
        kept.cycles = gsl_integration_workspace_alloc(MOST_CYCLES);
    if (!moments || !kept.cycles)
        return out_of_memory(self);
    for (int part = 0; part < (integrand->is_complex ? 4 : 2); part++) {
        const bool sine = part % 2 == 1;
        moments->sine = sine ? GSL_INTEG_SINE : GSL_INTEG_COSINE;
        integrand->imaginary = part >= 2;
        double value = 0, error = 0;
        const int code =
            gsl_integration_qawf(&f, start, self->tail_goal * self->share,
                                 self->intervals < MOST_CYCLES ? self->intervals : MOST_CYCLES,
                                 kept.cycles, kept.workspace, moments, &value, &error);
        add_part(self, code, shift * (sine ? I : 1) * (part >= 2 ? I : 1), value, error);
    }
    return integrand->result->status;
}

oq_status run_init(run *self, gsl_recipe recipe, const oq_problem *problem,
                   const oq_options *options, oq_result *result) {
    /* An interval takes some 33 evaluations, so the default budget allows them all. */
    *self = (run){recipe,
                  options,
                  {problem, result, options->max_evaluations, .pole = NAN},
                  (size_t)fmin(1 + (double)options->max_evaluations / 33, MOST_INTERVALS),
                  .share = 0.5};
    if (!kept.workspace)
        kept.workspace = gsl_integration_workspace_alloc(MOST_INTERVALS);
    return kept.workspace ? OQ_OK : out_of_memory(self);
}
#endif
