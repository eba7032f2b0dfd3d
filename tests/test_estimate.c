/* For each term of auto's estimate, an integral whose error is above the estimate without that
 * term. mutate.sh removes each in turn, and checks that this file then fails. */
#include <float.h>

#include "auto/fit/series.h"
#include "tests/support/testing.h"

typedef enum { FROM_C, FROM_C_WITH_SLOPE, TYPED } route;

static const struct {
    const char *term;
    integral_text text;
    const char *w;
    double rtol;
    route way;
} cases[] = {
    {"truncation_f, rough_tail", {"abs(x-0.26)^-0.94", "x", "0", "1"}, "0", 0.1},
    {"rough_tail, hidden_mass", {"abs(x-0.93)^-0.95", "x", "0", "1"}, "0", 0.1},
    {"hidden_mass", {"x^-0.975", "x", "0", "1"}, "0", 0.1},
    {"truncation_g", {"1", "x+1e-4*abs(x-0.8)", "-1", "1"}, "581", 1e-3, FROM_C_WITH_SLOPE},
    {"straightening", {"1", "x+x^2", "0", "1.25"}, "51", 0.1},
    {"noise_f", {"log(1+x)/x", "x", "0", "0.0232", "0"}, "11523", 0.1},
    {"ripple",
     {"1+7e-16*(-cos(25*acos(x))-cos(26*acos(x))+cos(27*acos(x)))+4e-16*cos(32*acos(x))", "x", "-1",
      "1"},
     "30",
     0.1},
    {"slow_form_ulps", {"1", "x", "0", "0.75", "0 0 0 0", "0:3.375"}, "1", 0.1},
    {"slow_form_ulps", {"1", "x", "0", "1", "0 0 0 0 0 0 0 0 0 0 0 0", "0:-0.5"}, "3", 0.1},
    {"slow_moments", {"1", "x", "0", "1", "", "0:-0.999"}, "38", 0.1, TYPED},
    {"fast_form_ulps", {"1", "x", "0", "1.5", "0", "0:-0.875"}, "16845", 0.1},
    {"underflow", {"1e-315*exp(x)", "x", "0", "1"}, "5", 0.1},
    {"drift", {"1/(1.001-x)", "x", "-1", "1"}, "5", 1e-13},
    {"input_error", {"1", "x", "0", "1", "", "0:-0.9999"}, "13", 0.1},
    {"input_error", {"1", "x", "0", "1", "0 0 0 0 0", "0:-0.999"}, "0", 0.1},
    {"noise_g", {"1", "x+5e-7*abs(x-0.09)^3", "-1", "1"}, "644", 0.1},
    {"slow_nodes", {"(x-2^20)^24", "x", "2^20", "2^20+1.1"}, "20", 0.1},
    {"node_error, hole_g", {"1", "(exp(x)-1)/x", "0", "1.88", "0"}, "2314860", 0.1},
    {"stationary_slope", {"exp(-x)", "cos(x-1+7e-16)", "0", "1"}, "-9842050", 0.1, TYPED},
    {"stationary_phase", {"1", "x*(x-0.703125)+x^3/32", "0", "1"}, "3e7", 0.1, FROM_C_WITH_SLOPE},
    {"stationary_noise", {"(x-sin(x))/x^3", "x^2", "0", "1"}, "3e7", 0.1, FROM_C_WITH_SLOPE},
    {"w_error", {"1", "x", "1e6", "1e6+1"}, "1000.1", 0.1},
    {"product_error", {"1", "x", "0", "3^31+1e-20"}, "7^18", 0.1, TYPED},
    {"hole_f", {"(x-sin(x))/x^3", "x", "0", "0.422", "0"}, "961", 0.1},
    {"masked_peak", {"1+exp(-((x-1)/3e-5)^2)", "x", "0", "1", "0"}, "417", 0.1},
    {"cross_check_f", {"cos(48*acos(x))", "x", "-1", "1"}, "0", 0.1},
    {"cross_check_g", {"1", "x+4e-5*cos(74*acos(x))", "-1", "1"}, "14", 0.1},
    {"slope_check", {"1", "x+1e-12*cos(47*acos(x))", "-1", "1"}, "48", 0.1, FROM_C_WITH_SLOPE},
};

TEST(the_estimate_covers_the_error_where_one_term_must_do_it) {
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject *s = subject_open(cases[k].text, cases[k].w, 20);
        if (cases[k].way != TYPED)
            subject_as_callbacks(s);
        if (cases[k].way == FROM_C)
            s->bound.problem.dg = NULL;
        const oq_result result = subject_run(s, (oq_options){.rtol = cases[k].rtol});
        assert_at_most(exp2(s->known.error), result.estimate / 1000, "%s", cases[k].term);
        assert_at_most(truth_distance(&s->known, complex_of(result.value)), result.estimate, "%s",
                       cases[k].term);
        assert_at_most(result.estimate, DBL_MAX, "%s", cases[k].term);
        subject_close(s);
    }
}

/* geometric_tail. An integral hardly ever attains the maximum norm, so this tests the norm itself,
 * on 1 / (pole - t), whose coefficients fall by exactly pole + sqrt(pole^2 - 1). */
TEST(a_falling_tail_bounds_the_error_of_interpolation) {
    size_t smooth = 0;
    for (int hundredths = 105; hundredths < 160; hundredths++) {
        const double pole = hundredths / 100.0;
        double values[OQ_POINTS], c[OQ_POINTS], fitted[OQ_FINE_POINTS], error = 0;
        for (size_t j = 0; j < OQ_POINTS; j++)
            values[j] = 1 / (pole + 1 - 2 * oq_panel_points[j]);
        oq_fit_real(values, c);
        const oq_fit fit = oq_assess_fit(c, NULL, values[OQ_DEGREE], 0);
        oq_series_values(fit.degree, c, OQ_FINE_POINTS, oq_fine_points, fitted);
        for (size_t j = 0; j < OQ_FINE_POINTS; j++)
            error = fmax(error, fabs(fitted[j] - 1 / (pole + 1 - 2 * oq_fine_points[j])));
        assert_at_most(error, fit.error + fit.noise, "pole = %g", pole);
        smooth += !fit.rough;
    }
    assert_true(smooth > 40);
}

/* It may be more than the rounding of x. The integral that is meant has no 1e-9. */
TEST(a_declared_shift_counts_in_full) {
    static const char *const frequencies[] = {"0", "3", "1000"};
    for (size_t k = 0; k < COUNT(frequencies); k++) {
        subject *s =
            subject_open((integral_text){"exp(x-1e-9)", "x-1e-9", "0", "1"}, frequencies[k], 0);
        subject_as_callbacks(s);
        s->bound.problem.shift_error = 1e-9;
        const oq_result result = subject_run(s, (oq_options){.rtol = 1e-4});
        const double complex rate = CMPLX(1, s->w.value);
        assert_at_most(cabs(complex_of(result.value) - (cexp(rate) - 1) / rate), result.estimate,
                       "w = %s", frequencies[k]);
        assert_int_equal(result.status, OQ_OK);
        subject_close(s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_declared_shift_counts_in_full),
        cmocka_unit_test(the_estimate_covers_the_error_where_one_term_must_do_it),
        cmocka_unit_test(a_falling_tail_bounds_the_error_of_interpolation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
