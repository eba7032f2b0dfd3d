/* The judge of ends alone: its verdicts, and its bound of the mass. */
#include "problem/ends/existence.h"
#include "tests/support/testing.h"

/* At the lower limit 0, or at the upper limit infinity. */
static term_end *judged(integral *typed, const char *f, double at) {
    formula_error error;
    assert_true(integral_parse(typed, &(const integral_text){f, "x", "0", "1"}, &error));
    arf_t x;
    arf_init(x);
    arf_set_d(x, at);
    term_end *end = term_end_create(typed, x, at > 0 ? -1 : 1, false);
    arf_clear(x);
    return end;
}

TEST(verdicts_on_both_sides_of_each_border) {
    static const struct {
        const char *f;
        double at;
        end_verdict verdict;
    } cases[] = {
        {"x^(-1+1e-30)", 0, END_ABSOLUTE},
        {"x^(-1-1e-30)*log(x)^-50", 0, END_DIVERGES},
        {"1/(x*log(x)^1.001)", INFINITY, END_ABSOLUTE},
        {"1/(x*log(x))", INFINITY, END_DIVERGES},
        {"1/(x*log(x)*log(log(x))^2)", INFINITY, END_ABSOLUTE},
        {"1/(x*log(x)*log(log(x)))", INFINITY, END_DIVERGES},
        {"exp(-sqrt(log(x)))/x", INFINITY, END_ABSOLUTE},
        {"exp(-1/x)/x^100", 0, END_ABSOLUTE},
        {"(sin(x)-x+x^3/6)/x^5.5", 0, END_ABSOLUTE},
        {"(sin(x)-x+x^3/6)/x^6", 0, END_DIVERGES},
        {"sqrt(x^2+1)-x-1/(2*x)", INFINITY, END_ABSOLUTE},
        {"exp(x^2)*erfc(x)", INFINITY, END_DIVERGES},
        {"exp(x^2)*erfc(x)-1/(sqrt(pi)*x)", INFINITY, END_ABSOLUTE},
        {"gamma(x+1/2)/gamma(x+3/2)", INFINITY, END_DIVERGES},
        {"gamma(x+1/2)/gamma(x+1.6)", INFINITY, END_ABSOLUTE},
        {"besseli(0,x)*besselk(0,x)", INFINITY, END_DIVERGES},
        {"besseli(0,x)*besselk(0,x)-1/(2*x)", INFINITY, END_ABSOLUTE},
        {"besselj(0,x)^2", INFINITY, END_DIVERGES},
        {"besselj(0,x)*bessely(0,x)", INFINITY, END_OSCILLATES},
        {"besselk(1,x)", 0, END_DIVERGES},
        {"besselk(1,x)-1/x", 0, END_ABSOLUTE},
        {"sin(x)/log(x)^0.03", INFINITY, END_OSCILLATES},
        {"sin(x)^2/x", INFINITY, END_DIVERGES},
        {"x^0.9*cos(x^2)", INFINITY, END_OSCILLATES},
        {"x*cos(x^2)", INFINITY, END_DIVERGES},
        {"sin(x)/(sqrt(x)+sin(x))", INFINITY, END_DIVERGES},
        {"sin(1/x)/x^1.9", 0, END_OSCILLATES},
        {"sin(1/x)/x^2", 0, END_DIVERGES},
        {"abs(sin(x))/x^2", INFINITY, END_ABSOLUTE},
        {"abs(sin(x))/x", INFINITY, END_UNDECIDED},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        integral typed;
        term_end *end = judged(&typed, cases[k].f, cases[k].at);
        if (end->own.verdict != cases[k].verdict)
            fail_msg("%s has the verdict %d", cases[k].f, end->own.verdict);
        term_end_free(end);
        integral_clear(&typed);
    }
}

/* Each f is the derivative of a monotone function, whose value at t is the mass. */
TEST(the_bound_of_the_mass_holds_and_is_of_use) {
    const double t = 0x1p-30, x = 512;
    const struct {
        const char *f;
        double at, t, mass;
    } cases[] = {
        {"1/sqrt(x)", 0, t, 2 * sqrt(t)},
        {"1/(x*log(x)^2)", 0, t, -1 / log(t)},
        {"1/(x*log(x)^1.01)", INFINITY, t, 100 * pow(-log(t), -0.01)},
        {"exp(-1/x)/x^2", 0, 1 / x, exp(-x)},
        {"1/(1+x^2)", INFINITY, t, atan(t)},
        {"exp(x)/(exp(x)-1)^2", INFINITY, 1 / x, 1 / expm1(x)},
        {"1-x/sqrt(x^2+1)", INFINITY, t, t / (sqrt(t * t + 1) + 1)},
        {"besselk(1,x)", INFINITY, 1 / x, sqrt(M_PI_2 / x) * exp(-x) * (1 - 1 / (8 * x))},
        {"gamma(x+1)/gamma(x+3)", INFINITY, t, log1p(t / (1 + t))},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        integral typed;
        term_end *end = judged(&typed, cases[k].f, cases[k].at);
        const double bound = exp2(judge_mass(&end->own, log2(cases[k].t)));
        assert_at_most(cases[k].mass, bound, "%s", cases[k].f);
        assert_at_most(bound, 1e5 * cases[k].mass, "%s", cases[k].f);
        term_end_free(end);
        integral_clear(&typed);
    }
}

/* With the phase x, the first has no integral at w = 1. The second has one at every w but 0. */
TEST(an_amplitude_that_may_keep_pace_with_the_phase_is_undecided) {
    static const char *const amplitudes[] = {"sin(x)/x", "sin(log(x))/x"};
    arf_t end;
    arf_init(end);
    arf_pos_inf(end);
    for (size_t k = 0; k < COUNT(amplitudes); k++) {
        integral typed;
        formula_error error;
        assert_true(
            integral_parse(&typed, &(const integral_text){amplitudes[k], "x", "0", "1"}, &error));
        term_end *judged_end = term_end_create(&typed, end, -1, true);
        assert_int_equal(judged_end->own.verdict, k == 0 ? END_UNDECIDED : END_OSCILLATES);
        term_end_free(judged_end);
        integral_clear(&typed);
    }
    arf_clear(end);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verdicts_on_both_sides_of_each_border),
        cmocka_unit_test(the_bound_of_the_mass_holds_and_is_of_use),
        cmocka_unit_test(an_amplitude_that_may_keep_pace_with_the_phase_is_undecided),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
