/* Typed integrals whose difficulty lies at an end, and the judge that expands them there. */
#include "tests/support/testing.h"
#include "tests/support/written_known.h"

/* A row whose need is `honest` may miss, within its estimate. One without a value must diverge. */
static void expect_need(const known_row *row, const written_case *posed) {
    if (strcmp(row->need, "ok") == 0 || !*row->re) {
        expect_known(row->name, posed, row->re, row->im, 1e-10);
        return;
    }
    const oq_result result = written_solve(posed, 1e-10);
    const double complex known = CMPLX(strtod(row->re, NULL), strtod(row->im, NULL));
    if (result.status == OQ_DIVERGENT ||
        (isnan(result.value.re) && result.status != OQ_UNRESOLVED) ||
        cabs(complex_of(result.value) - known) > result.estimate + 2e-16 * cabs(known))
        fail_msg("%s: %s", row->name, result.message);
}

TEST(every_kind_of_end) {
    for_each_known_row(TEST_DATA "/ends.csv", 40, expect_need);
}

/* Closed forms of the standard tables, evaluated by mpmath; a few are its own quadratures. */
TEST(entries_of_the_tables) {
    for_each_known_row(TEST_DATA "/tables.csv", 107, expect_need);
}

TEST(a_miss_names_its_true_cause) {
    static const struct {
        const char *integrand, *from, *to;
        const char *cause;
        oq_status status;
        bool principal_value;
    } cases[] = {
        {"x^(-0.9)+1e-50/x", "0", "1", "the term 1e-50 t^-1", OQ_DIVERGENT},
        {"sqrt(x^2+1)-x", "0", "inf", "the term 0.5 x^-1", OQ_DIVERGENT},
        {"exp(-x)*besseli(0,x)", "0", "inf", "x^-0.5", OQ_DIVERGENT},
        {"cos(x)/(x-1)", "0", "2", "the term 0.540302 t^-1", OQ_DIVERGENT},
        {"1/abs(x)", "-1", "2", "no principal value", OQ_DIVERGENT, true},
        {"abs(sin(x))/x", "1", "inf", "no expansion", OQ_UNRESOLVED},
        {"cos(x)-cos(sqrt(x^2+1))", "0", "inf", "could not be followed", OQ_UNRESOLVED},
        {"x^(-0.3)*exp(i*x*(2+sin(log(x)^2/1e6)))", "1", "inf", "no expansion", OQ_UNRESOLVED},
        {"sin(w*x)/(w*x)", "0", "1", "f is NaN", OQ_NOT_FINITE},
        {"besselj(1,w*x)/(w*x)", "0", "1", "f is NaN", OQ_NOT_FINITE},
        {"sin(w*x)*cot(w*x)*exp(-x)+log(x)/(1+x^2)", "0", "inf", "f is NaN", OQ_NOT_FINITE},
        {"tan(x)", "0", "250", "limit of 64 poles", OQ_UNRESOLVED, true},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        written_case posed;
        written_open_principal(&posed, cases[k].integrand, "", cases[k].from, cases[k].to,
                               cases[k].principal_value);
        const oq_result result = written_solve(&posed, 1e-10);
        assert_contains(result.message, cases[k].cause);
        assert_int_equal(result.status, cases[k].status);
        written_close(&posed);
    }
}

TEST(the_reference_certifies_what_the_judge_bounds) {
    static const struct {
        const char *integrand, *from, *to, *value;
    } cases[] = {
        {"erf(1/x)", "0", "1", "0.9664749235333917389357368"},
        {"x^4*exp(x)/(exp(x)-1)^2", "0", "inf", "25.9757576090673165963841"},
        {"x^(-0.99)*log(x)^10", "0", "1", "3.6288e28"},
        {"exp(-x^2-4/x^2)", "0", "inf", "0.016231812340065862026074518"},
        {"sin(x)*cos(log(x))", "1", "inf", ""},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        written_case posed;
        written_open(&posed, cases[k].integrand, "", cases[k].from, cases[k].to);
        assert_int_equal(expect_reference(cases[k].integrand, &posed, cases[k].value, "0"),
                         *cases[k].value != '\0');
        written_close(&posed);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_end),
        cmocka_unit_test(entries_of_the_tables),
        cmocka_unit_test(a_miss_names_its_true_cause),
        cmocka_unit_test(the_reference_certifies_what_the_judge_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
