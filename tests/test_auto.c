/* The adaptive method on named cases. battery.c has the random ones. */
#include "tests/support/callback_case.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

TEST(every_known_case_is_within_its_allowance) {
    sheet cases = known_cases("integrals.csv", 31);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        subject *s = case_open(row, 0);
        const double complex known =
            strtod(row->cells[CASE_RE], NULL) + I * strtod(row->cells[CASE_IM], NULL);
        for (int route = 0; route < 3; route++) { /* typed; from C; from C without g' */
            const oq_result tight = subject_run(s, (oq_options){.rtol = 1e-12});
            const double error = cabs(complex_of(tight.value) - known);
            assert_at_most(error, strtod(row->cells[CASE_ALLOWED], NULL), "%s",
                           row->cells[CASE_NAME]);
            assert_at_most(error, tight.estimate, "%s", row->cells[CASE_NAME]);
            assert_int_equal(subject_run(s, (oq_options){.rtol = 1e-6}).status, OQ_OK);
            subject_as_callbacks(s);
            s->bound.problem.dg = route == 0 ? s->bound.problem.dg : NULL;
        }
        subject_close(s);
    }
    sheet_clear(&cases);
}

TEST(the_model_integral_takes_at_most_50_evaluations_at_any_frequency) {
    subject *s = subject_open((integral_text){"exp(x)", "x", "0", "1", "0"}, "0", 0);
    subject_as_callbacks(s);
    rng r = {3};
    for (int k = 0; k < 4000; k++) {
        const oq_problem problem = subject_problem(s, NULL);
        const oq_result result = oq_auto(&problem, 1e-12, 0);
        assert_at_most(result.status, OQ_OK, "w = %.17g", problem.w);
        assert_at_most((double)result.evaluations, 50, "w = %.17g", problem.w);
        s->w.value = (k % 3 ? 1 : -1) * (k % 2 ? magnitude(&r, -12, 12) : uniform(&r, 0, 200));
    }
    subject_close(s);
}

static double cost(const char *g, const char *w) {
    subject *s = subject_open((integral_text){"cos(x)", g, "0", "1", "0"}, w, 0);
    const oq_result result = subject_run(s, (oq_options){.rtol = 1e-10});
    subject_close(s);
    return (double)result.evaluations;
}

TEST(cost_is_flat_in_w_or_logarithmic_with_a_stationary_point) {
    assert_at_most(cost("x+x^3", "1e12"), cost("x+x^3", "1e3"), "flat");
    assert_at_most(cost("(x-0.3)^2", "1e12"), 3 * cost("(x-0.3)^2", "1e6"), "logarithmic");
}

typedef enum { TYPED, FROM_C } route;

/* `tolerance` must be met and claimed. */
static void expect_ok_as(route way, integral_text text, const char *w, double tolerance) {
    subject *s = subject_open(text, w, 18);
    if (way == FROM_C)
        subject_as_callbacks(s);
    const oq_result result = subject_run(s, (oq_options){.rtol = tolerance});
    assert_at_most(result.status, OQ_OK, "f = %s, g = %s: %s", text.f, text.g, result.message);
    assert_at_most(subject_relative_error(s, result),
                   fmin(tolerance, result.estimate / truth_size(&s->known)), "f = %s, g = %s",
                   text.f, text.g);
    assert_at_most((double)result.evaluations, 1e5, "f = %s, g = %s", text.f, text.g);
    subject_close(s);
}

static void expect_ok(integral_text text, const char *w, double tolerance) {
    expect_ok_as(TYPED, text, w, tolerance);
    expect_ok_as(FROM_C, text, w, tolerance);
}

TEST(what_a_sampling_could_miss_is_found) {
    expect_ok((integral_text){"exp(-(x-3137)^2)", "x", "0", "1e4"}, "1", 1e-9);
    expect_ok((integral_text){"exp(-1e5*(x-0.13)^2)+exp(-1e6*(x-0.77)^2)", "x", "0", "1"}, "9",
              1e-4);
    expect_ok((integral_text){"1+1e-9*cos(1000*x)", "x", "0", "1"}, "1000", 1e-8);
    expect_ok((integral_text){"1+exp(-1e12*(x-0.5)^2)", "x", "0", "1"}, "3", 1e-8);
    expect_ok((integral_text){"1", "x+1e-3*exp(-1e4*(x-0.37)^2)", "0", "1"}, "1e3", 1e-8);
    /* The logarithm is 0 at the one point that shows the peak. */
    expect_ok((integral_text){"1+exp(-((x-1)/4e-5)^2)", "x", "0", "1", "0", "0.75:0.9"}, "108",
              1e-11);
}

