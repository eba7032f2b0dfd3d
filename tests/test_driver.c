/* One loop for all parts: its budget, its tolerance, its shared samples and its trace. */
#include "experiments/compare/contenders.h"
#include "experiments/peers/gsl.h"
#include "tests/support/callback_case.h"
#include "tests/support/testing.h"

static const callback_case of_every_kind[] = {
    {"abs(x-0.3)", NULL, 0, 0, 1, "0.29"},
    {"(1+i)*x", NULL, 50, 0, 1, "(1+i)*(sin(w)/w+(cos(w)-1)/w^2)", OQ_COS},
    {"1/x", NULL, 7, 0, INF, "pi/2", OQ_SIN},
    {"exp(-x)", NULL, 10, 0, INF, "1/(1-i*w)"},
    {"1/(1+x^2)", NULL, 1, -INF, INF, "pi*exp(-w)"},
    {"x^(-1.125)", NULL, 0, 1, INF, "8"},
    {"exp(-(x-1000)^2)", NULL, 2, 0, INF, "sqrt(pi)*exp(1000*i*w-w^2/4)"},
    {"exp(-(x-12345)^2)", NULL, 0, 0, INF, "sqrt(pi)"},
    {"1", NULL, 5, -INF, INF, "-pi*sin(w)", OQ_COS, FACTORS({OQ_POLE, 1}, {OQ_POLE, -1})},
    {"(1+i*x)*exp(-x)", NULL, 1e3, 0, INF, "(1+i/(1+w^2))/sqrt(1+w^2)", OQ_BESSEL_J},
    {"1", "abs(sin(x))", 60, 0, 40 * M_PI, "40*pi*besselj(0,w/2)*hankel1(0,w/2)", OQ_HANKEL_1},
};

TEST(no_adaptive_method_passes_its_budget) {
    gsl_peers_init();
    for (size_t m = 0; contender_at(m); m++) {
        const oq_method *method = contender_at(m);
        for (size_t k = 0; !method->n_means && k < COUNT(of_every_kind); k++) {
            for (size_t budget = 1; budget < 20000; budget += 1 + budget / 4) {
                const oq_result result = callback_case_run_by(
                    &of_every_kind[k], method, (oq_options){.max_evaluations = budget});
                assert_at_most((double)result.evaluations, (double)budget, "%s, f = %s",
                               method->name, of_every_kind[k].f);
                if (method != oq_method_auto())
                    continue;
                assert_honest_result(&of_every_kind[k], result);
                assert_at_most(result.status != OQ_OK && result.status != OQ_BUDGET, 0,
                               "f = %s within %zu: %s", of_every_kind[k].f, budget, result.message);
            }
        }
    }
}

/* |x - 0.3|^power, counted. */
typedef struct {
    double power;
    size_t evaluations;
} kink;

static int kink_at(size_t count, const double *x, oq_complex *out, void *data) {
    kink *self = data;
    self->evaluations += count;
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){pow(fabs(x[j] - 0.3), self->power), 0};
    return 0;
}

static oq_result difference_of_kinks(const char *method, oq_options options) {
    kink f[] = {{0.5}, {0.5001}};
    const oq_problem terms[] = {{kink_at, .data = &f[0], .to = 1},
                                {kink_at, .data = &f[1], .from = 1}};
    oq_result result;
    oq_method_run_sum(oq_method_find(method), 2, terms, &options, &result);
    assert_int_equal(result.evaluations, f[0].evaluations + f[1].evaluations);
    const double known =
        (pow(0.3, 1.5) + pow(0.7, 1.5)) / 1.5 - (pow(0.3, 1.5001) + pow(0.7, 1.5001)) / 1.5001;
    if (strcmp(method, "auto") == 0 && !isnan(result.value.re))
        assert_at_most(fabs(result.value.re - known), result.estimate, "%s", result.message);
    return result;
}

TEST(nor_does_a_sum_or_a_plan) {
    static const char *const methods[] = {"auto", "levin-adaptive", "double-exponential"};
    for (size_t budget = 1; budget < 20000; budget += 1 + budget / 4) {
        const oq_options options = {.rtol = 1e-6, .max_evaluations = budget};
        for (size_t m = 0; m < COUNT(methods); m++)
            assert_at_most((double)difference_of_kinks(methods[m], options).evaluations,
                           (double)budget, "%s", methods[m]);
        kink f = {-0.5};
        oq_plan *plan;
        oq_result result;
        oq_plan_create(&(const oq_problem){kink_at, .data = &f, .from = 1, .to = INFINITY},
                       &options, 10, &plan, &result);
        oq_plan_destroy(plan);
        assert_at_most((double)f.evaluations, (double)budget, "a plan");
    }
}

typedef struct {
    size_t count[OQ_EVENT_END + 1], part_evaluations;
    double causes, covered;
    oq_event end;
} summary;

