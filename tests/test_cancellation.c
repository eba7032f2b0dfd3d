/* Callbacks that cancel, overflow or level off where the integral still has mass. */
#include "tests/support/callback_case.h"
#include "tests/support/testing.h"

/* A difference in u, which is the sum over k >= first of sign^(k - first) u^(stride k + shift) /
 * (weight k + shift)!. */
typedef struct {
    const char *text;
    int first, stride, weight, shift, sign;
} difference;

static const difference differences[] = {
    {"1-cos(u)", 1, 2, 2, 0, -1},    {"1-exp(-u)", 1, 1, 1, 0, -1},
    {"u-sin(u)", 1, 2, 2, 1, -1},    {"exp(u)-1-u", 2, 1, 1, 0, 1},
    {"1-exp(-u^3)", 1, 3, 1, 0, -1}, {"cos(u)-1+u^2/2", 2, 2, 2, 0, -1},
};

static int order_of(const difference *self) {
    return self->stride * self->first + self->shift;
}

/* Of the difference times u^(alpha - order), from 0 to b. */
static double integral_to(const difference *self, double alpha, double b) {
    double sum = 0;
    for (int k = 20; k >= 0; k--) {
        const double power = self->stride * k + alpha + 1;
        sum += pow(self->sign, k) * pow(b, power) / power /
               tgamma(self->weight * (k + self->first) + self->shift + 1);
    }
    return sum;
}

static void expect_honest(const difference *self, double alpha, const char *u, const char *rest,
                          callback_case posed, double known) {
    char f[200] = "", value[40];
    for (const char *c = self->text; *c; c++)
        snprintf(f + strlen(f), sizeof f - strlen(f), "%s%.*s", c == self->text ? "(" : "",
                 *c == 'u' ? (int)strlen(u) : 1, *c == 'u' ? u : c);
    snprintf(f + strlen(f), sizeof f - strlen(f), ")*%s^(%.17g)%s", u, alpha - order_of(self),
             rest);
    snprintf(value, sizeof value, "%.17g", known);
    posed.f = f;
    posed.value = alpha > -1 ? value : NULL;
    for (int digits = 2; digits <= 8; digits += 3) {
        posed.rtol = pow(10, -digits);
        const oq_result result = callback_case_run(&posed, "auto");
        assert_honest_result(&posed, result);
        if (!posed.value && result.estimate < fabs(result.value.re))
            fail_msg("%s diverges, but claims digits: the estimate is %g", f, result.estimate);
    }
}

TEST(the_mass_that_a_difference_loses_is_in_the_estimate) {
    static const double alphas[] = {-1, -0.97, -0.9, -2.0 / 3, -0.5, -0.1, 0.5};
    const callback_case unit = {.to = 1}, across = {.from = -0.25, .to = 1},
                        tail = {.from = 1, .to = INF};
    for (const difference *one = differences; one < differences + COUNT(differences); one++) {
        for (const double *alpha = alphas; alpha < alphas + COUNT(alphas); alpha++) {
            const double known = integral_to(one, *alpha, 1);
            expect_honest(one, *alpha, "x", "", unit, known);
            expect_honest(one, *alpha, "x", "+exp(x)", unit, known + M_E - 1);
            expect_honest(one, *alpha, "abs(x)", "", across,
                          known + integral_to(one, *alpha, 0.25));
            expect_honest(one, *alpha, "(1/x)", "/x^2", tail, known);
            if (*alpha < 0)
                expect_honest(one, *alpha, "(1/x)", "/x^2+1/x^2", tail, known + 1);
        }
    }
}

TEST(a_zero_that_follows_noise_is_no_zero) {
    static const callback_case cases[] = {
        {"x^(-8/3)*(1-j0(x))", NULL, 0, 0, 1, "0.74340266898540594", .rtol = 1e-3},
        {"2*x*(1-exp(-x^-3))", NULL, 0, 0, INF, "gamma(1/3)", .rtol = 1e-6},
        {"x*x/x/x/x/(log(x)^2+pi^2)/(1+x)", NULL, 0, 0, INF, "1/2", .rtol = 1e-4},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        const oq_result result = callback_case_run(&cases[k], "auto");
        assert_honest_result(&cases[k], result);
        assert_at_most(result.estimate, 1, "%s: %s", cases[k].f, result.message);
        assert_honestly_planned(&cases[k], 0);
    }
}