TEST(a_polynomial_that_aliases_to_a_lower_one_is_caught_off_the_grid) {
    for (int degree = 34; degree <= 260; degree += 2) {
        char f[40];
        snprintf(f, sizeof f, "cos(%d*acos(x))", degree);
        subject *s = subject_open((integral_text){f, "x", "-1", "1"}, "0", 0);
        subject_as_callbacks(s);
        const oq_result result = subject_run(s, (oq_options){.rtol = 1e-6});
        assert_at_most(result.status, OQ_OK, "%s", f);
        assert_at_most(fabs(result.value.re - 2.0 / (1 - degree * degree)), result.estimate, "%s",
                       f);
        subject_close(s);
    }
    expect_ok((integral_text){"1", "x+1e-3*cos(60*acos(x))", "-1", "1"}, "50", 1e-8);
}

TEST(every_scale_of_a_huge_interval_is_searched) {
    expect_ok((integral_text){"x^2*exp(-x)", "x", "0", "1e30"}, "0", 1e-10);
    expect_ok((integral_text){"x^2*exp(-x/1e40)", "x", "0", "1e100"}, "0", 1e-10);
    expect_ok((integral_text){"1e200*x*exp(-1e100*x)", "x", "0", "1"}, "0", 1e-10);
    expect_ok((integral_text){"x*exp(-x^2*1e60)*1e60", "x", "-1", "3"}, "1e30", 1e-8);
    expect_ok((integral_text){"sech(x)", "x", "-1e20", "3e20"}, "1", 1e-10);
    expect_ok((integral_text){"1+x*2^(-x)", "x", "0", "1e6"}, "1", 1e-10);
    expect_ok((integral_text){"1+2^(-x^2)", "x", "-200", "400"}, "1", 1e-10);
    expect_ok((integral_text){"1+(1e7-x)*exp(x-1e7)", "x", "0", "1e7"}, "1", 1e-8);
}

TEST(noise_in_a_callback_ends_the_search_soon_and_is_in_the_estimate) {
    const integral_text texts[] = {{"1-cos(x)", "x", "0", "0.001"},
                                   {"(1-cos(x))*exp(x)/x", "x", "1e-4", "2e-4"},
                                   {"sqrt(x^2+1)-x", "x", "1e4", "2e4"},
                                   {"1", "((x+1e7)-1e7)^2*exp(x)", "1", "2"}};
    for (size_t k = 0; k < COUNT(texts); k++) {
        subject *s = subject_open(texts[k], k == 3 ? "5" : "0", 18);
        subject_as_callbacks(s);
        s->bound.problem.dg = NULL;
        const oq_result result = subject_run(s, (oq_options){.rtol = 1e-12});
        assert_int_equal(result.status, OQ_ROUNDING);
        assert_contains(result.message, "noisy");
        assert_at_most((double)result.evaluations, 2000, "%s", texts[k].f);
        assert_at_most(truth_distance(&s->known, complex_of(result.value)), result.estimate, "%s",
                       texts[k].f);
        assert_at_most(result.estimate, 1e-4 * truth_size(&s->known), "%s", texts[k].f);
        subject_close(s);
    }
    /* A fast ripple looks like noise at first, but is resolved. */
    expect_ok((integral_text){"1+1e-6*cos(1e4*x)", "x", "0", "1"}, "1e4", 1e-8);
}

TEST(mass_is_found_where_f_is_zero_at_every_first_sample) {
    for (int power = 230; power < 250; power += 2) { /* the first trace of it may be subnormal */
        char f[40];
        snprintf(f, sizeof f, "1e-%d*x*exp(-x*2.4e6)", power);
        expect_ok((integral_text){f, "x", "0", "2"}, "1", 1e-10);
    }
    expect_ok((integral_text){"x*exp(-x)", "x", "0", "1e13"}, "1", 1e-10);
    expect_ok((integral_text){"x*exp(-x^2)", "x", "-1e10", "2e10"}, "1", 1e-10);
}