static void summarise(const oq_event *event, void *data) {
    summary *self = data;
    self->count[event->kind]++;
    self->part_evaluations += event->kind == OQ_EVENT_PART ? event->evaluations : 0;
    self->causes += event->kind == OQ_EVENT_CAUSE ? event->error : 0;
    self->covered += event->kind == OQ_EVENT_PANEL ? event->to.high - event->from.high : 0;
    self->end = *event;
}

TEST(terms_that_cancel_are_refined_and_never_run_again) {
    summary seen = {0};
    const oq_result result = difference_of_kinks(
        "auto", (oq_options){.rtol = 1e-6, .trace = summarise, .trace_data = &seen});
    assert_int_equal(result.status, OQ_OK);
    assert_int_equal(seen.count[OQ_EVENT_END], 1);
    /* Each term's first panel takes 35, and each halving 66. */
    assert_int_equal(result.evaluations, 70 + 66 * (seen.count[OQ_EVENT_PANEL] - 2));
    assert_at_most(fabs(seen.covered - 2), 1e-14, "the panels' widths");
}

TEST(the_trace_accounts_for_the_cost_and_the_estimate) {
    for (size_t k = 3; k + 1 < COUNT(of_every_kind); k++) {
        summary seen = {0};
        const oq_result result =
            callback_case_run_by(&of_every_kind[k], oq_method_auto(),
                                 (oq_options){.trace = summarise, .trace_data = &seen});
        assert_int_equal(seen.end.kind, OQ_EVENT_END);
        assert_int_equal(seen.end.evaluations, result.evaluations);
        assert_int_equal(seen.part_evaluations, result.evaluations);
        assert_true(seen.count[OQ_EVENT_ROUND] > 0 && seen.count[OQ_EVENT_CLOSURE] > 0);
        assert_at_most(fabs(seen.causes / result.estimate - 1), 1e-12, "f = %s",
                       of_every_kind[k].f);
    }
}

static size_t cost_of(const char *f, oq_kernel kernel) {
    const oq_result result =
        callback_case_run(&(const callback_case){f, NULL, 20, 0, 1, NULL, kernel}, "auto");
    assert_int_equal(result.status, OQ_OK);
    return result.evaluations;
}

TEST(parts_on_one_range_share_their_samples) {
    assert_int_equal(cost_of("exp(i*x)", OQ_COS), cost_of("exp(x)", OQ_EXP));
    assert_int_equal(cost_of("exp(i*x)", OQ_BESSEL_J), cost_of("exp(x)", OQ_BESSEL_J));
    assert_int_equal(cost_of("exp(x)", OQ_HANKEL_1), cost_of("exp(x)", OQ_BESSEL_J));
}

/* A zero that the zones miss, or take for a simple one, still gives the value, at a price. */
TEST(zeros_of_g_are_found_at_once) {
    static const char *const phases[] = {"x-0.3", "(x-0.5)^2", "x^3", "sqrt(x)",
                                         "atan(1e3*(x-0.3))"};
    for (size_t k = 0; k < COUNT(phases); k++) {
        summary seen = {0};
        const oq_result result = callback_case_run_by(
            &(const callback_case){"1", phases[k], 100, 0, 1, NULL, OQ_HANKEL_1}, oq_method_auto(),
            (oq_options){.trace = summarise, .trace_data = &seen});
        assert_int_equal(result.status, OQ_OK);
        assert_int_equal(seen.count[OQ_EVENT_END], 1);
        assert_at_most((double)result.evaluations, 700, "g = %s", phases[k]);
    }
}

static int counted_one(size_t count, const double *x, oq_complex *out, void *points) {
    (void)x;
    *(size_t *)points += count;
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){1, 0};
    return 0;
}

/* Between the points from which the zones are found. */
static int hidden_dip(size_t count, const double *x, double *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = 1 - 0.999 / (1 + pow((x[j] - 0.328) / 0.002, 2));
    return 0;
}

TEST(a_term_that_is_reduced_again_restarts_no_other) {
    size_t own = 0, of_other = 0;
    const oq_problem plain = {counted_one, .data = &of_other, .w = 3, .to = 1};
    const size_t alone = oq_auto(&plain, 0, 0).evaluations;
    const oq_problem dipping = {counted_one, hidden_dip, .data = &own,
                                .w = 100,    .to = 1,    .kernel = OQ_BESSEL_J},
                     sum[] = {plain, dipping, plain};
    of_other = 0;
    oq_result result;
    assert_int_equal(oq_method_run_sum(oq_method_auto(), COUNT(sum), sum, NULL, &result), OQ_OK);
    assert_int_equal(of_other, 2 * alone);
    assert_int_equal(result.evaluations, own + of_other);
    const double known = 0.0156391914432197494; /* of the dipping term, by mpmath */
    assert_at_most(fabs(result.value.re - 2 * sin(3) / 3 - known), result.estimate, "the sum");
}