TEST(a_zero_that_is_meant_costs_no_accuracy) {
    static const callback_case cases[] = {
        {"(x>2^-24)/sqrt(x)", NULL, 0, 0, 1, "2-2^-11"},
        {"((x<3)+(x<5)+(x<7))*x", NULL, 0, 0, INF, "83/2"},
        {"x^2*sin(1/x)", NULL, 0, 0, 1, "0.28652953559616739", .rtol = 1e-9},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
}

TEST(a_tail_without_an_integral_gets_no_value) {
    static const callback_case cases[] = {
        {"x*x*(1-exp(-x^-3))", NULL, 0, 0, INF},
        {"exp(-x)+1e-6", NULL, 1, 0, INF, .kernel = OQ_COS, .rtol = 1e-3},
        {"exp(-x)+1e-9/(1+x)", NULL, 0, 0, INF, .rtol = 1e-3},
        {"1/(1+x^2)+1e-10", NULL, 30, 0, INF, .rtol = 1e-3},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_true(isnan(callback_case_run(&cases[k], "auto").value.re));
}

TEST(a_wide_tail_or_one_that_cancels_does_not_diverge) {
    static const callback_case wide[] = {
        {"(x/1e36)^-0.25*exp(-x/1e36)", NULL, 0, 0, INF, "gamma(3/4)*1e36"},
        {"exp(-(x/1e60)^8)", NULL, 0, 0, INF, "gamma(9/8)*1e60"},
        {"(x/1e45)^10*exp(-x/1e45)", NULL, 0, 0, INF, "3628800e45"},
    };
    static const callback_case hard[] = {
        {"x*log(1+1/x)-1+1/(2*x)", NULL, 0, 1, INF, "1/4"},
        {"sqrt(x^2+1)-x-1/(2*x)", NULL, 0, 1, INF, "(3/2+log(2)-sqrt(2)-asinh(1))/2"},
        {"1/(1+(x/1e70)^6)", NULL, 0, 0, INF, "pi/3*1e70"},
        {"1/(1+(x/1e100)^2)", NULL, 0, 0, INF, "pi/2*1e100"},
        {"(x<1e50)", NULL, 0, 0, INF, "1e50"},
    };
    for (size_t k = 0; k < COUNT(wide); k++)
        assert_solved(&wide[k], "auto");
    for (size_t k = 0; k < COUNT(hard); k++)
        assert_honest(&hard[k], "auto");
}

TEST(a_plan_closes_a_tail_that_has_cancelled_to_nothing) {
    assert_planned(&(const callback_case){"1-tanh(x)^2", NULL, 2, 0, INF, "pi*w/2/sinh(pi*w/2)",
                                          OQ_COS, .rtol = 1e-10},
                   0.5);
}

TEST(noise_is_not_blamed_on_a_small_integral) {
    const callback_case positive = {
        "(sin(x)-x*cos(x))^2/x^6", NULL, 0, 0, INF, "pi/15", .rtol = 1e-10};
    const oq_result result = callback_case_run(&positive, "auto");
    assert_honest_result(&positive, result);
    assert_contains(result.message, "noisy");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mass_that_a_difference_loses_is_in_the_estimate),
        cmocka_unit_test(a_zero_that_follows_noise_is_no_zero),
        cmocka_unit_test(a_zero_that_is_meant_costs_no_accuracy),
        cmocka_unit_test(a_tail_without_an_integral_gets_no_value),
        cmocka_unit_test(a_wide_tail_or_one_that_cancels_does_not_diverge),
        cmocka_unit_test(a_plan_closes_a_tail_that_has_cancelled_to_nothing),
        cmocka_unit_test(noise_is_not_blamed_on_a_small_integral),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
