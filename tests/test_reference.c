/* The truths against routes that share nothing with them. */
#include "experiments/paper/tables.h"
#include "reference/given.h"
#include "reference/numbers.h"
#include "reference/pass.h"
#include "tests/support/random_case.h"
#include "tests/support/second_routes.h"
#include "tests/support/testing.h"

/* Destroys `other`. */
static double disagreement(const truth *known, mpc_ptr other) {
    mpc_sub(other, other, known->value, MPC_RNDNN);
    mpc_div(other, other, known->value, MPC_RNDNN);
    return hypot(mpfr_get_d(mpc_realref(other), MPFR_RNDN),
                 mpfr_get_d(mpc_imagref(other), MPFR_RNDN));
}

/* Table 1's integrand is the real part of (log x + exp(0.3 i)) exp(i w x). */
static void two_waves_by_contour(mpc_ptr out, double w) {
    subject *logged = subject_open((integral_text){"1", "x", "0", "1", "0"}, "1", 0);
    subject *shifted =
        subject_open((integral_text){"exp(0.3*i)", "x", "0", "1", .power = "0:0"}, "1", 0);
    mpc_t second;
    mpc_init2(second, ROUTE_BITS);
    by_contour(out, &logged->typed, w);
    by_contour(second, &shifted->typed, w);
    mpc_add(out, out, second, MPC_RNDNN);
    mpfr_set_zero(mpc_imagref(out), 1);
    mpc_clear(second);
    subject_close(logged);
    subject_close(shifted);
}

TEST(truth_and_contour_agree_to_50_digits_on_the_papers_integrals) {
    instance_cache cache = {.digits = 50};
    failure why;
    for (const table *t = tables; t <= &tables[CMFP_ROUNDOFF]; t++) {
        for (const series *column = t->columns; column < t->columns + t->column_count; column++) {
            number_list w;
            assert_true(number_list_parse(&w, "w", column->w, true, NULL, &why));
            for (size_t k = 0; k < w.count; k += w.is_range ? 6 : 1)
                assert_non_null(instance_get(&cache, column->subject, number_at(&w, k), &why));
            number_list_clear(&w);
        }
    }
    mpc_t other;
    mpc_init2(other, ROUTE_BITS);
    size_t count = 0;
    for (const instance *at = cache.first; at; at = at->next, count++) {
        if (at->source->has_k)
            two_waves_by_contour(other, at->w);
        else
            by_contour(other, &at->typed, at->w);
        assert_at_most(disagreement(&at->known, other), 1e-51, "%s, w = %g", at->source->name,
                       at->w);
    }
    assert_int_equal(count, 41);
    mpc_clear(other);
    instance_cache_clear(&cache);
}

/* The integral of exp(x) log x exp(i w x) over [0, 1] is Ein(-s) / s, with s = 1 + i w. */
TEST(a_closed_form_agrees_from_w_0_to_1e12) {
    static const char *const frequencies[] = {"0", "0.125", "-30", "1e3", "1e12"};
    mpc_t s, value;
    mpc_init2(s, ROUTE_BITS);
    mpc_init2(value, ROUTE_BITS);
    for (size_t k = 0; k < COUNT(frequencies); k++) {
        subject *at =
            subject_open((integral_text){"exp(x)", "x", "0", "1", "0"}, frequencies[k], 70);
        mpc_set_d_d(s, -1, -at->w.value, MPC_RNDNN);
        exact_ein(value, s);
        mpc_neg(s, s, MPC_RNDNN);
        mpc_div(value, value, s, MPC_RNDNN);
        assert_int_equal(at->known.digits, 70);
        assert_at_most(disagreement(&at->known, value), 1e-70, "w = %s", frequencies[k]);
        subject_close(at);
    }
    mpc_clear(s);
    mpc_clear(value);
}

/* subject_open has tried the balls first. */
static void redo_by_panels(subject *s) {
    truth_clear(&s->known);
    reference_by_panels(&s->known, &s->typed, s->w.exact, s->digits, NULL);
}

TEST(every_known_case_matches_to_24_digits) {
    sheet cases = known_cases("integrals.csv", 31);
    mpc_t known;
    mpc_init2(known, ROUTE_BITS);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        subject *s = case_open(row, 50);
        for (size_t route = 0; route < 2; route++) {
            if (route == 1)
                redo_by_panels(s);
            mpfr_set_str(mpc_realref(known), row->cells[CASE_RE], 10, MPFR_RNDN);
            mpfr_set_str(mpc_imagref(known), row->cells[CASE_IM], 10, MPFR_RNDN);
            assert_int_equal(s->known.digits, 50);
            assert_true(s->known.certified);
            assert_at_most(disagreement(&s->known, known), 5e-24, "%s", row->cells[CASE_NAME]);
        }
        subject_close(s);
    }
    mpc_clear(known);
    sheet_clear(&cases);
}

