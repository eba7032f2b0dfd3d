/* Typed integrals with infinite limits, Bessel kernels and principal values. */
#include "tests/support/testing.h"
#include "tests/support/written_known.h"

TEST(the_wider_cases_are_solved_and_confirmed_to_22_digits) {
    expect_written_cases(TEST_DATA "/wider.csv", 50);
}

/* Closed forms, evaluated by mpmath. */
TEST(parts_that_cancel_slow_phases_and_awkward_poles) {
    static const struct {
        const char *integrand, *from, *to, *value;
        bool principal_value;
    } cases[] = {
        {"log(1+1/x^2)*cos(3*x)", "0", "inf", "0.9950606551205130325"},
        {"cos(log(x))/(x*log(x))", "2", "inf", "-0.09296851505679841161"},
        {"cos(log(x))/x", "2", "inf", ""},
        {"1/(x^1.01*log(x))", "2", "inf", "4.401386920625825206"},
        {"1/(x*log(x))", "2", "inf", ""},
        {"exp(-1e18*x^2)*cos(1e18*x^2)", "0", "inf", "6.884981659265767193e-10"},
        {"besselj(-3,3*x)*exp(-x)", "0", "inf", "-0.1184051575362231137"},
        {"besselj(0,2*x)*cos(2*x)", "0", "inf", ""},
        {"sqrt(x)*besselj(0,2*x)", "0", "inf", ""},
        {"bessely(1,10*x)", "0", "1", ""},
        {"besselj(0,2*x)*sin(3*x)", "0", "inf", "0.4472135954999579393"},
        {"tan(x)", "0", "3", "0.01005791507369289305", true},
        {"1/cos(x)+exp(-1e6*(x-1.7)^2)", "0", "3", "0.1438406122403019902", true},
        {"exp(x)/(x-1+1e-14)", "0", "1", "-85.4616708194017048", true},
        {"1/log(x)", "0", "2", "1.045163780117492785", true},
        {"cos(1e7*x)/((x-0.5)^2-1e-14)", "-inf", "inf", "5692240.564293062266", true},
        {"1/x^3", "-1", "2", "0.375", true},
        {"1/abs(x)", "-1", "2", "", true},
        {"1/x", "0", "1", "", true},
        {"cos(10*x)/(x-1)", "-inf", "inf", ""},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        written_case posed;
        written_open_principal(&posed, cases[k].integrand, "", cases[k].from, cases[k].to,
                               cases[k].principal_value);
        expect_known(cases[k].integrand, &posed, cases[k].value, "0", 1e-10);
        written_close(&posed);
    }
}

TEST(an_integral_that_winds_into_a_point_is_not_called_divergent) {
    written_case posed;
    written_open(&posed, "cos(log(x))/(x*log(x))", "", "0", "0.5");
    assert_int_not_equal(written_solve(&posed, 1e-10).status, OQ_DIVERGENT);
    written_close(&posed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_wider_cases_are_solved_and_confirmed_to_22_digits),
        cmocka_unit_test(parts_that_cancel_slow_phases_and_awkward_poles),
        cmocka_unit_test(an_integral_that_winds_into_a_point_is_not_called_divergent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
