/* Typed integrals whose difficulty lies at an end, and the judge that expands them there. */
#include "reference/numbers.h"
#include "tests/support/testing.h"
#include "tests/support/written_known.h"

enum { NAME, INTEGRAND, W, FROM, TO, PRINCIPAL_VALUE, RE, IM, NEED };

/* A row whose need is `honest` may miss, within its estimate. One without a value must diverge. */
static void expect_rows(const char *path, size_t count) {
    static const sheet_column columns[] = {{"name"}, {"integrand", COLUMN_TEXT, true},
                                           {"w"},    {"from"},
                                           {"to"},   {"principal_value"},
                                           {"re"},   {"im"},
                                           {"need"}};
    sheet cases;
    failure why;
    assert_true(sheet_read(&cases, (text_source){path}, columns, COUNT(columns), &why));
    assert_int_equal(cases.count, count);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        char *const *cells = row->cells;
        written_case posed;
        written_open_principal(&posed, cells[INTEGRAND], cells[W], cells[FROM], cells[TO],
                               *cells[PRINCIPAL_VALUE]);
        if (strcmp(cells[NEED], "ok") == 0 || !*cells[RE]) {
            expect_known(cells[NAME], &posed, cells[RE], cells[IM], 1e-10);
        } else {
            const oq_result result = written_solve(&posed, 1e-10);
            const double complex known = CMPLX(strtod(cells[RE], NULL), strtod(cells[IM], NULL));
            if (result.status == OQ_DIVERGENT ||
                (isnan(result.value.re) && result.status != OQ_UNRESOLVED) ||
                cabs(complex_of(result.value) - known) > result.estimate + 2e-16 * cabs(known))
                fail_msg("%s: %s", cells[NAME], result.message);
        }
        written_close(&posed);
    }
    sheet_clear(&cases);
}

TEST(every_kind_of_end) {
    expect_rows(TEST_DATA "/ends.csv", 40);
}

/* Closed forms of the standard tables, evaluated by mpmath; a few are its own quadratures. */
TEST(entries_of_the_tables) {
    expect_rows(TEST_DATA "/tables.csv", 107);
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
        {"cos(x)/(x-1)", "0", "2", "give --principal-value", OQ_DIVERGENT},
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
        {"sin(x)*cos(log(x))", "1", "inf", NULL},
    };
    mpc_t given;
    mpc_init2(given, 128);
    for (size_t k = 0; k < COUNT(cases); k++) {
        written_case posed;
        written_open(&posed, cases[k].integrand, "", cases[k].from, cases[k].to);
        truth known;
        reference_compute(&known, &posed.typed, posed.w.exact, 24, NULL);
        assert_int_equal(known.certified, cases[k].value != NULL);
        assert_int_equal(known.digits, cases[k].value ? 24 : 0);
        if (cases[k].value) {
            mpc_set_str(given, cases[k].value, 10, MPC_RNDNN);
            mpc_sub(given, given, known.value, MPC_RNDNN);
            assert_at_most(exp2(complex_size(given)), 1e-22 * truth_size(&known), "%s",
                           cases[k].integrand);
        }
        truth_clear(&known);
        written_close(&posed);
    }
    mpc_clear(given);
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
