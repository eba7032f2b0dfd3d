/* Typed integrals that fool a method that only samples, and everyday ones that must not fail. */
#include "reference/numbers.h"
#include "tests/support/testing.h"

enum { TRAPS = 41, ORDINARY = 65, FILE_DIGITS = 18 };

/* The file's value, which may be too small for a double. */
static void read_truth(truth *out, const sheet_row *row) {
    mpc_init2(out->value, 128);
    mpfr_set_str(mpc_realref(out->value), row->cells[CASE_RE], 10, MPFR_RNDN);
    mpfr_set_str(mpc_imagref(out->value), row->cells[CASE_IM], 10, MPFR_RNDN);
}

/* Checks the promises at one tolerance, and says whether the status is ok. */
static bool keeps_promises(const subject *s, const sheet_row *row, double rtol) {
    truth known;
    read_truth(&known, row);
    const oq_result result = subject_run(s, (oq_options){.rtol = rtol});
    const double complex value = complex_of(result.value);
    assert_at_most(truth_distance(&known, value), result.estimate, "%s", row->cells[CASE_NAME]);
    if (result.status == OQ_OK)
        assert_at_most(truth_relative_distance(&known, value), rtol, "%s", row->cells[CASE_NAME]);
    truth_clear(&known);
    return result.status == OQ_OK;
}

TEST(no_trap_breaks_a_promise_and_all_that_doubles_can_hold_are_solved) {
    sheet cases = known_cases("traps.csv", TRAPS);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        const char *name = row->cells[CASE_NAME];
        subject *s = case_open(row, 0);
        if (!row->cells[CASE_RE][0]) {
            assert_at_most(subject_run(s, (oq_options){.rtol = 0.1}).status != OQ_DIVERGENT, 0,
                           "%s", name);
        } else {
            const bool underflows = strcmp(name, "scale-13") == 0;
            assert_at_most(keeps_promises(s, row, 1e-10) == underflows, 0, "%s", name);
            keeps_promises(s, row, 1e-2);
            keeps_promises(s, row, 1e-14);
        }
        subject_close(s);
    }
    sheet_clear(&cases);
}

TEST(the_reference_gives_every_trap_its_digits_or_none) {
    sheet cases = known_cases("traps.csv", TRAPS);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        subject *s = case_open(row, FILE_DIGITS);
        const bool exists = row->cells[CASE_RE][0];
        assert_at_most(s->known.digits != (exists ? FILE_DIGITS : 0), 0, "%s: %s",
                       row->cells[CASE_NAME], s->known.problem);
        if (exists) {
            truth known;
            read_truth(&known, row);
            mpc_sub(known.value, known.value, s->known.value, MPC_RNDNN);
            assert_at_most(exp2(complex_size(known.value) - complex_size(s->known.value)), 1e-18,
                           "%s", row->cells[CASE_NAME]);
            truth_clear(&known);
        }
        subject_close(s);
    }
    sheet_clear(&cases);
}

TEST(ordinary_integrals_are_ok_at_1e_12) {
    sheet cases = known_cases("ordinary.csv", ORDINARY);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        subject *s = case_open(row, 0);
        assert_at_most(!keeps_promises(s, row, 1e-12), 0, "%s", row->cells[CASE_NAME]);
        subject_close(s);
    }
    sheet_clear(&cases);
}

/* Each is a constant formula, over [0, 1] unless it says otherwise. */
TEST(other_members_of_the_kinds_match_their_closed_forms) {
    static const struct {
        integral_text text;
        const char *w, *value;
    } cases[] = {
        {{"x+sech(1e9*(x-0.3))", "x", "0", "1"}, "0", "0.5+pi/1e9"},
        {{"1+1/cosh(1e7*(x-pi/7))^2", "x", "0", "1"}, "0", "1+2e-7"},
        {{"1+sign(x-1/3)", "x", "0", "1"}, "1e11", "2*(exp(1e11*i)-exp(1e11*i/3))/(1e11*i)"},
        {{"1", "sign(x-0.3)", "0", "1"}, "1e6", "0.3*exp(-1e6*i)+0.7*exp(1e6*i)"},
        {{"1", "abs(x-0.3)", "0", "1"}, "1e10/3", "(exp(1e9*i)+exp(7e9*i/3)-2)/(1e10*i/3)"},
        {{"sqrt(x^2-0.6*x+0.09)", "x", "0", "1"}, "0", "0.29"},
        {{"sqrt((x+abs(x))/2)", "x", "-1", "1"}, "0", "2/3"},
        {{"1/sin(x)-1/tan(x)", "x", "-1", "2"}, "0", "2*log(cos(1/2)/cos(1))"},
        {{"(1-x)^-0.8", "x", "0", "1"}, "0", "5"},
        {{"log(sin(x))", "x", "0", "pi"}, "2e5", "-pi/2e5"},
        {{"log(-1+i*x)", "x", "-1", "1"}, "0", "log(2)-2+pi/2"},
        {{"exp(-x^2)", "x", "-1e300", "1e300"}, "1", "sqrt(pi)*exp(-1/4)"},
        {{"1", "x", "1", "1+1e-20"}, "0", "1e-20"},
        {{"1", "x", "0.3", "0", "", "3*0.1:-0.999999"}, "0", "-1e6*0.3^1e-6"},
        {{"1", "x", "0", "1", "", "1+1e-25:-0.9"}, "0", "10-10*1e-25^0.1"},
        {{"x", "x^2", "1e3", "1e3+0.1"}, "1e6/7", "(exp(i*1000.1^2*1e6/7)-exp(i*1e12/7))*7/2e6i"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *s = subject_open(cases[k].text, cases[k].w, 0);
        subject *exact = subject_open((integral_text){cases[k].value, "x", "0", "1"}, "0", 20);
        const oq_result result = subject_run(s, (oq_options){.rtol = 1e-11});
        assert_at_most(result.status, OQ_OK, "f = %s: %s", cases[k].text.f, result.message);
        assert_at_most(truth_distance(&exact->known, complex_of(result.value)), result.estimate,
                       "f = %s", cases[k].text.f);
        subject_close(s);
        subject_close(exact);
    }
}

/* Doubles cannot see these at all, so they must show in the estimate. */
TEST(what_is_below_rounding_but_matters_is_not_ok) {
    static const struct {
        integral_text text;
        const char *w;
    } cases[] = {
        {{"1+1e-17*cos(1e5*x)", "x", "0", "1"}, "1e5"},
        {{"1", "x", "0", "0.3-1e-40", "", "0.3:-0.9"}, "0"},
        {{"1", "x", "0.3", "0.3+1e-40"}, "0"},
        {{"1+1e-200/(x-0.3)", "x", "0", "1"}, "0"},
        {{"1/(x*log(x))", "x", "0", "0.5"}, "0"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *s = subject_open(cases[k].text, cases[k].w, 0);
        assert_at_most(subject_run(s, (oq_options){.rtol = 1e-13}).status == OQ_OK, 0, "f = %s",
                       cases[k].text.f);
        subject_close(s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_trap_breaks_a_promise_and_all_that_doubles_can_hold_are_solved),
        cmocka_unit_test(the_reference_gives_every_trap_its_digits_or_none),
        cmocka_unit_test(ordinary_integrals_are_ok_at_1e_12),
        cmocka_unit_test(other_members_of_the_kinds_match_their_closed_forms),
        cmocka_unit_test(what_is_below_rounding_but_matters_is_not_ok),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
