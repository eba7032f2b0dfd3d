/* <oscquad/typed.h> */
#include <oscquad/typed.h>
#include <stdatomic.h>

#include "tests/support/random.h"
#include "tests/support/testing.h"
#include "typed/decimal.h"

static oq_integral *made_of(oq_text text) {
    oq_integral *made;
    char message[OQ_MESSAGE_SIZE];
    if (oq_integral_create(&text, &made, message) != OQ_OK)
        fail_msg("%s", message);
    return made;
}

static oq_result value_of(oq_text text) {
    oq_integral *made = made_of(text);
    oq_result result;
    const oq_status status = oq_integral_evaluate(made, NULL, &result);
    assert_int_equal(status, result.status);
    oq_integral_destroy(made);
    return result;
}

TEST(it_keeps_no_pointer_into_its_text) {
    char written[] = "exp(-a*t)*cos(w*t)", definition[] = "a=2";
    double w[] = {3, 0, -0.1};
    oq_integral *made = made_of((oq_text){written, "0", "inf", .w_values = w, .w_count = COUNT(w),
                                          .let = (const char *[]){definition}, .let_count = 1});
    written[0] = definition[2] = '?';
    w[1] = 7;
    oq_result results[COUNT(w)];
    assert_int_equal(oq_integral_evaluate(made, NULL, results), OQ_OK);
    for (size_t k = 0; k < COUNT(w); k++) {
        const double own = oq_integral_w(made, k);
        assert_at_most(fabs(results[k].value.re - 2 / (4 + own * own)), 1e-14, "w = %g", own);
    }
    assert_true(oq_integral_w(made, 1) == 0 && isnan(oq_integral_w(made, 3)));
    oq_integral_destroy(made);
}

TEST(nothing_is_multiplied_onto_an_integrand_in_a_list) {
    const struct {
        const char *text;
        double known;
    } cases[] = {{"exp(x)", expm1(1)}, {"cos(90*abs(x-1/3))", (sin(30) + sin(60)) / 90}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        oq_integral *made = made_of((oq_text){cases[k].text, "0", "1", .w_list = "1:1e3:9"});
        oq_result results[9];
        assert_int_equal(oq_integral_evaluate(made, NULL, results), OQ_OK);
        for (size_t j = 0; j < COUNT(results); j++)
            assert_at_most(cabs(complex_of(results[j].value) - cases[k].known), 1e-13, "row %zu",
                           j);
        oq_integral_destroy(made);
    }
}