TEST(a_declared_error_grows_with_the_kernel) {
    const oq_precise precise = {.amplitude_error = 1e-12};
    const oq_problem problem = {kink_at,
                                .data = &(kink){1},
                                .w = 1,
                                .from = 0.5,
                                .to = 0.51,
                                .precise = &precise,
                                .kernel = OQ_BESSEL_Y,
                                .order = 5};
    assert_at_most(1e-12 * 7900, oq_auto(&problem, 0, 0).estimate, "Y_5(0.5) is -7946");
}

TEST(the_waves_of_a_small_sine_would_cancel) {
    assert_solved(
        &(const callback_case){"1+i*x", NULL, 1e-9, 0, 1, "(1-cos(w))/w+i*sphericalj(1,w)", OQ_SIN},
        "auto");
}

TEST(mass_in_one_part_does_not_end_the_search_of_another) {
    for (int k = 0; k < 46; k++) {
        char f[100], value[100];
        const double place = 0.105 + 0.0173 * k;
        snprintf(f, sizeof f, "exp(-1e9*x^2)/x+exp(-1e9*(x-%g)^2)", place);
        snprintf(value, sizeof value, "pi/2*erf(w/sqrt(4e9))+sqrt(pi/1e9)*exp(-w^2/4e9)*sin(%g*w)",
                 place);
        assert_solved(&(const callback_case){f, NULL, 1000, 0, 1, value, OQ_SIN, .rtol = 1e-8},
                      "auto");
    }
}

static int unit(size_t count, const double *x, oq_complex *out, void *data) {
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){data ? exp(-x[j]) : 1, 0};
    return 0;
}

static oq_status status_of_plan(oq_problem problem, size_t budget) {
    oq_plan *plan;
    oq_result result;
    if (oq_plan_create(&problem, &(const oq_options){.max_evaluations = budget}, problem.w, &plan,
                       &result) == OQ_OK)
        oq_plan_evaluate(plan, 1, &problem.w, &result);
    oq_plan_destroy(plan);
    return result.status;
}

TEST(a_plan_names_the_true_cause) {
    oq_problem problem = {unit, .w = 100, .to = 1, .kernel = OQ_BESSEL_Y, .order = 1};
    assert_int_equal(status_of_plan(problem, 0), OQ_DIVERGENT);
    problem = (oq_problem){unit, .data = &problem, .w = 100, .to = INF, .kernel = OQ_BESSEL_J};
    for (size_t budget = 1; budget < 20000; budget += 1 + budget / 4) {
        const oq_status status = status_of_plan(problem, budget);
        assert_true(status == OQ_OK || status == OQ_BUDGET);
    }
}

TEST(an_f_that_is_complex_only_where_it_is_refined) {
    assert_solved(&(const callback_case){"abs(x-0.25)+i*max(0,2^-20-(x-0.25)^2)*2^30", NULL, 0, 0,
                                         1, "5/16+4*i/3", OQ_COS, .rtol = 1e-8},
                  "auto");
}

TEST(a_tail_is_closed_further_out_if_the_integral_proves_small) {
    assert_solved(
        &(const callback_case){"(1-x+2^-13)*exp(-x)", NULL, 0, 0, INF, "2^-13", .rtol = 1e-8},
        "auto");
    assert_solved(&(const callback_case){"1/(1+x)^2-(2-2^-12)/(1+x)^3", NULL, 0, 0, INF, "2^-13",
                                         .rtol = 1e-6},
                  "auto");
}

TEST(a_tolerance_below_rounding_costs_no_more_than_one_at_it) {
    for (size_t k = 1; k < COUNT(of_every_kind); k++) {
        const oq_result tight =
            callback_case_run_by(&of_every_kind[k], oq_method_auto(), (oq_options){.rtol = 1e-15});
        const oq_result hopeless =
            callback_case_run_by(&of_every_kind[k], oq_method_auto(), (oq_options){.rtol = 1e-30});
        assert_int_equal(hopeless.status, OQ_ROUNDING);
        assert_at_most((double)hopeless.evaluations, 1.5 * (double)tight.evaluations, "f = %s",
                       of_every_kind[k].f);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_adaptive_method_passes_its_budget),
        cmocka_unit_test(nor_does_a_sum_or_a_plan),
        cmocka_unit_test(terms_that_cancel_are_refined_and_never_run_again),
        cmocka_unit_test(the_trace_accounts_for_the_cost_and_the_estimate),
        cmocka_unit_test(parts_on_one_range_share_their_samples),
        cmocka_unit_test(zeros_of_g_are_found_at_once),
        cmocka_unit_test(a_term_that_is_reduced_again_restarts_no_other),
        cmocka_unit_test(a_declared_error_grows_with_the_kernel),
        cmocka_unit_test(the_waves_of_a_small_sine_would_cancel),
        cmocka_unit_test(mass_in_one_part_does_not_end_the_search_of_another),
        cmocka_unit_test(a_plan_names_the_true_cause),
        cmocka_unit_test(an_f_that_is_complex_only_where_it_is_refined),
        cmocka_unit_test(a_tail_is_closed_further_out_if_the_integral_proves_small),
        cmocka_unit_test(a_tolerance_below_rounding_costs_no_more_than_one_at_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