TEST(enclosures_show_what_no_sampling_would) {
    const integral_text texts[] = {{"1+x*exp(-x)", "x", "0", "1e10"},
                                   {"1+1e7*(x-0.37)*exp(-1e14*(x-0.37)^2)", "1e7*x", "0", "1"}};
    const double complex peaks[] = {1 / ((1 - I) * (1 - I)),
                                    1e-7 * I * sqrt(M_PI) / 2 * cexp(3.7e6 * I - 0.25)};
    const double complex backgrounds[] = {(cexp(1e10 * I) - 1) / I,
                                          (cexp(1e7 * I) - 1) / (1e7 * I)};
    for (size_t k = 0; k < COUNT(texts); k++) {
        subject *s = subject_open(texts[k], "1", 18);
        const double complex exact = backgrounds[k] + peaks[k];
        const oq_result result = subject_run(s, (oq_options){.rtol = 1e-5});
        assert_at_most(cabs(complex_of(result.value) - exact), 1e-5 * cabs(exact), "%s",
                       texts[k].f);
        assert_at_most(truth_distance(&s->known, exact), 1e-14 * cabs(exact), "%s", texts[k].f);
        subject_close(s);
    }
}

TEST(noise_from_cancellation_does_not_use_up_the_budget) {
    expect_ok((integral_text){"1", "sqrt(1e4+x^2)-100", "-1", "1"}, "1e6", 1e-5);
    expect_ok((integral_text){"1", "1-cos(x-0.679)", "0", "1", "0.49 1"}, "4e8", 1e-4);
    expect_ok((integral_text){"exp(-x/2e-6)", "x", "0", "1", "0 1"}, "8558", 1e-12);
    expect_ok((integral_text){"cos(432*(x+1))", "x", "-1", "0", "-5.8e-6"}, "39", 1e-9);
    expect_ok((integral_text){"sin(x-12346.6)/(x-12346.6)", "x", "12345.6", "12346.6"}, "3", 1e-8);
}

TEST(far_from_the_origin_only_real_rounding_counts) {
    expect_ok((integral_text){"cos(x)", "x", "1e9", "1e9+1", "1e9"}, "1000", 1e-12);
    expect_ok((integral_text){"exp(x-1e6)", "(x-1e6)^2", "1e6", "1e6+1"}, "1000", 1e-10);
    expect_ok((integral_text){"exp(x-1000000.1)", "(x-1000000.3)^2", "1e6", "1e6+1"}, "1000", 1e-5);
    expect_ok((integral_text){"cos(3.3*x)", "x/7.7", "1e6", "1e6+1"}, "10", 1e-7);
}

TEST(a_cancelling_zero_over_zero_is_exact_when_typed_and_honest_from_c) {
    static const char *const amplitudes[] = {"(exp(x)-1)/x", "(1-cos(x))/x^2", "(x-sin(x))/x^3",
                                             "log(1+x)/x"};
    static const char *const frequencies[] = {"0", "50", "1e6"};
    for (size_t k = 0; k < COUNT(amplitudes) * COUNT(frequencies); k++) {
        const char *f = amplitudes[k % COUNT(amplitudes)], *w = frequencies[k % COUNT(frequencies)];
        expect_ok_as(TYPED, (integral_text){f, "x", "-0.5", "1.75"}, w, 1e-12);
        subject *s = subject_open((integral_text){f, "x", "0", "1", "0"}, w, 18);
        subject_as_callbacks(s);
        const oq_result result = subject_run(s, (oq_options){.rtol = 1e-13});
        assert_at_most(subject_relative_error(s, result),
                       fmin(1e-8, result.estimate / truth_size(&s->known)), "%s, w = %s", f, w);
        assert_at_most(result.estimate / truth_size(&s->known), 1e-6, "%s, w = %s", f, w);
        assert_at_most((double)result.evaluations, 2000, "%s, w = %s", f, w);
        subject_close(s);
    }
}

TEST(a_cancelling_zero_over_zero_in_g_is_in_the_estimate) {
    static const char *const cases[][3] = {{"(exp(x)-1)/x", "0.3803", "3.26e4"},
                                           {"x+(1-cos(x))/x^2", "2.0482", "520"},
                                           {"(sqrt(1+x)-1)/x", "0.4362", "4170"}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *s =
            subject_open((integral_text){"1", cases[k][0], "0", cases[k][1], "0"}, cases[k][2], 18);
        expect_ok_as(TYPED, (integral_text){"1", cases[k][0], "0", cases[k][1], "0"}, cases[k][2],
                     1e-12);
        subject_as_callbacks(s);
        for (int with_slope = 1; with_slope >= 0; with_slope--) {
            const oq_result result = subject_run(s, (oq_options){.rtol = 1e-5});
            assert_int_equal(result.status, OQ_OK);
            assert_at_most(truth_distance(&s->known, complex_of(result.value)), result.estimate,
                           "g = %s", cases[k][0]);
            s->bound.problem.dg = NULL;
        }
        subject_close(s);
    }
}