TEST(bad_text_is_named) {
    const struct {
        oq_text text;
        const char *cause;
    } cases[] = {
        {{0}, "needs `integrand`"},
        {{"x", "0", "1", .g = "x"}, "nothing is multiplied"},
        {{"x", "0", "1", "1", "1,2"}, "give one of"},
        {{"x", "0", "1", .w_count = 2}, "give one of"},
        {{"x", "0", "1", .let_count = 1}, "NULL"},
        {{"x", "0", "1", .w_values = (const double[]){NAN}, .w_count = 1}, "w is NaN"},
        {{"cos(w*x)", "0", "1"}, "w has no value"},
        {{"a*x", "0", "1"}, "give it a value in `let`"},
        {{"a*x", "0", "1", .option_prefix = "--"}, "as in --let a=2"},
        {{"x+", "0", "1"}, "x+\n      ^"},
        {{"x", "0", "1", "1:2:3"}, "not a range"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        oq_integral *made;
        char message[OQ_MESSAGE_SIZE];
        assert_int_equal(oq_integral_create(&cases[k].text, &made, message), OQ_INVALID);
        assert_null(made);
        assert_contains(message, cases[k].cause);
    }
    assert_int_equal(oq_integral_evaluate(NULL, NULL, &(oq_result){0}), OQ_INVALID);
    assert_int_equal(oq_integral_truth(NULL, 0, 50, (oq_stop){0}, &(oq_truth){0}), OQ_INVALID);
}

TEST(a_miss_has_its_cause) {
    assert_int_equal(value_of((oq_text){"1/(x-1/4)", "0", "1"}).cause, OQ_CAUSE_POLE);
    assert_int_equal(value_of((oq_text){"1/x", "0", "1"}).cause, OQ_CAUSE_DIVERGENCE);
    assert_int_equal(value_of((oq_text){"sin(x)", "0", "2*pi"}).cause, OQ_CAUSE_ZERO);
    assert_int_equal(value_of((oq_text){"sin(x)", "0", "pi"}).cause, OQ_CAUSE_NONE);
    for (oq_cause cause = OQ_CAUSE_BUDGET; cause <= OQ_CAUSE_POLE; cause++)
        assert_string_not_equal(oq_cause_name(cause), "none");
    assert_string_equal(oq_cause_advice((oq_cause)1000), "");
}

TEST(a_list_names_the_surveys_cause_too) {
    oq_integral *made = made_of((oq_text){"exp(i*w*x)*abs(sin(1/x))", "0", "1", .w_list = "1,10"});
    oq_result results[2];
    assert_int_equal(oq_integral_evaluate(made, NULL, results), OQ_UNRESOLVED);
    assert_contains(results[1].message, "the limit of work");
    oq_integral_destroy(made);
}

static int keep(size_t first, size_t count, const oq_result *results, void *kept) {
    memcpy((oq_result *)kept + first, results, count * sizeof *results);
    return 0;
}

TEST(each_of_many_is_as_if_alone) {
    const oq_text texts[] = {
        {NULL, "0", "1", "10", .f = "abs(x-0.3)", .g = "x^2", .log = "0"},
        {"exp(-x)*cos(w*x)", "0", "inf", "10"},
        {NULL, "0", "1", "0", .f = "abs(x-0.3)", .g = "x^2", .log = "0"},
        {NULL, "0", "1", "1e6", .f = "abs(x-0.3)", .g = "x^2", .log = "0"},
        {NULL, "0", "1", "1e6", .f = "abs(x-0.3)", .g = "x^2", .power = "0:0.5"},
    };
    enum { WITH_NULL = COUNT(texts) + 1 };
    oq_integral *made[WITH_NULL] = {NULL};
    for (size_t k = 0; k < COUNT(texts); k++)
        made[k] = made_of(texts[k]);
    oq_result results[WITH_NULL];
    assert_int_equal(oq_integral_run_each(WITH_NULL, (const oq_integral *const *)made,
                                          oq_method_auto(), NULL, keep, results, (oq_stop){0}),
                     OQ_INVALID);
    assert_int_equal(results[COUNT(texts)].status, OQ_INVALID);
    for (size_t k = 0; k < COUNT(texts); k++) {
        const oq_result alone = value_of(texts[k]);
        assert_int_equal(alone.status, OQ_OK);
        assert_memory_equal(&results[k], &alone, offsetof(oq_result, message));
        oq_integral_destroy(made[k]);
    }
}

static int is_asked_often(void *asked) {
    return atomic_fetch_add((atomic_size_t *)asked, 1) >= 50;
}

static int bell(size_t count, const double *x, oq_complex *out, void *centre) {
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){exp(-pow(x[j] - *(double *)centre, 2)), 0};
    return 0;
}

static oq_status confirm(const char *text, double centre, oq_cuts *cuts) {
    oq_integral *made = made_of((oq_text){text, "0", "inf"});
    const oq_status status = oq_integral_confirm(made, bell, &centre, cuts);
    oq_integral_destroy(made);
    return status;
}

TEST(a_callback_is_confirmed_with_cuts_about_its_peak) {
    oq_cuts cuts;
    assert_int_equal(confirm("exp(-(x-300)^2)", 300, &cuts), OQ_OK);
    size_t above = 0;
    while (cuts.at[above] <= 300)
        above++;
    assert_at_most(cuts.at[above] - cuts.at[above - 1], 8, "the cell at the peak");
    assert_at_most(cuts.unseen, 1e-18, "unseen");
    assert_int_equal(confirm("exp(-(x-300)^2)", 300 + 1e-9, &cuts), OQ_ROUNDING);
    assert_int_equal(confirm("1/(1+x^2)", 0, &cuts), OQ_UNRESOLVED);
    assert_int_equal(confirm("exp(-x)/sqrt(x)", 0, &cuts), OQ_UNRESOLVED);
}

