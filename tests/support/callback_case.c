#include "tests/support/callback_case.h"

#include "formula/formula_ball.h"
#include "tests/support/testing.h"

typedef struct {
    formula *f, *g, *dg;
    size_t evaluations;
    oq_problem problem;
} posed_case;

static int amplitude(size_t count, const double *x, oq_complex *out, void *data) {
    posed_case *self = data;
    self->evaluations += count;
    for (size_t j = 0; j < count; j++)
        assert_true(isfinite(x[j]) && x[j] >= fmin(self->problem.from, self->problem.to) &&
                    x[j] <= fmax(self->problem.from, self->problem.to));
    return !formula_evaluate(self->f, count, x, (double complex *)out);
}

static int phase(size_t count, const double *x, double *out, void *data) {
    return !formula_evaluate_real(((const posed_case *)data)->g, count, x, out);
}

static int slope(size_t count, const double *x, double *out, void *data) {
    return !formula_evaluate_real(((const posed_case *)data)->dg, count, x, out);
}

static formula *parsed(const char *text, const formula *w) {
    formula_error error;
    formula *result = formula_parse_in(text, &(const formula_scope){.w = w}, &error);
    if (!result)
        fail_msg("%s", error.message);
    return result;
}

static void pose(posed_case *out, const callback_case *self) {
    *out = (posed_case){parsed(self->f, NULL), self->g ? parsed(self->g, NULL) : NULL};
    out->dg = self->g ? formula_derivative(out->g) : NULL;
    out->problem = (oq_problem){amplitude,
                                self->g ? phase : NULL,
                                self->g ? slope : NULL,
                                out,
                                self->w,
                                self->from,
                                self->to,
                                self->factors,
                                self->factor_count,
                                .kernel = self->kernel,
                                .order = self->order};
}

static void release(posed_case *self) {
    formula_free(self->f);
    formula_free(self->g);
    formula_free(self->dg);
}

static double complex value_at(const callback_case *self, double w) {
    char digits[100];
    snprintf(digits, sizeof digits, "%.70g", w);
    formula *frequency = parsed(digits, NULL), *value = parsed(self->value, frequency);
    acb_t ball;
    acb_init(ball);
    assert_true(formula_ball_constant(value, 64, ball));
    const double complex rounded = CMPLX(arf_get_d(arb_midref(acb_realref(ball)), ARF_RND_NEAR),
                                         arf_get_d(arb_midref(acb_imagref(ball)), ARF_RND_NEAR));
    acb_clear(ball);
    formula_free(value);
    formula_free(frequency);
    return rounded;
}

static oq_options options_of(const callback_case *self, const char *method) {
    return (oq_options){method, .rtol = self->rtol > 0 ? self->rtol : 1e-11};
}

oq_result callback_case_run_by(const callback_case *self, const oq_method *method,
                               oq_options options) {
    posed_case posed;
    pose(&posed, self);
    oq_result result;
    const oq_status status = oq_method_run(method, &posed.problem, &options, &result);
    assert_int_equal(status, result.status);
    assert_int_equal(posed.evaluations, result.evaluations);
    release(&posed);
    return result;
}

oq_result callback_case_run(const callback_case *self, const char *method) {
    return callback_case_run_by(self, oq_method_find(method), options_of(self, method));
}

static void judge(const callback_case *self, double w, oq_result result, bool must_solve) {
    const double error =
        self->value ? cabs(complex_of(result.value) - value_at(self, w)) : INFINITY;
    const oq_status wanted = self->value ? OQ_OK : OQ_DIVERGENT;
    const bool is_wrong = self->value ? error > result.estimate ||
                                            (result.status == OQ_OK && isnan(error)) ||
                                            result.status == OQ_DIVERGENT
                                      : result.status == OQ_OK;
    if (is_wrong || (must_solve && result.status != wanted))
        fail_msg("f = %s, g = %s, w = %g, kernel %d of order %g, from %g: %s (%s) after %zu "
                 "evaluations; error %.1e, estimate %.1e of %.1e",
                 self->f, self->g ? self->g : "x", w, self->kernel, self->order, self->from,
                 oq_status_name(result.status), result.message, result.evaluations, error,
                 result.estimate, cabs(complex_of(result.value)));
}

void assert_honest_result(const callback_case *self, oq_result result) {
    judge(self, self->w, result, false);
}

void assert_solved(const callback_case *self, const char *method) {
    judge(self, self->w, callback_case_run(self, method), true);
}

void assert_honest(const callback_case *self, const char *method) {
    judge(self, self->w, callback_case_run(self, method), false);
}

static void judge_plan(const callback_case *self, double least_w, bool must_solve) {
    enum { COUNT = 9 };
    posed_case posed;
    pose(&posed, self);
    const oq_options options = options_of(self, NULL);
    oq_plan *plan;
    oq_result results[COUNT];
    if (oq_plan_create(&posed.problem, &options, self->w, &plan, results) != OQ_OK)
        fail_msg("f = %s has no plan: %s", self->f, results->message);
    double w[COUNT];
    for (size_t k = 0; k < COUNT; k++)
        w[k] = copysign((float)(self->w * pow(self->w == 0 ? 0 : fabs(least_w) / self->w,
                                              (double)k / (COUNT - 1))),
                        k % 2 ? least_w : 1);
    assert_int_equal(posed.evaluations, results->evaluations);
    oq_plan_evaluate(plan, COUNT, w, results);
    assert_int_equal(posed.evaluations, results->evaluations);
    for (size_t k = 0; k < COUNT; k++)
        judge(self, w[k], results[k], must_solve);
    oq_plan_destroy(plan);
    release(&posed);
}

void assert_planned(const callback_case *self, double least_w) {
    judge_plan(self, least_w, true);
}

void assert_honestly_planned(const callback_case *self, double least_w) {
    judge_plan(self, least_w, false);
}