TEST(any_number_of_factors_on_a_point) {
    expect_ok((integral_text){"exp(x)", "x+x^2", "0", "2", "0 0 0 0", "0:-0.7"}, "1e5", 1e-10);
    expect_ok((integral_text){"1", "x", "0", "1", "0 0 0 0 0 0", "0:-0.5"}, "70", 1e-9);
    expect_ok((integral_text){"cos(x)", "x+x^2", "0", "3", "1 1 1 1 1 1 1 1 1", "1:-0.875"}, "1e6",
              1e-8);
    expect_ok((integral_text){"1", "x", "0", "2", "", "0:20.5"}, "300", 1e-10);
    expect_ok((integral_text){"1", "x", "0", "1", "", "0:-0.999999"}, "1e4", 1e-9);
    expect_ok((integral_text){"1", "x", "0", "1", "", "-1e-40:-0.9"}, "10", 1e-12);
}

TEST(an_undeclared_singularity_converges) {
    expect_ok((integral_text){"log(x)", "x", "0", "1"}, "100", 1e-11);
    expect_ok((integral_text){"x^-0.6", "x", "0", "1"}, "100", 1e-8);
    expect_ok((integral_text){"abs(x-0.3)^-0.4", "x", "0", "1"}, "10", 1e-5);
    expect_ok((integral_text){"sign(x-0.3)+2", "x", "0", "1"}, "1000", 1e-7);
    expect_ok((integral_text){"1", "sqrt(x)", "0", "1"}, "1000", 1e-9);
}

