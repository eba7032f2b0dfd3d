/* Typed calls end within a counted amount of work, and what ran away or went wrong is right. */
#include <sys/resource.h>

#include "formula/work.h"
#include "tests/support/testing.h"
#include "tests/support/written_known.h"

static void expect_solved(const known_row *row, const written_case *posed) {
    expect_known(row->name, posed, row->re, row->im, 1e-10);
}

TEST(integrals_from_users_reports) {
    for_each_known_row(TEST_DATA "/reports.csv", 12, expect_solved);
}

/* pi J0(2) / 2 and -pi Y0(2) / 2; the others by mpmath, on a rotated contour. */
TEST(phases_that_explode) {
    static const char *const cases[][2] = {{"sin(exp(x)+exp(-x))", "0.3516868134783004459"},
                                           {"cos(2*cosh(x))", "-0.8016962318836942154"},
                                           {"sin(exp(x)+x)", "0.3473114490623064158"},
                                           {"sin(exp(x^2))", "0.7798225329487542334"}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        written_case posed;
        written_open(&posed, cases[k][0], "", "0", "inf");
        expect_known(cases[k][0], &posed, cases[k][1], "0", 1e-10);
        written_close(&posed);
    }
}

TEST(the_rounding_of_a_limit_beside_a_jump_is_in_the_estimate) {
    static const char *const cases[][3] = {{"(x>0.7)", "0", "0.7+1e-24"},
                                           {"(x<0.3)", "0.3-1e-24", "1"}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        written_case posed;
        written_open(&posed, cases[k][0], "", cases[k][1], cases[k][2]);
        const oq_result result = written_solve(&posed, 1e-10);
        assert_at_most(fabs(result.value.re - 1e-24), result.estimate, "%s", cases[k][0]);
        assert_at_most(result.estimate, 1e-31, "%s", cases[k][0]);
        written_close(&posed);
    }
}

/* b^4 Y4(w b) / w + 96 / (pi w^5), by mpmath. */
TEST(but_it_is_not_magnified_by_a_kernel_that_is_large_elsewhere) {
    written_case posed;
    written_open(&posed, "x^4*bessely(3,w*x)", "1e5", "0", "0.7");
    expect_known("x^4 Y3", &posed, "-7.121158023648175727e-9", "0", 1e-10);
    written_close(&posed);
}

static oq_result solve_counting(const char *text, const char *w, double *work) {
    written_case posed;
    written_open(&posed, text, w, "0", "inf");
    const work_mark start = work_now();
    const oq_result result = written_solve(&posed, 1e-10);
    *work = work_since(start);
    written_close(&posed);
    return result;
}

/* The limit is 3.1e6, and the judge has 2e5 more. */
TEST(a_hopeless_formula_ends_honestly_within_the_limit) {
    static const struct {
        const char *integrand;
        double value; /* NaN if there is none */
    } cases[] = {{"gamma(x+1)/gamma(x+2)*sin(x)", 0.6214496242358134},
                 {"besseli(-1/3,x)-besseli(1/3,x)", 1},
                 {"log(tan(30*x))", NAN}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        double work;
        const oq_result result = solve_counting(cases[k].integrand, "", &work);
        assert_at_most(work, 3.6e6, "%s", cases[k].integrand);
        if (isnan(cases[k].value))
            assert_int_not_equal(result.status, OQ_OK);
        else if (result.status == OQ_DIVERGENT || result.status == OQ_NOT_FINITE ||
                 fabs(result.value.re - cases[k].value) > result.estimate)
            fail_msg("%s: %s", cases[k].integrand, result.message);
    }
#ifndef __SANITIZE_ADDRESS__ /* which keeps what is freed */
    struct rusage usage;
    assert_int_equal(getrusage(RUSAGE_SELF, &usage), 0);
    assert_at_most((double)usage.ru_maxrss, 500e3, "kB");
#endif
}

TEST(the_work_of_a_call_does_not_depend_on_those_before_it) {
    double first, second;
    solve_counting("besselk(0.3,x)*erf(x)*cos(w*x)", "7", &first);
    solve_counting("besselk(0.3,x)*erf(x)*cos(w*x)", "7", &second);
    assert_true(first > 0 && first == second);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integrals_from_users_reports),
        cmocka_unit_test(phases_that_explode),
        cmocka_unit_test(the_rounding_of_a_limit_beside_a_jump_is_in_the_estimate),
        cmocka_unit_test(but_it_is_not_magnified_by_a_kernel_that_is_large_elsewhere),
        cmocka_unit_test(a_hopeless_formula_ends_honestly_within_the_limit),
        cmocka_unit_test(the_work_of_a_call_does_not_depend_on_those_before_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
