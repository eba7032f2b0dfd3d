/* The interval is cut at the singular points, and a part that is zero is not run. The runs share
 * one error budget, so a small part is not asked for digits that the sum does not need. */
#include "experiments/peers/gsl.h"

#ifdef OSCQUAD_HAVE_GSL
#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

#include "experiments/peers/gsl_integrand.h"

/* QUADPACK keeps its intervals in a sorted list, so its time grows with their count squared. */
enum { MOST_INTERVALS = 30000, MOST_LEVELS = 100, KEPT_TABLES = 4 };

/* A careful user makes these once, so they are kept for the thread's life. */
static _Thread_local struct {
    gsl_integration_workspace *workspace;
    gsl_integration_qaws_table *weights[KEPT_TABLES];
    gsl_integration_qawo_table *moments[KEPT_TABLES];
    size_t next_weight, next_moments;
} kept;

typedef struct {
    gsl_recipe recipe;
    const oq_options *options;
    gsl_integrand integrand;
    size_t intervals;
    double complex total;
    double estimate;
    double share; /* of the tolerance, for one run */
    int trouble;  /* GSL's last complaint */
} run;

static oq_status out_of_memory(const run *self) {
    return gsl_fail(self->integrand.result, OQ_NO_MEMORY, "out of memory");
}

static double allowed_error(const run *self) {
    return fmax(self->options->atol, self->options->rtol * cabs(self->total));
}

static double relative_goal(const run *self) {
    return fmax(self->options->rtol * self->share, 50 * DBL_EPSILON); /* the least that GSL takes */
}

static void add_part(run *self, int code, double complex unit, double value, double error) {
    self->trouble = code != GSL_SUCCESS ? code : self->trouble;
    self->total += unit * value;
    self->estimate += error;
    self->integrand.recalls = true;
    self->integrand.cursor = 0;
}

static void begin(run *self, integrand_form form, double a, double b, bool weighted) {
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

static double phase_at(const run *self, double x) {
    return gsl_phase_at(self->integrand.problem, x, self->integrand.result);
}

/* GSL's manual advises the high orders for an oscillating integrand. */
static int kronrod_points(const run *self, double a, double b) {
    int points = self->recipe.points;
    if (points == 0) {
        const double middle = phase_at(self, a + (b - a) / 2);
        const double radians =
            fabs(self->integrand.problem->w) *
            (fabs(middle - phase_at(self, a)) + fabs(phase_at(self, b) - middle));
        points = radians < 2 ? 15 : radians < 12 ? 31 : 61;
    }
    return points;
}

/* The routines that take the oscillation as part of the integrand. */
static oq_status add_whole(run *self, gsl_routine routine, double a, double b) {
    gsl_integrand *integrand = &self->integrand;
    begin(self, WITH_PHASE, a, b, routine == BY_QAWS);
    gsl_integration_qaws_table *weight = routine == BY_QAWS ? weight_table(integrand->ends) : NULL;
    if (routine == BY_QAWS && !weight)
        return out_of_memory(self);
    const int points = routine == BY_QAG ? kronrod_points(self, a, b) : 0;
    const int key = points == 15 ? GSL_INTEG_GAUSS15 : points / 10;
    gsl_function f = {gsl_integrand_at, integrand};
    for (int part = 0; part < (integrand->is_complex ? 2 : 1); part++) {
        const double epsabs = allowed_error(self) * self->share, epsrel = relative_goal(self);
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
            code = gsl_integration_qags(&f, a, b, epsabs, epsrel, limit, kept.workspace, &value,
                                        &error);
        else
            code = gsl_integration_qaws(&f, a, b, weight, epsabs, epsrel, limit, kept.workspace,
                                        &value, &error);
        add_part(self, code, part ? I : 1, value, error);
    }
    return integrand->result->status;
}

/* The integrand, once begun, times shift exp(i omega t) from t = start on. */
static oq_status add_fourier(run *self, double omega, double start, double length,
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
        const int code = sine && omega == 0
                             ? GSL_SUCCESS
                             : gsl_integration_qawo(&f, start, allowed_error(self) * self->share,
                                                    relative_goal(self), self->intervals,
                                                    kept.workspace, moments, &value, &error);
        if (code == GSL_ETABLE && moments->n < MOST_LEVELS) {
            levels = MOST_LEVELS;
            continue;
        }
        add_part(self, code, shift * (sine ? I : 1) * (part >= 2 ? I : 1), value, error);
        part++;
    }
    return integrand->result->status;
}

static oq_status add_linear(run *self, double a, double b) {
    const double w = self->integrand.problem->w;
    const double g = phase_at(self, a), slope = (phase_at(self, b) - g) / (b - a);
    begin(self, WITHOUT_PHASE, a, b, false);
    return add_fourier(self, w * slope, a, b - a,
                       g == slope * a ? 1 : cexp(I * w * (g - slope * a)));
}