TEST(an_undeclared_power_at_a_limit_or_a_mark_is_found) {
    static const callback_case cases[] = {
        {"1/sqrt(1-x*x)", NULL, 0, 0, 1, "pi/2"},
        {"1/sqrt(1-x*x)", NULL, 0, 1, -1, "-pi"},
        {"1/sqrt(1-x*x)", NULL, 50, -1, 1, "pi*besselj(0,w)", OQ_COS, .rtol = 1e-10},
        {"2*x*(1-x*x)^-0.9", "x^2", 0, 0, 1, "10", .rtol = 1e-9},
        {"1/sqrt(2-x*x)", NULL, 0, 0, M_SQRT2, "pi/2"},
        {"1/(x*sqrt(x*x-1))", NULL, 0, 1, INF, "pi/2"},
        {"abs(x-0.75)^-0.437", NULL, 0, 0, 1, "(0.75^0.563+0.25^0.563)/0.563",
         FACTORS({OQ_POWER, 0.75, 0})},
        {"1/sqrt(cos(x)-cos(0.125))", NULL, 0, 0, 0.125, "sqrt(2)*ellipk(sin(0.0625)^2)",
         .rtol = 1e-9},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
}

TEST(what_only_looks_like_such_a_power_is_not_taken_for_one) {
    static const callback_case cases[] = {
        {"1/sqrt(1+2^-52-x)", NULL, 0, 0, 1, "2*sqrt(1+2^-52)-2^-25"},
        {"1/sqrt(1-x)+(1-x)^-0.499", NULL, 0, 0, 1, "2+1/0.501"},
        {"(x-1)^-0.999*exp(1-x)", NULL, 0, 1, INF, "gamma(0.001)"},
        {"log(1-x)/sqrt(1-x)", NULL, 0, 0, 1, "-4"},
        {"(1+(x>1-2^-36))/sqrt(1-x)", NULL, 0, 0, 1, "2+2^-17"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_honest(&cases[k], "auto");
}

static int nearly_a_power(size_t count, const double *x, oq_complex *out, void *data) {
    const double *parts = data; /* alpha, the second term's size, and its exponent */
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){pow(1 - x[j], parts[0]) + parts[1] * pow(1 - x[j], parts[2]), 0};
    return 0;
}

TEST(the_estimate_covers_a_measured_exponent) {
    rng r = {5};
    for (int k = 0; k < 1000; k++) {
        const double alpha = uniform(&r, -0.97, -0.1);
        double parts[] = {alpha, magnitude(&r, -9, 0), alpha + uniform(&r, -0.02, 0.5)};
        const oq_problem problem = {nearly_a_power, .data = parts, .to = 1};
        const oq_result result = oq_auto(&problem, magnitude(&r, -12, -4), 0);
        const double known = 1 / (1 + alpha) + parts[1] / (1 + parts[2]);
        if (result.status == OQ_OK)
            assert_at_most(fabs(result.value.re - known), result.estimate, "alpha = %.17g", alpha);
    }
}

TEST(a_jump_on_a_mark_is_sampled_from_each_side) {
    const callback_case steps = {"exp(x)*((x>0)+(x>=0.3)+(x<1))",
                                 NULL,
                                 0,
                                 -1,
                                 1,
                                 "3*e-1-exp(0.3)-1/e",
                                 FACTORS({OQ_POWER, 0, 0}, {OQ_POWER, 0.3, 0})};
    assert_solved(&steps, "auto");
    assert_at_most((double)callback_case_run(&steps, "auto").evaluations, 150, "evaluations");
}

static oq_result miss(route way, const char *f, const char *g, const char *w, oq_options options) {
    subject *s = subject_open((integral_text){f, g, "0", "1"}, w, 0);
    if (way == FROM_C)
        subject_as_callbacks(s);
    const oq_result result = subject_run(s, options);
    subject_close(s);
    return result;
}

TEST(f_may_cancel_to_nan_far_down_beside_a_singularity) {
    const oq_result logarithm = miss(FROM_C, "log(exp(x)-1)*exp(x)", "x", "0", (oq_options){0});
    assert_int_equal(logarithm.status, OQ_OK);
    assert_at_most(fabs(logarithm.value.re - (M_E - 1) * (log(M_E - 1) - 1)), logarithm.estimate,
                   "log");
    const oq_result root = miss(FROM_C, "sin(x)/sqrt(cos(x)-cos(1))", "x", "0", (oq_options){0});
    assert_at_most(fabs(root.value.re - 2 * sqrt(1 - cos(1))), fmin(root.estimate, 1e-10), "root");
    const oq_result at_0 = miss(FROM_C, "exp(x)/sqrt(exp(x)-1)", "x", "0", (oq_options){0});
    assert_non_null(strstr(at_0.message, "cancels beside this singularity"));
    assert_at_most(fabs(at_0.value.re - 2 * sqrt(M_E - 1)), fmin(at_0.estimate, 1e-5), "at 0");

    assert_int_equal(miss(FROM_C, "1/(exp(x)-1)", "x", "0", (oq_options){0}).status, OQ_DIVERGENT);
}

TEST(a_miss_says_why) {
    static const char *const poles[] = {"1/x",          "1/x^2",       "1/(x-0.5)",
                                        "1/abs(x-0.5)", "1/(1-x)^1.5", "tan(2*x)"};
    const oq_options loose = {.rtol = 1e-3};
    for (route way = TYPED; way <= FROM_C; way++) {
        for (size_t k = 0; k < COUNT(poles); k++)
            if (miss(way, poles[k], "x", "10", loose).status != OQ_DIVERGENT)
                fail_msg("%s: %s", poles[k], miss(way, poles[k], "x", "10", loose).message);
        assert_int_equal(miss(way, "x-0.5", "x", "0", loose).status, OQ_ROUNDING);
        assert_int_equal(miss(way, "x-0.5", "x", "0", (oq_options){.atol = 1e-14}).status, OQ_OK);
        assert_int_equal(miss(way, "exp(2000*x)", "x", "1", loose).status, OQ_NOT_FINITE);
        assert_int_equal(miss(way, "1e-322", "x", "10", loose).status, OQ_ROUNDING);
        assert_int_equal(miss(way, "0", "x", "1", loose).status, OQ_OK);

        const oq_result starved =
            miss(way, "cos(1e4*x)", "x", "1", (oq_options){.max_evaluations = 2000});
        assert_int_equal(starved.status, OQ_BUDGET);
        assert_true(starved.evaluations <= 2000 && isfinite(starved.value.re));
    }
    /* From C, the few halvings down to an ulp of 0.3 do not show the trend for sure. */
    assert_int_equal(miss(TYPED, "1/abs(x-0.3)", "x", "10", loose).status, OQ_DIVERGENT);
    assert_int_equal(miss(TYPED, "1/(x-0.3)", "x", "10", loose).status, OQ_DIVERGENT);
    assert_int_equal(miss(FROM_C, "1/(x-0.3)", "x", "10", loose).status, OQ_UNRESOLVED);
    assert_int_not_equal(miss(FROM_C, "1/abs(x-0.3)", "x", "10", loose).status, OQ_OK);
    assert_int_equal(miss(FROM_C, "1", "x+cos(x)", "1e12", (oq_options){0}).status, OQ_ROUNDING);
}

TEST(a_message_names_one_cause) {
    const struct {
        route way;
        const char *f, *g, *w;
        double rtol;
        const char *cause;
    } cases[] = {
        {TYPED, "x-0.5", "x", "0", 1e-10, "is 0 to within"},
        {TYPED, "sin(x)^2+cos(x)^2-1", "x", "1", 1e-10, "is 0 to within"},
        {TYPED, "x-0.5+1e-9", "x", "0", 1e-10, "far smaller than its integrand"},
        {TYPED, "exp(x)", "x", "0", 1e-17, "level of rounding"},
        {TYPED, "exp(-800-x)", "x", "1", 1e-10, "too small for a double"},
        {TYPED, "1", "exp(x)", "1e24", 1e-10, "phase w g cannot be held"},
        {FROM_C, "1", "exp(x)", "1e12", 1e-10, "doubles round the phase"},
        {TYPED, "abs(x-1/3)^-0.99", "x", "0", 1e-10, "singular or too steep"},
        {TYPED, "cos(1e9*x)", "x", "0", 1e-10, "put an oscillation of f"},
        {TYPED, "sin(1/x)/x", "x", "0", 1e-10, "oscillates without end"},
        {TYPED, "log(exp(i*pi)*(1+x))", "x", "0", 1e-10, "cancels"},
        {TYPED, "exp(log(1+i*x))/x", "x", "1", 1e-10, "the integral diverges"},
        {TYPED, "1", "sqrt((x-0.33)^2-1e-8)", "1", 1e-10, "not real"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        const oq_result result = miss(cases[k].way, cases[k].f, cases[k].g, cases[k].w,
                                      (oq_options){.rtol = cases[k].rtol});
        assert_contains(result.message, cases[k].cause);
    }
}

TEST(a_wrong_derivative_does_not_give_a_wrong_value) {
    subject *s = subject_open((integral_text){"1", "x+x^2", "0", "1", "0"}, "500", 18);
    subject_as_callbacks(s);
    s->bound.problem.dg = s->bound.problem.g;
    assert_at_most(subject_relative_error(s, subject_run(s, (oq_options){0})), 1e-10, "dg = g");
    subject_close(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_known_case_is_within_its_allowance),
        cmocka_unit_test(the_model_integral_takes_at_most_50_evaluations_at_any_frequency),
        cmocka_unit_test(cost_is_flat_in_w_or_logarithmic_with_a_stationary_point),
        cmocka_unit_test(what_a_sampling_could_miss_is_found),
        cmocka_unit_test(a_polynomial_that_aliases_to_a_lower_one_is_caught_off_the_grid),
        cmocka_unit_test(every_scale_of_a_huge_interval_is_searched),
        cmocka_unit_test(noise_in_a_callback_ends_the_search_soon_and_is_in_the_estimate),
        cmocka_unit_test(mass_is_found_where_f_is_zero_at_every_first_sample),
        cmocka_unit_test(enclosures_show_what_no_sampling_would),
        cmocka_unit_test(noise_from_cancellation_does_not_use_up_the_budget),
        cmocka_unit_test(far_from_the_origin_only_real_rounding_counts),
        cmocka_unit_test(a_cancelling_zero_over_zero_is_exact_when_typed_and_honest_from_c),
        cmocka_unit_test(a_cancelling_zero_over_zero_in_g_is_in_the_estimate),
        cmocka_unit_test(any_number_of_factors_on_a_point),
        cmocka_unit_test(an_undeclared_singularity_converges),
        cmocka_unit_test(an_undeclared_power_at_a_limit_or_a_mark_is_found),
        cmocka_unit_test(what_only_looks_like_such_a_power_is_not_taken_for_one),
        cmocka_unit_test(the_estimate_covers_a_measured_exponent),
        cmocka_unit_test(a_jump_on_a_mark_is_sampled_from_each_side),
        cmocka_unit_test(f_may_cancel_to_nan_far_down_beside_a_singularity),
        cmocka_unit_test(a_miss_says_why),
        cmocka_unit_test(a_message_names_one_cause),
        cmocka_unit_test(a_wrong_derivative_does_not_give_a_wrong_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