static void expect_closed_form(integral_text text, const char *w, const char *closed_form) {
    subject *s = subject_open(text, w, 30);
    truth exact;
    formula_error error;
    assert_true(truth_given(&exact, closed_form, NULL, 40, SHORT_IS_EXACT, &error));
    for (size_t route = 0; route < 2; route++) {
        if (route == 1)
            redo_by_panels(s);
        assert_int_equal(s->known.digits, 30);
        assert_at_most(truths_apart(&exact, &s->known), 1e-30, "f = %s, g = %s, route %zu", text.f,
                       text.g, route);
    }
    truth_clear(&exact);
    subject_close(s);
}

/* At few digits, so that a radius that is too small would show. */
TEST(a_ball_holds_what_the_panels_find) {
    static const char *const families[] = {"shapes", "trees", "derivatives", "ordinary", "saddles"};
    const char *asked = getenv("OSCQUAD_TEST_SEEDS");
    const size_t seeds = asked ? strtoul(asked, NULL, 10) : 12;
    size_t compared = 0;
    for (size_t k = 0; k < seeds * COUNT(families); k++) {
        random_integral made;
        random_family_named(families[k % COUNT(families)])->make(&made, k / COUNT(families) + 1);
        random_case posed;
        random_case_open(&posed, &made);
        truth ball, panels;
        if (reference_by_balls(&ball, &posed.typed, posed.w.exact, 8)) {
            reference_by_panels(&panels, &posed.typed, posed.w.exact, 30, NULL);
            if (panels.digits == 30 && ++compared)
                assert_at_most(truths_apart(&panels, &ball),
                               truth_uncertainty(&ball) * 1.001 + truth_uncertainty(&panels),
                               "%s, seed %zu", families[k % COUNT(families)],
                               k / COUNT(families) + 1);
            truth_clear(&ball);
            truth_clear(&panels);
        }
        random_case_close(&posed);
    }
    print_message("%zu compared\n", compared);
    assert_true(compared >= 2 * seeds);
}

/* On both sides of where Hankel's series takes over, against MPFR's own. */
TEST(bessel_functions_of_large_arguments) {
    mpfr_t x, exact;
    mpfr_inits2(600, x, exact, (mpfr_ptr)NULL);
    for (size_t digits = 15; digits < 130; digits *= 2) {
        for (long k = 0; k < 120; k++) {
            const long order = k % 5 * (k % 5) * (k % 3 + 1), argument = 5 + k * k / 8;
            char text[64];
            snprintf(text, sizeof text, "bessel%c(%ld,%ld)", k % 2 ? 'y' : 'j', order, argument);
            truth found;
            formula_error error;
            assert_true(truth_given(&found, text, NULL, digits, SHORT_IS_EXACT, &error));
            mpfr_set_si(x, argument, MPFR_RNDN);
            (k % 2 ? mpfr_yn : mpfr_jn)(exact, order, x, MPFR_RNDN);
            mpfr_sub(exact, exact, mpc_realref(found.value), MPFR_RNDN);
            assert_int_equal(found.digits, digits);
            assert_at_most(real_size(exact), found.error, "%s to %zu digits", text, digits);
            truth_clear(&found);
        }
    }
    mpfr_clears(x, exact, (mpfr_ptr)NULL);
}

/* A kink on the border of two oscillatory panels shows in neither of them. */
TEST(kinks_count_wherever_they_fall) {
    expect_closed_form((integral_text){"abs(sin(x))", "x", "0", "90*pi"}, "0", "180");
    static const char *const kinked =
        "(0.5*exp(1e6*i)-0.5)/(1e6*i)+(exp(1e6*i)+1-2*exp(5e5*i))/1e12";
    expect_closed_form((integral_text){"abs(x-0.5)", "x", "0", "1"}, "1e6", kinked);
    expect_closed_form((integral_text){"sqrt((x-0.5)^2)", "x", "0", "1"}, "1e6", kinked);
    expect_closed_form((integral_text){"1", "abs(x-0.5)", "0", "1"}, "1e6",
                       "2*(exp(5e5*i)-1)/(1e6*i)");
}

TEST(hard_amplitudes) {
    /* The logarithm is 0 at the one point that shows the peak. */
    expect_closed_form((integral_text){"1+exp(-1e20*x^2)", "x", "0", "1", "-1"}, "0",
                       "2*log(2)-1+1e-20/2");
    expect_closed_form((integral_text){"1+exp(-1e12*(x-0.37)^2)", "x", "0", "1"}, "0",
                       "1+sqrt(pi)/1e6");
    expect_closed_form((integral_text){"exp(-x^2)", "x", "-14", "14"}, "20", "sqrt(pi)*exp(-100)");
    expect_closed_form((integral_text){"1/((x-0.1)^2+1e-20)", "x", "0.2", "0"}, "0",
                       "-2e10*atan(1e9)");
    expect_closed_form((integral_text){"1", "x", "0", "0.3", "3*0.1", "0.3:-0.99"}, "0",
                       "0.3^0.01*(100*log(0.3)-1e4)");
}