static oq_status add_straightened(run *self, double a, double b) {
    gsl_integrand *integrand = &self->integrand;
    if (!integrand->problem->g)
        return add_linear(self, a, b);
    integrand->g_a = phase_at(self, a);
    integrand->g_b = phase_at(self, b);
    begin(self, IN_PHASE_VARIABLE, a, b, false);
    return add_fourier(self, integrand->problem->w, fmin(integrand->g_a, integrand->g_b),
                       fabs(integrand->g_b - integrand->g_a), 1);
}

/* A point from `end` towards `other` at which w g has changed by at most so many radians. */
static double keep_clear(const run *self, double end, double other, double radians) {
    const double rise = radians / fabs(self->integrand.problem->w);
    const double g = phase_at(self, end);
    double step = other - end;
    for (double risen; (risen = fabs(phase_at(self, end + step) - g)) > 1.01 * rise;)
        step *= self->integrand.problem->g ? fmin(sqrt(rise / risen), 0.8) : rise / risen;
    return step == other - end ? other : end + step;
}

/* Over more than about 1 / rtol radians, QAWO's two rules agree whatever lies between the ends. So
 * the way from a singular point to `limit` is cut into stages. Returns where the last one starts.
 */
static double add_graded(run *self, double singular, double start, double limit) {
    const double growth = fmax(100, 0.01 / relative_goal(self));
    double radians = self->recipe.radians * growth;
    double end;
    while ((end = keep_clear(self, singular, limit, radians)) != limit) {
        add_straightened(self, fmin(start, end), fmax(start, end));
        radians *= growth;
        start = end;
    }
    return start;
}

static oq_status add_split(run *self, double a, double b) {
    const end_weight ends[] = {gsl_weight_at(self->integrand.problem, a),
                               gsl_weight_at(self->integrand.problem, b)};
    const gsl_routine near[] = {ends[0].logs || ends[0].alpha != 0 ? BY_QAWS : BY_QAG,
                                ends[1].logs || ends[1].alpha != 0 ? BY_QAWS : BY_QAG};
    double low = ends[0].marked ? keep_clear(self, a, b, self->recipe.radians) : a;
    double high = ends[1].marked ? keep_clear(self, b, a, self->recipe.radians) : b;
    if (low >= high)
        return add_whole(self, near[0] == BY_QAWS ? BY_QAWS : near[1], a, b);
    self->share /= 2;
    if (low > a)
        add_whole(self, near[0], a, low);
    if (high < b)
        add_whole(self, near[1], high, b);
    if (ends[0].marked)
        low = add_graded(self, a, low, ends[1].marked ? low + (high - low) / 2 : high);
    if (ends[1].marked)
        high = add_graded(self, b, high, low);
    add_straightened(self, low, high);
    self->share *= 2;
    return self->integrand.result->status;
}

static oq_status conclude(const run *self) {
    oq_result *result = self->integrand.result;
    result->value = (oq_complex){creal(self->total), cimag(self->total)};
    result->estimate = self->estimate;
    if (self->estimate <= allowed_error(self) && self->trouble != GSL_EDIVERGE)
        return OQ_OK;
    if (self->trouble == GSL_EMAXITER)
        return gsl_fail(result, OQ_BUDGET, "GSL used all of its intervals: raise rtol");
    if (self->trouble == GSL_EDIVERGE)
        return gsl_fail(result, OQ_DIVERGENT, "GSL finds the integral divergent or slow");
    return gsl_fail(result, OQ_ROUNDING, "GSL's error estimate is above the tolerance: raise rtol");
}

oq_status gsl_run(gsl_recipe recipe, const oq_problem *problem, const oq_options *options,
                  oq_result *result) {
    /* An interval takes some 33 evaluations, so the default budget allows them all. */
    run self = {recipe,
                options,
                {problem, result},
                (size_t)fmin(1 + (double)options->max_evaluations / 33, MOST_INTERVALS),
                .share = 0.5};
    if (!kept.workspace)
        kept.workspace = gsl_integration_workspace_alloc(MOST_INTERVALS);
    if (!kept.workspace)
        return out_of_memory(&self);
    for (double a = problem->from; a < problem->to && result->status == OQ_OK;) {
        const double b = gsl_next_cut(problem, a);
        if (gsl_weight_at(problem, a).alpha <= -1 || gsl_weight_at(problem, b).alpha <= -1)
            gsl_fail(result, OQ_DIVERGENT, "the exponents on one point add up to -1 or less");
        else if (recipe.routine == BY_QAWO)
            add_linear(&self, a, b);
        else if (recipe.routine == BY_SPLIT && problem->w != 0)
            add_split(&self, a, b);
        else
            add_whole(&self, recipe.routine == BY_SPLIT ? BY_QAWS : recipe.routine, a, b);
        a = b;
    }
    return result->status == OQ_OK ? conclude(&self) : result->status;
}

void gsl_peers_init(void) {
    gsl_set_error_handler_off();
}
#else
void gsl_peers_init(void) {}

oq_status gsl_run(gsl_recipe recipe, const oq_problem *problem, const oq_options *options,
                  oq_result *result) {
    (void)recipe, (void)problem, (void)options;
    result->message = "this build has no GSL";
    return OQ_UNSUPPORTED;
}
#endif
