/* Numerical steepest descent, and the samples off the real axis that it stands on. */
#include "formula/continuation.h"
#include "methods/numerics/half_line_rule.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

static const char method[] = "steepest-descent";

static oq_result descend(const subject *opened, size_t n) {
    return subject_run(opened, (oq_options){method, n});
}

/* The integral of q^(alpha + k) exp(-q^r) is Gamma(s) / r, with s = (alpha + k + 1) / r. A
 * logarithm differentiates that by alpha, here by a central difference. */
TEST(the_rules_have_their_moments) {
    static const double alphas[] = {-0.999, -0.5, 0, 0.3, 20};
    static const size_t sizes[] = {1, 2, 5, 16, 64};
    for (size_t c = 0; c < 2 * COUNT(alphas) * COUNT(sizes); c++) {
        oq_half_line_rule rule = {sizes[c / 2 % COUNT(sizes)], 1 + c % 2, 1,
                                  alphas[c / 2 / COUNT(sizes)]};
        assert_true(oq_half_line_rule_make(&rule));
        for (size_t k = 0; k < 2 * rule.n; k++) {
            long double sum = 0, log_sum = 0;
            for (size_t j = 0; j < rule.n; j++) {
                sum += rule.weight[0][j] * powl(rule.node[j], (long double)k);
                log_sum += rule.weight[1][j] * powl(rule.node[j], (long double)k);
            }
            const long double r = (long double)rule.r,
                              s = ((long double)rule.alpha + (long double)k + 1) / r, h = 1e-6L * s;
            const long double moment = tgammal(s) / r,
                              psi = (lgammal(s + h) - lgammal(s - h)) / (2 * h * r);
            assert_at_most((double)fabsl(sum / moment - 1), 3e-13, "n %zu, r %zu, alpha %g, k %zu",
                           rule.n, rule.r, rule.alpha, k);
            if (k < rule.n && k < 8)
                assert_at_most((double)(fabsl(log_sum / moment - psi) / (1 + fabsl(psi))), 1e-10,
                               "log: n %zu, r %zu, alpha %g, k %zu", rule.n, rule.r, rule.alpha, k);
        }
    }
}

TEST(a_formula_has_taylor_coefficients_and_bounds_off_the_axis) {
    formula_error error;
    formula *f = formula_parse("exp(x)/(1+x^2)", &error), *kink = formula_parse("abs(x)", &error);
    const double complex z = CMPLX(0.5, 2), value = cexp(z) / (1 + z * z);
    double complex series[2];
    formula_taylor(f, 1, &z, 2, series);
    assert_at_most(cabs(series[0] / value - 1), 1e-15, "the value");
    assert_at_most(cabs(series[1] / (value * (1 - 2 * z / (1 + z * z))) - 1), 1e-15, "the slope");
    const double bound = formula_bound(f, CMPLX(0.25, 0), CMPLX(1, 9));
    assert_true(bound >= cabs(cexp(CMPLX(0.25, 1)) / CMPLX(0.0625, 0.5)) && bound < INFINITY);
    assert_true(formula_bound(f, CMPLX(-1, 0), CMPLX(1, 1.1)) == INFINITY);
    assert_true(formula_has_continuation(f) && !formula_has_continuation(kink));
    formula *faint = formula_parse("exp(-x)/(x+5*i)", &error);
    assert_true(formula_is_real_at(f, 2000) && !formula_is_real_at(faint, 2000));
    formula_free(faint);
    formula_free(f);
    formula_free(kink);
}

TEST(it_is_accurate_from_a_few_points) {
    static const struct {
        integral_text text;
        const char *w;
        size_t n;
    } cases[] = {
        {{"1/(2+x)", "x+x^2/4", "0", "1", .power = "0:-0.5"}, "1000", 4},
        {{"1/(2+x)", "x+x^2/4", "0", "1", .power = "0:-0.5"}, "1000", 16},
        {{"exp(i*x)", "-x-x^3", "1", "-1", "1 1", "-1:0.3"}, "-800", 8},
        {{"exp(x)", "(x-0.5)^2", "0", "1"}, "1e4", 4},
        {{"1+x", "cos(x)", "0", "pi", "0", "0:-0.25"}, "2000", 12},
        {{"cos(x)", "x+x^10", "0", "1", "-2"}, "300", 8},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *opened = subject_open(cases[k].text, cases[k].w, 20);
        const oq_result result = descend(opened, cases[k].n);
        assert_at_most(subject_relative_error(opened, result), 1e-11, "case %zu: %s", k,
                       result.message);
        assert_in_range(result.evaluations, 1, 64);
        subject_close(opened);
    }
}