TEST(values_are_accurate_where_doubles_cancel) {
    oq_integral *made = made_of((oq_text){"(1-cos(x))/x^2", "0", "1"});
    oq_complex values[2];
    assert_int_equal(oq_integral_values(made, 2, (const double[]){1e-30, 0}, values), OQ_OK);
    assert_true(values[0].re == 0.5 && isnan(values[1].re));
    oq_integral_destroy(made);
}

/* Either would take a hundred times the work that is allowed here. */
TEST(a_stop_ends_the_work_and_leaves_no_trace) {
    oq_integral *made = made_of((oq_text){"abs(sin(w*x))*besselj(0,x)", "0", "1", "1e4"});
    oq_result result;
    oq_truth found;
    for (size_t is_truth = 0; is_truth < 2; is_truth++) {
        atomic_size_t asked = 0;
        const oq_stop stop = {is_asked_often, &asked};
        const work_mark start = work_now();
        assert_int_equal(is_truth
                             ? oq_integral_truth(made, 0, 50, stop, &found)
                             : oq_integral_run(made, oq_method_auto(), NULL, keep, &result, stop),
                         OQ_CANCELLED);
        assert_at_most(work_since(start), 5e4, "of a truth: %zu", is_truth);
        assert_int_equal(value_of((oq_text){"besselj(1,x)", "0", "1"}).status, OQ_OK);
    }
    oq_integral_destroy(made);
}

TEST(a_truth_leaves_the_programs_mpfr_alone) {
    oq_integral *made = made_of((oq_text){"4/(1+x^2)", "0", "1"});
    const mpfr_exp_t most = mpfr_get_emax();
    mpfr_set_emax(1024);
    oq_truth found;
    assert_int_equal(oq_integral_truth(made, 0, 30, (oq_stop){0}, &found), OQ_OK);
    assert_int_equal(mpfr_get_emax(), 1024);
    mpfr_set_emax(most);
    assert_contains(found.re, "3.14159265358979323846264338328");
    assert_true(found.digits == 30 && found.certified);
    assert_int_equal(oq_integral_truth(made, 0, 301, (oq_stop){0}, &found), OQ_INVALID);
    oq_integral_destroy(made);
}

static void expect_excess(double x, int digits) {
    char text[OQ_NUMBER_SIZE];
    snprintf(text, sizeof text, "%.*g", digits, x);
    MPFR_DECL_INIT(printed, 256);
    mpfr_set_str(printed, text, 10, MPFR_RNDN);
    mpfr_sub_d(printed, printed, x, MPFR_RNDN);
    const double known = mpfr_get_d(printed, MPFR_RNDN);
    assert_at_most(fabs(decimal_excess(x, digits) - known), 0x1p-51 * fabs(known), "%s", text);
}

TEST(a_double_stands_for_a_short_decimal_or_for_itself) {
    rng r = {1};
    for (size_t k = 0; k < 20000; k++) {
        const double power = pow(10, (double)pick(&r, 50) - 25);
        const double x = k % 4 ? magnitude(&r, -30, 30) : nextafter(power, power * (double)(k % 3));
        expect_excess(k % 2 ? -x : x, k % 5 ? 17 : 10);
    }
    char text[OQ_NUMBER_SIZE];
    assert_string_equal(oq_number_text(-0.1, text), "-0.1");
    assert_string_equal(oq_number_text(1e23, text), "1e+23");
    assert_string_equal(oq_number_text(1.0 / 3, text), "(6004799503160661*2^-54)");
    assert_true(meant_excess(1.0 / 3) == 0 && meant_excess(0.1) < -5.5e-18);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_keeps_no_pointer_into_its_text),
        cmocka_unit_test(nothing_is_multiplied_onto_an_integrand_in_a_list),
        cmocka_unit_test(bad_text_is_named),
        cmocka_unit_test(a_miss_has_its_cause),
        cmocka_unit_test(a_list_names_the_surveys_cause_too),
        cmocka_unit_test(each_of_many_is_as_if_alone),
        cmocka_unit_test(a_callback_is_confirmed_with_cuts_about_its_peak),
        cmocka_unit_test(values_are_accurate_where_doubles_cancel),
        cmocka_unit_test(a_stop_ends_the_work_and_leaves_no_trace),
        cmocka_unit_test(a_truth_leaves_the_programs_mpfr_alone),
        cmocka_unit_test(a_double_stands_for_a_short_decimal_or_for_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
