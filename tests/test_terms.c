/* Whole integrands, and the terms that they are split into. */
#include "reference/numbers.h"
#include "reference/split_check.h"
#include "tests/support/testing.h"
#include "tests/support/written_known.h"

TEST(the_written_cases_are_solved_and_confirmed_to_22_digits) {
    expect_written_cases(TEST_DATA "/written.csv", 17);
}

static void write_whole(char *const *cells, char *text, size_t size) {
    FILE *file = fmemopen(text, size, "w");
    fprintf(file, "(%s)*exp(i*w*(%s))", cells[CASE_F], cells[CASE_G]);
    for (char *rest = cells[CASE_LOG]; rest && *rest;)
        fprintf(file, "*log(abs(x-(%s)))", strsep(&rest, " "));
    for (char *rest = cells[CASE_POWER]; rest && *rest;) {
        fprintf(file, "*abs(x-(%s))", strsep(&rest, ":"));
        fprintf(file, "^(%s)", strsep(&rest, " "));
    }
    fclose(file);
}

TEST(integrals_in_parts_do_as_well_when_written_whole) {
    sheet files[] = {known_cases("integrals.csv", 31), known_cases("ordinary.csv", 65)};
    for (sheet *cases = files; cases < files + COUNT(files); cases++) {
        for (const sheet_row *row = cases->rows; row < cases->rows + cases->count; row++) {
            char text[1024];
            write_whole(row->cells, text, sizeof text);
            written_case posed;
            written_open(&posed, text, row->cells[CASE_W], row->cells[CASE_FROM],
                         row->cells[CASE_TO]);
            expect_known(text, &posed, row->cells[CASE_RE], row->cells[CASE_IM], 1e-12);
            written_close(&posed);
        }
        sheet_clear(cases);
    }
}

TEST(closed_forms_at_a_bounded_cost) {
    static const struct {
        const char *integrand, *w, *from, *to, *value;
        size_t most_evaluations;
    } cases[] = {
        {"abs(x-1/3)^-0.8", "", "0", "1", "5*((1/3)^0.2+(2/3)^0.2)", 66},
        {"log(1/x)^-0.9", "", "0", "1", "gamma(0.1)", 9000},
        {"(1+sqrt(x))*x^-0.99", "", "1", "0", "-100-1/0.51", 66},
        {"(1+sqrt(x))^-0.5/sqrt(x)", "", "0", "1", "4*(sqrt(2)-1)", 5000},
        {"sqrt(x^2)", "", "-1", "2", "2.5", 66},
        {"sqrt(tan(x))", "", "0", "pi/2", "pi/sqrt(2)", 300},
        {"(sqrt(x)-1)/(x-1)", "", "0", "4", "4-2*log(3)", 400},
        {"(x^0.3-x^-0.6)/log(x)", "", "0", "1", "log(1.3/0.4)", 12000},
        {"(x^1e-9-1)/1e-9", "", "0", "1", "-1/(1+1e-9)", 5000},
        {"(sin(x)+1)*abs(cos(x)-x)^-0.95", "", "0", "1", "20*(1+(1-cos(1))^0.05)", 100},
        {"besselj(1,x)", "", "0", "30", "1-besselj(0,30)", 400},
        {"ellipk(x)", "", "0", "1", "2", 12000},
        {"x*bessely(0,x)", "", "0", "2", "2*bessely(1,2)+2/pi", 5000},
        {"cos(w*x)/sqrt(1-x^2)", "1e12", "-1", "1", "pi*besselj(0,1e12)", 200},
        {"sin(w*x)/sin(x)", "1000001", "0", "3*pi", "3*pi", 6000},
        {"(sin(w*x)-w*x*cos(w*x))/x^2", "1e7", "0", "1", "1e7-sin(1e7)", 2000},
        {"sin(w*x)^2+cos(w*x)^2", "1e9", "0", "1", "1", 33},
        {"cos(w*x)^40", "1e6", "0", "pi", "pi*137846528820/2^40", 700},
        {"exp(i*w*x)+exp(-i*w*x)", "1e7", "0", "1", "2e-7*sin(1e7)", 33},
        {"x^(i*w)", "1e6", "1", "2", "(2^(1+1e6*i)-1)/(1+1e6*i)", 100},
        {"np.exp(1j*w*t+t).imag", "1e8", "0", "1", "imag((exp(1+1e8*i)-1)/(1+1e8*i))", 66},
        {"Re(exp(1j*w*t+t))", "1e8", "0", "1", "real((exp(1+1e8*i)-1)/(1+1e8*i))", 66},
        {"w^2*cos(w^2*x)", "1e4", "0", "1", "sin(1e8)", 33},
        {"cos(w*x+pi/2)", "1e6", "0", "1", "(cos(1e6)-1)/1e6", 33},
        {"1-cos(w*x)", "1e-9", "0", "1", "1-sin(1e-9)/1e-9", 33},
        {"cos(w*x)^200", "10", "0", "pi", "pi*gamma(201)/gamma(101)^2/2^200", 9000},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        written_case posed;
        written_open(&posed, cases[k].integrand, cases[k].w, cases[k].from, cases[k].to);
        formula_error error;
        formula *closed = formula_parse(cases[k].value, &error);
        acb_t value;
        acb_init(value);
        assert_true(formula_ball_constant(closed, 60, value));
        const double complex known = arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR) +
                                     I * arf_get_d(arb_midref(acb_imagref(value)), ARF_RND_NEAR);
        const oq_result result = written_solve(&posed, 1e-10);
        assert_at_most(result.status, OQ_OK, "%s: %s", cases[k].integrand, result.message);
        assert_at_most(cabs(complex_of(result.value) - known),
                       result.estimate + 2e-16 * cabs(known), "%s", cases[k].integrand);
        assert_at_most((double)result.evaluations, (double)cases[k].most_evaluations, "%s",
                       cases[k].integrand);
        acb_clear(value);
        formula_free(closed);
        written_close(&posed);
    }
}

