/* The interval is cut at the singular points, and each stretch goes to the recipe's routines. */
#include "experiments/peers/gsl.h"

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_errno.h>
#include <math.h>

#include "experiments/peers/gsl_runs.h"

static oq_status add_linear(run *self, double a, double b) {
    const double w = self->integrand.problem->w;
    const double g = run_phase_at(self, a), slope = (run_phase_at(self, b) - g) / (b - a);
    run_begin(self, WITHOUT_PHASE, a, b, false);
    return run_add_fourier(self, w * slope, a, b - a,
                           g == slope * a ? 1 : cexp(I * w * (g - slope * a)));
}

static oq_status add_straightened(run *self, double a, double b) {
    gsl_integrand *integrand = &self->integrand;
    if (!integrand->problem->g)
        return add_linear(self, a, b);
    integrand->g_a = run_phase_at(self, a);
    integrand->g_b = run_phase_at(self, b);
    run_begin(self, IN_PHASE_VARIABLE, a, b, false);
    return run_add_fourier(self, integrand->problem->w, fmin(integrand->g_a, integrand->g_b),
                           fabs(integrand->g_b - integrand->g_a), 1);
}

/* A point from `end` towards `other` at which w g has changed by at most so many radians. */
static double keep_clear(const run *self, double end, double other, double radians) {
    const double rise = radians / fabs(self->integrand.problem->w);
    const double g = run_phase_at(self, end);
    double step = other - end;
    for (double risen; (risen = fabs(run_phase_at(self, end + step) - g)) > 1.01 * rise;)
        step *= self->integrand.problem->g ? fmin(sqrt(rise / risen), 0.8) : rise / risen;
    return step == other - end ? other : end + step;
}

/* Over more than about 1 / rtol radians, QAWO's two rules agree whatever lies between the ends. So
 * the way from a singular point to `limit` is cut into stages. Returns where the last one starts.
 */
static double add_graded(run *self, double singular, double start, double limit) {
    const double growth = fmax(100, 0.01 / run_relative_goal(self));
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
        return run_add_whole(self, near[0] == BY_QAWS ? BY_QAWS : near[1], a, b);
    self->share /= 2;
    if (low > a)
        run_add_whole(self, near[0], a, low);
    if (high < b)
        run_add_whole(self, near[1], high, b);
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
    if (self->estimate <= run_allowed_error(self) && self->trouble != GSL_EDIVERGE)
        return OQ_OK;
    if (self->trouble == GSL_EDIVERGE)
        return gsl_fail(result, OQ_DIVERGENT, "GSL finds the integral divergent or slow");
    result->cause = OQ_CAUSE_TOLERANCE;
    if (self->trouble == GSL_EMAXITER)
        return gsl_fail(result, OQ_BUDGET, "GSL used all of its intervals");
    return gsl_fail(result, OQ_ROUNDING, "GSL's error estimate is above the tolerance");
}

/* As far as the marked point's own routine should reach. */
static double room_beside(const run *self, double x) {
    const oq_problem *problem = self->integrand.problem;
    double room = fmax(1, fabs(x));
    for (size_t k = 0; k < problem->factor_count + 2; k++) {
        const double other = k < 2 ? (k ? problem->to : problem->from) : problem->factors[k - 2].at;
        room = other == x ? room : fmin(room, fabs(other - x) / 2);
    }
    return problem->w == 0 ? room
                           : fmin(keep_clear(self, x, x + room, self->recipe.radians) - x,
                                  x - keep_clear(self, x, x - room, self->recipe.radians));
}

/* From `start` on in `direction`. */
static void add_tail(run *self, double start, double direction) {
    const oq_problem *problem = self->integrand.problem;
    const double a = direction > 0 ? start : -INFINITY, b = direction > 0 ? INFINITY : start;
    if (problem->w == 0) {
        run_add_whole(self, BY_QAGS, a, b);
        return;
    }
    const double step = direction * fmax(1, fabs(start)), g = run_phase_at(self, start);
    const double slope = (run_phase_at(self, start + step) - g) / step;
    run_begin(self, direction > 0 ? WITHOUT_PHASE : MIRRORED, a, b, false);
    if (!(self->tail_goal > 0)) { /* the first term of integration by parts gives the scale */
        const double size = gsl_integrand_size(&self->integrand, direction * (start + step / 2));
        self->tail_goal =
            fmax(self->options->atol,
                 self->options->rtol * size * fmin(fabs(step), 1 / fabs(problem->w * slope)));
        self->tail_goal = self->tail_goal > 0 ? self->tail_goal : self->options->rtol;
    }
    run_add_cycles(self, direction * problem->w * slope, direction * start,
                   g == slope * start ? 1 : cexp(I * problem->w * (g - slope * start)));
}

/* Takes the tail or the pole at one end of [a, b], if there is one. Returns what is then left of
 * that end. A pole's window is taken once, from below. */
static double add_wider_end(run *self, double end, double other) {
    const oq_problem *problem = self->integrand.problem;
    const double outward = end > other ? 1 : -1;
    if (isinf(end)) {
        const double start = isinf(other) ? 0
                             : gsl_weight_at(problem, other).marked
                                 ? other + outward * room_beside(self, other)
                                 : other;
        add_tail(self, start, outward);
        return start;
    }
    if (!gsl_weight_at(problem, end).is_pole)
        return end;
    const double radius = room_beside(self, end);
    if (outward > 0) {
        self->integrand.pole = end;
        run_add_whole(self, BY_QAWC, end - radius, end + radius);
        self->integrand.pole = NAN;
    }
    return end - outward * radius;
}

static oq_status add_stretch(run *self, double a, double b) {
    const oq_problem *problem = self->integrand.problem;
    const gsl_routine routine = self->recipe.routine;
    if (problem->kernel == OQ_EXP &&
        fmin(gsl_weight_at(problem, a).alpha, gsl_weight_at(problem, b).alpha) <= -1)
        return gsl_fail(self->integrand.result, OQ_DIVERGENT,
                        "the exponents on one point add up to -1 or less");
    if (routine != BY_SPLIT)
        return routine == BY_QAWO ? add_linear(self, a, b) : run_add_whole(self, routine, a, b);
    const double low = add_wider_end(self, a, b), high = add_wider_end(self, b, a);
    if (low >= high)
        return self->integrand.result->status;
    return problem->w != 0 ? add_split(self, low, high) : run_add_whole(self, BY_QAWS, low, high);
}

static void add_all(run *self) {
    const oq_problem *problem = self->integrand.problem;
    for (double a = problem->from; a < problem->to && self->integrand.result->status == OQ_OK;) {
        const double b = gsl_next_cut(problem, a);
        add_stretch(self, a, b);
        a = b;
    }
}

oq_status gsl_run(gsl_recipe recipe, const oq_problem *problem, const oq_options *options,
                  oq_result *result) {
    run self;
    if (run_init(&self, recipe, problem, options, result) != OQ_OK)
        return result->status;
    add_all(&self);
    /* QAWF's goal was a guess. If it was too loose, the value now gives a better one. */
    const double allowed = run_allowed_error(&self);
    if (result->status == OQ_OK && self.estimate > allowed && self.tail_goal > allowed / 2 &&
        allowed > 0) {
        run_init(&self, recipe, problem, options, result);
        self.tail_goal = allowed / 2;
        add_all(&self);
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