TEST(only_singularities_that_are_no_factor_lose_the_certificate) {
    expect_closed_form((integral_text){"(1-x)^-0.8", "x", "0", "1"}, "0", "5");
    expect_closed_form((integral_text){"abs(x-1/3)^-0.5", "x", "0", "1"}, "0",
                       "2*(sqrt(1/3)+sqrt(2/3))");
    static const struct {
        const char *f;
        bool certified;
    } cases[] = {{"sin(x-0.3)/(x-0.3)", true},
                 {"sqrt(x)", true},
                 {"sign(x-1/3)", true},
                 {"exp(-1/x)", true},
                 {"log(x)", true},
                 {"log(1-log(x))", true},
                 {"1/x", false}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *s = subject_open((integral_text){cases[k].f, "x", "0", "1"}, "3", 15);
        assert_at_most(s->known.certified != cases[k].certified, 0, "%s", cases[k].f);
        subject_close(s);
    }
}

/* The first four are beyond the range or the precision of any hardware type. */
TEST(neither_underflow_nor_cancellation_passes_for_zero) {
    expect_closed_form((integral_text){"exp(-x)", "x", "2e12", "3e12"}, "0", "exp(-2e12)");
    expect_closed_form((integral_text){"exp(x)", "x", "2e4", "3e4"}, "0", "exp(3e4)");
    expect_closed_form((integral_text){"1-tanh(x)", "x", "300", "500"}, "0", "exp(-600)");
    expect_closed_form((integral_text){"1", "x", "1", "1+1e-60"}, "1e60+1-1e60", "1e-60*exp(i)");
    expect_closed_form((integral_text){"sech(x)", "x", "-1e15", "1e15"}, "1", "pi*sech(pi/2)");
    static const char *const unreachable[] = {"exp(-1e20*(1+x))", "sin(x)^2+cos(x)^2-1"};
    for (size_t k = 0; k < COUNT(unreachable); k++) {
        subject *s = subject_open((integral_text){unreachable[k], "x", "0", "1"}, "0", 20);
        assert_at_most((double)s->known.digits, 0, "%s", unreachable[k]);
        subject_close(s);
    }
}

TEST(digits_that_cannot_be_confirmed_are_not_claimed) {
    /* The limits have 616 digits. */
    subject *sliver = subject_open((integral_text){"1", "x", "pi", "pi+1e-330"}, "0", 300);
    assert_in_range(sliver->known.digits, 200, 286);
    redo_by_panels(sliver);
    assert_in_range(sliver->known.digits, 200, 286);
    subject_close(sliver);
    static const char *const amplitudes[] = {"1/x", "x-0.5", "log(0*x)"};
    for (size_t k = 0; k < COUNT(amplitudes); k++) {
        subject *s = subject_open((integral_text){amplitudes[k], "x", "0", "1"}, "0", 20);
        assert_int_equal(s->known.digits, 0);
        assert_true(s->known.problem[0]);
        subject_close(s);
    }
}

/* The second evaluation would catch most such errors, but two that are alike could pass. */
TEST(one_evaluation_is_within_its_own_error) {
    static const struct {
        integral_text text;
        const char *w;
    } cases[] = {
        {{"cos(4*x)", "sin(19*x*(x-1))", "0", "2"}, "4.785"},
        {{"1", "sin(60*x)", "0", "1"}, "1e-3"},
        {{"cos(50*x)", "cos(45*x)", "0", "1", "-0.3"}, "0.3"},
        {{"cos(60*x)", "x", "0", "1"}, "1"},
        {{"(4*x^3-3*x)^14", "x", "-1", "1"}, "0.45"},
        {{"cos(70*x)", "x", "0", "1", "-1 2", "-1:-0.5"}, "6"},
        {{"exp(30*x)", "x", "0", "1"}, "150"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *s = subject_open(cases[k].text, cases[k].w, 75);
        for (mpfr_prec_t bits = 70; bits < 200; bits += 30) {
            pass_result once;
            pass_run(&once, &s->typed, s->w.exact, (pass_settings){bits, 8, 0.48});
            mpc_sub(once.value, once.value, s->known.value, MPC_RNDNN);
            assert_at_most(complex_size(once.value), once.error, "case %zu at %ld bits", k, bits);
            mpc_clear(once.value);
        }
        subject_close(s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(truth_and_contour_agree_to_50_digits_on_the_papers_integrals),
        cmocka_unit_test(a_closed_form_agrees_from_w_0_to_1e12),
        cmocka_unit_test(every_known_case_matches_to_24_digits),
        cmocka_unit_test(a_ball_holds_what_the_panels_find),
        cmocka_unit_test(bessel_functions_of_large_arguments),
        cmocka_unit_test(kinks_count_wherever_they_fall),
        cmocka_unit_test(one_evaluation_is_within_its_own_error),
        cmocka_unit_test(hard_amplitudes),
        cmocka_unit_test(only_singularities_that_are_no_factor_lose_the_certificate),
        cmocka_unit_test(neither_underflow_nor_cancellation_passes_for_zero),
        cmocka_unit_test(digits_that_cannot_be_confirmed_are_not_claimed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