TEST(only_the_whole_can_diverge) {
    static const char *const integrands[] = {"cos(w*x)/x", "sin(w*x)/x^2", "sin(w*x)^2/abs(x-0.5)",
                                             "x^-1.01+cos(w*x)", "log(x)/x"};
    for (size_t k = 0; k < COUNT(integrands); k++) {
        written_case posed;
        written_open(&posed, integrands[k], "1e6", "0", "1");
        expect_known(integrands[k], &posed, "", "", 1e-10);
        written_close(&posed);
    }
    subject *parts = subject_open((integral_text){"1/x", "x", "0", "1", "1"}, "0", 0);
    const oq_result result = subject_run(parts, (oq_options){0});
    assert_int_equal(result.status, OQ_OK);
    assert_at_most(fabs(result.value.re + M_PI * M_PI / 6), result.estimate, "log(1 - x) / x");
    subject_close(parts);
}

/* Each spoils the split in one way, and undoes it when called again. */
static void spoil(term_list *terms, size_t way) {
    term *first = terms->items, *last = &terms->items[terms->count - 1];
    const term before = *first;
    if (way == 0) {
        first->kernel = first->kernel == OQ_COS ? OQ_SIN : OQ_COS;
    } else if (way == 1) {
        first->typed.factor_count = 1 - first->typed.factor_count;
    } else if (way == 2) {
        first->multiple = before.offset;
        first->offset = before.multiple;
    } else if (way == 3) {
        first->typed.to = last->typed.to;
        last->typed.to = before.typed.to;
    } else {
        terms->count ^= 7U;
    }
}

TEST(the_reference_refuses_terms_that_do_not_add_up) {
    written_case posed;
    written_open(&posed, "log(sin(x))*cos(w*x)", "1e4", "0", "pi");
    term_list terms;
    formula_error error;
    assert_true(terms_find(&terms, &posed.typed, FIND_BOTH, &error));
    assert_int_equal(terms.count, 4);
    for (size_t way = 0; way < 5; way++) {
        truth known;
        spoil(&terms, way);
        reference_of_terms(&known, &terms, &posed.typed, posed.w.exact, 20, NULL);
        spoil(&terms, way);
        assert_int_equal(known.digits, 0);
        assert_contains(known.problem, "do not add up");
        truth_clear(&known);
    }
    terms_clear(&terms);
    written_close(&posed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_written_cases_are_solved_and_confirmed_to_22_digits),
        cmocka_unit_test(integrals_in_parts_do_as_well_when_written_whole),
        cmocka_unit_test(closed_forms_at_a_bounded_cost),
        cmocka_unit_test(only_the_whole_can_diverge),
        cmocka_unit_test(the_reference_refuses_terms_that_do_not_add_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