TEST(it_refuses_what_it_cannot_do) {
    static const struct {
        integral_text text;
        const char *w, *reason;
    } cases[] = {
        {{"1/(x^2+1e-4)", "x", "-1", "1"}, "1000", "singular between its paths"},
        {{"exp(x)+1e-6/(x-0.3-0.02*i)^2", "x", "0", "1"}, "500", "singular between its paths"},
        {{"log(exp(9*i*x))", "x", "0", "1"}, "500", "cannot be shown to be analytic"},
        {{"1", "x+x^3", "-1", "2"}, "10", "complex"},
        {{"1", "(x-0.3)^3", "0", "1"}, "1000", "stationary point"},
        {{"1", "(x-0.3)^4", "0", "1"}, "1000", "only simple stationary points"},
        {{"cos(60*x)", "x", "0", "1"}, "50", "may grow"},
        {{"abs(x-0.3)", "x", "0", "1"}, "100", "needs an analytic f and g"},
        {{"exp(-x^2)", "x", "-10", "10"}, "5", "large"},
        {{"1+exp(-100*x^2)", "x", "-1", "1"}, "60", "large"},
        {{"x^30", "x", "0", "1"}, "3", "w is too low"},
        {{"x^2", "x", "0", "1"}, "1e-5", "w is too low"},
        {{"exp(-x)", "x", "0", "1000"}, "0.01", "w is too low"},
        {{"1", "x", "0", "1", "-1e-6"}, "1000", "w is too low"},
        {{"1", "(x+1e-4)^2", "0", "1"}, "1000", "w is too low"},
        {{"1", "x", "0", "1"}, "0", "w is 0"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *opened = subject_open(cases[k].text, cases[k].w, 0);
        const oq_result result = descend(opened, 0);
        assert_contains(result.message, cases[k].reason);
        assert_int_equal(result.status, OQ_UNSUPPORTED);
        subject_close(opened);
    }
}

/* A missed pole or saddle would make it converge to a wrong value. */
TEST(on_random_integrals_it_converges_to_the_truth_if_at_all) {
    const char *asked = getenv("DESCENT_CASES");
    const size_t count = asked ? strtoul(asked, NULL, 10) : 40;
    size_t settled = 0;
    for (size_t seed = 0; seed < count; seed++) {
        rng r = {seed};
        char f[160], g[120], power[40], w[20];
        double c[8];
        for (size_t k = 0; k < COUNT(c); k++)
            c[k] = uniform(&r, -1, 1);
        snprintf(f, sizeof f, "exp(%.2f*x)+%.1e/(x-(%.2f)-(%.3f)*i)", c[0], magnitude(&r, -8, 0),
                 1.5 * c[1], c[2]);
        if (seed % 2) /* a bump, which is entire but huge off the axis */
            snprintf(f, sizeof f, "%d+exp(-%.0f*(x-(%.2f))^2)*x^%d", (int)pick(&r, 2),
                     magnitude(&r, 0, 3), c[1], (int)pick(&r, 9));
        snprintf(g, sizeof g, "(%.2f)*x+(%.2f)*x^2+(%.2f)*x^3+(%.2f)*sin(3*x)", 2 * c[3], c[4],
                 c[5], c[6] * c[6] * c[6]);
        snprintf(power, sizeof power, "%d:%.2f", (int)pick(&r, 3) - 1, 0.9 * c[7]);
        snprintf(w, sizeof w, "%.0f", magnitude(&r, 1, 4));
        subject *opened =
            subject_open((integral_text){f, g, "-1", "1", pick(&r, 3) ? "" : "1", power}, w, 0);
        const oq_result coarse = descend(opened, 16), fine = descend(opened, 24);
        const double complex value = complex_of(fine.value);
        if (cabs(value - complex_of(coarse.value)) <= 1e-11 * cabs(value)) {
            const oq_result other = subject_run(opened, (oq_options){.rtol = 1e-11});
            assert_at_most(cabs(value - complex_of(other.value)),
                           1e-10 * cabs(value) + other.estimate, "%s, %s, %s, w = %s", f, g, power,
                           w);
            settled++;
        }
        subject_close(opened);
    }
    print_message("%zu of %zu settled\n", settled, count);
    assert_true(settled >= count / 4);
}

/* e^((1 + i) z), as a C program would give it. */
static int taylor_exp(size_t count, const oq_complex *z, size_t terms, oq_complex *out,
                      void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++) {
        double complex coefficient = cexp((1 + I) * complex_of(z[j]));
        for (size_t k = 0; k < terms; k++) {
            out[j * terms + k] = (oq_complex){creal(coefficient), cimag(coefficient)};
            coefficient *= (1 + I) / (double)(k + 1);
        }
    }
    return 0;
}

static int never_called(size_t count, const double *x, oq_complex *out, void *data) {
    (void)count, (void)x, (void)out, (void)data;
    return 1;
}

TEST(a_cosine_does_not_take_a_complex_f_for_real) {
    const oq_analytic analytic = {taylor_exp};
    const oq_problem problem = {never_called, .w = 100, .to = 1, .kernel = OQ_COS,
                                .analytic = &analytic};
    oq_result result;
    assert_int_equal(oq_integrate(&problem, &(const oq_options){method, 16}, &result), OQ_OK);
    const double complex up = CMPLX(1, 101), down = CMPLX(1, -99);
    const double complex exact = ((cexp(up) - 1) / up + (cexp(down) - 1) / down) / 2;
    assert_at_most(cabs(complex_of(result.value) / exact - 1), 1e-14, "the cosine");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rules_have_their_moments),
        cmocka_unit_test(a_formula_has_taylor_coefficients_and_bounds_off_the_axis),
        cmocka_unit_test(it_is_accurate_from_a_few_points),
        cmocka_unit_test(it_refuses_what_it_cannot_do),
        cmocka_unit_test(on_random_integrals_it_converges_to_the_truth_if_at_all),
        cmocka_unit_test(a_cosine_does_not_take_a_complex_f_for_real),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
