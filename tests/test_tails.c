/* Infinite limits, and finite ends at which the phase has no bound, from C. */
#include "tests/support/callback_case.h"
#include "tests/support/testing.h"

static const callback_case oscillating[] = {
    {"exp(-x)", NULL, 10, 0, INF, "1/(1-i*w)"},
    {"exp(-x)", NULL, 0x1p-30, 0, INF, "1/(1-i*w)"},
    {"exp(-x)", NULL, -1e12, 0, INF, "1/(1-i*w)"},
    {"exp(x)", NULL, 3, -INF, 0, "1/(1+i*w)"},
    {"exp(-x)", NULL, 3, INF, 0, "-1/(1-i*w)"},
    {"exp(-2^30*x)", NULL, 1024, 0, INF, "1/(2^30-i*w)"},
    {"x*exp(-2^30*x)", NULL, 1024, 0, INF, "1/(2^30-i*w)^2"},
    {"exp(-x/2^30)", NULL, 1, 0, INF, "1/(2^-30-i*w)"},
    {"exp(-x/2^30)", NULL, 0x1p-30, 0, INF, "1/(2^-30-i*w)"},
    {"exp(-x^2)", NULL, 4, -INF, INF, "sqrt(pi)*exp(-w^2/4)"},
    {"1/(1+x^2)", NULL, 1, -INF, INF, "pi*exp(-w)"},
    {"1/(1+x^2)", NULL, 0x1p-30, -INF, INF, "pi*exp(-w)"},
    {"1/(1+x^2)", NULL, 2, 0, INF, "pi/2*exp(-w)", OQ_COS},
    {"x/(1+x^2)", NULL, 2, 0, INF, "pi/2*exp(-w)", OQ_SIN},
    {"1/x", NULL, 7, 0, INF, "pi/2", OQ_SIN},
    {"1/x", NULL, 1e-9, -INF, INF, "pi", OQ_SIN},
    {"1/(1+x)", NULL, 1, 0, INF, "0.343377961556427032832533+0.621449624235813357639266*i",
     .rtol = 1e-13},
    {"1/log(x)", NULL, 1, 2, INF, "-1.11230749373543612324852-0.0964377049250648452798390*i"},
    {"1", NULL, 3, 0, INF, "sqrt(pi/(-i*w))", FACTORS({OQ_POWER, 0, -0.5})},
    {"1", NULL, 100, 0, INF, "-10.0451050861656194455726-2.21148768688427143803597*i",
     FACTORS({OQ_POWER, 0, -0.75}, {OQ_LOG, 0})},
    {"1", "x^2", 1, -INF, INF, "sqrt(pi/(-i*w))"},
    {"1", "x^2", 1e9, -INF, INF, "sqrt(pi/(-i*w))"},
    {"1", "x^2", 0x1p-30, 0, INF, "sqrt(pi/(-i*w))/2"},
    {"x^5", "x^7", 1, 0, INF, "gamma(6/7)/7*(-i*w)^(-6/7)"},
    {"1", "x^3/3-4*x", 8, -INF, INF, "-0.449429747169394238469104"},
    {"1", "(x-1000)^2", 1, -INF, INF, "sqrt(pi/(-i*w))", .rtol = 1e-9},
    {"exp(x/2)", "exp(x)", 1, -INF, INF, "sqrt(pi/(-i*w))"},
    {"x^(-0.75)", "sqrt(x)", 1, 1, INF, "2*sqrt(pi/(-i*w))*erfc(sqrt(-i*w))"},
    {"x^(-1.5)", "log(x)", 3, 1, INF, "1/(0.5-i*w)"},
    {"x^(-1.5)", "log(x)", 1e4, 1, INF, "1/(0.5-i*w)"},
    {"1/(1+x^2)", "atan(x)", 1001, 0, INF, "(exp(i*w*pi/2)-1)/(i*w)", .rtol = 1e-10},
    {"1/x^2", "1/x", 1000, 1, INF, "(exp(i*w)-1)/(i*w)", .rtol = 1e-10},
    /* a finite end */
    {"1/x", "log(x)/x", 1, 0, 1, "0.323367431677778761399370", OQ_COS},
    {"x^(-1.5)", "1/x", 2, 0, 1, "sqrt(pi/(-i*w))*erfc(sqrt(-i*w))"},
    {"1", "1/(1-x)", 2, 0, 1,
     "exp(i*w)+i*w*(-0.42298082877486499569856+(pi/2-1.60541297680269484857672)*i)", .rtol = 1e-9},
};

TEST(oscillating_tails) {
    for (size_t k = 0; k < COUNT(oscillating); k++)
        assert_solved(&oscillating[k], "auto");
}

TEST(tails_that_stand_still) {
    static const callback_case cases[] = {
        {"exp(-x)", NULL, 0, 0, INF, "1"},
        {"x^(-1.125)", NULL, 0, 1, INF, "8"},
        {"x^(-1-2^-7)", NULL, 0, 1, INF, "128"},
        {"1/(1+x)", NULL, 0, 0, INF, "pi", FACTORS({OQ_POWER, 0, -0.5})},
        {"1/x^2", NULL, 0, 1, INF, "1", FACTORS({OQ_LOG, 0})},
        {"1/x^2", NULL, 0, 1e9, INF, "1e-9"},
        {"1/(1+(x/2^30)^2)", NULL, 0, -INF, INF, "pi*2^30"},
        {"1/(1+(x*2^30)^2)", NULL, 0, -INF, INF, "pi/2^30"},
        {"x^(-1.5)*exp(-x/2^70)", NULL, 0, 1, INF, "2*exp(-2^-70)-2*sqrt(pi/2^70)*erfc(2^-35)",
         .rtol = 1e-13},
        {"exp(x)/(1+exp(x))^2", NULL, 0, -INF, INF, "1"},
        {"x^3/(exp(x)-1)", NULL, 0, 0, INF, "pi^4/15"},
        {"exp(-(x+1000))", NULL, 0, -1000, INF, "1"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
}

TEST(what_lies_far_out_is_found) {
    static const callback_case cases[] = {
        {"exp(-(x-1000)^2)", NULL, 2, 0, INF, "sqrt(pi)*exp(1000*i*w-w^2/4)"},
        {"exp(-(x+12345)^2)", NULL, 0, -INF, INF, "sqrt(pi)", .rtol = 1e-10},
        {"exp(-x)+exp(-(x-777)^2)", NULL, 1, 0, INF, "1/(1-i*w)+sqrt(pi)*exp(777*i*w-w^2/4)"},
        {"1/(1+(x-1000)^2)", NULL, 1, -INF, INF, "pi*exp(1000*i*w-w)"},
        {"1/(1+x^2)+1/(1+(x-65536)^2)", NULL, 1, -INF, INF, "pi*exp(-w)*(1+exp(65536*i*w))",
         .rtol = 1e-9},
        {"x<1024", NULL, 1e3, 0, INF, "(exp(1024*i*w)-1)/(i*w)", .rtol = 1e-6},
        {"1", "(x-1024)^3", 1, 0, INF, "sqrt(3)*gamma(4/3)+i*exp(-i*2^30)/(3*2^20)", .rtol = 1e-3},
        {"1", "(x-2^31)^3", 0x1p-73, 0, INF,
         "sqrt(3)*gamma(4/3)*w^(-1/3)+i*exp(-i*2^20)/(3*w*2^62)", .rtol = 1e-3},
        {"1", "x-x^2/2^20", 1, -INF, INF, "sqrt(pi*2^20/(i*w))*exp(i*w*2^18)", .rtol = 1e-8},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
}

/* Their values are from GR 6.623.2 and 3.944. */
TEST(a_half_line_is_seen_at_every_scale) {
    static const callback_case cases[] = {
        {"x*(exp(-x)+1e8*exp(-1e4*x))", NULL, 1, 0, INF, "(1+w^2)^-1.5+1e12*(1e8+w^2)^-1.5",
         OQ_BESSEL_J},
        {"x*(exp(-x)+1e40*exp(-1e20*x))", NULL, 2, 0, INF, "(1-i*w)^-2+1e40*(1e20-i*w)^-2"},
        {"x^4*(exp(x)+1e45*exp(1e10*x))", NULL, 2, -INF, 0, "24*((1+i*w)^-5+1e45*(1e10+i*w)^-5)"},
        {"exp(-x^2)+1e21*x^2*exp(-(1e7*x)^2)", NULL, 0, -INF, INF, "1.5*sqrt(pi)"},
        {"exp(1-x)+1e10*(x-1)*exp(1e5*(1-x))", NULL, 0, 1, INF, "2", .rtol = 1e-9},
        {"1/(1+x)+1e9*x*exp(-1e6*x)", NULL, 0, 0, INF, "pi+1e9*gamma(1.5)/1e9",
         FACTORS({OQ_POWER, 0, -0.5})},
        {"exp(-x)+(x>400)*(x<500)", NULL, 1, 0, INF, "1/(1-i*w)+(exp(500*i*w)-exp(400*i*w))/(i*w)",
         .rtol = 1e-9},
        {"exp(-x)+(x>4e5)*(x<5e5)", NULL, 0x1p-10, 0, INF,
         "1/(1-i*w)+(exp(5e5*i*w)-exp(4e5*i*w))/(i*w)", .rtol = 1e-8},
        {"1/(1+x^2)+(x>500)*(x<620)", NULL, 1, -INF, INF,
         "pi*exp(-w)+(exp(620*i*w)-exp(500*i*w))/(i*w)", .rtol = 1e-9},
        {"exp(-x)+x/1e60*exp(-(x/1e30)^2)", NULL, 0, 0, INF, "1.5"},
        {"exp(1-x)+exp(-log(x/1e15)^2)/x", NULL, 0, 1, INF, "1+sqrt(pi)"},
        {"1/x^2+(x>400)*(x<500)/100", NULL, 0, 1, INF, "2", .rtol = 1e-9},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        assert_solved(&cases[k], "auto");
        assert_honestly_planned(&cases[k], cases[k].w / 2);
    }
}

TEST(cancellation_beside_0_is_no_spike) {
    static const callback_case cases[] = {
        {"exp(-x)*(1-cos(x))/x^2", NULL, 0, 0, INF, "pi/4-log(2)/2", .rtol = 1e-8},
        {"exp(-x)*((3/x^2-1)*sin(x)/x-3*cos(x)/x^2)", NULL, 0, 0, INF, "(pi-3)/2", .rtol = 1e-6},
        {"exp(-x)*(1/(1-exp(-x))-1/x)", NULL, 0, 0, INF, "0.57721566490153286", .rtol = 1e-9},
        {"(1/(1+x)-exp(-x))/x", NULL, 0, 0, INF, "0.57721566490153286"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
}

/* j_2 as it is printed: beside 0 its rounding errors are huge, between exact zeros. */
TEST(nor_is_a_top_of_rounding_errors) {
    for (int tenths = 7; tenths <= 16; tenths++) {
        char f[200], value[100];
        const double c = tenths / 10.0;
        snprintf(f, sizeof f, "exp(-x)*((3/(%g*x)^2-1)*sin(%g*x)/(%g*x)-3*cos(%g*x)/(%g*x)^2)", c,
                 c, c, c, c);
        snprintf(value, sizeof value, "((3/%g^2+1)*atan(%g)-3/%g)/(2*%g)", c, c, c, c);
        assert_solved(&(const callback_case){f, NULL, 0, 0, INF, value, .rtol = 1e-4}, "auto");
    }
}

TEST(mass_that_doubles_cannot_reach_is_in_the_estimate) {
    static const callback_case cases[] = {
        {"x*x/x/x/x/log(x)^2", NULL, 0, 0, 0.5, "1/log(2)", .rtol = 1e-6},
        {"x*x*x*x/x/x/x/x/x/log(x)^2", NULL, 0, 0, 0.5, "1/log(2)", .rtol = 1e-3},
        {"x*x/x/x/x^0.99", NULL, 0, 0, 1, "100", .rtol = 1e-6},
        {"1/x/log(x)^2", NULL, 0, 0, 0.5, "1/log(2)", .rtol = 1e-4},
        {"1/x/abs(log(x))^1.3", NULL, 0, 0, 0.5, "log(2)^-0.3/0.3", .rtol = 1e-2},
        {"1/x/abs(log(x))^1.1", NULL, 0, 0, 0.5, "log(2)^-0.1/0.1", .rtol = 1e-2},
        {"x^-0.999", NULL, 0, 0, 1, "1000", .rtol = 1e-2},
        {"(1-exp(-x))/x^1.9", NULL, 0, 0, INF, "-gamma(-0.9)", .rtol = 1e-3},
        {"(1-exp(-x))/x^1.5", NULL, 0, 0, INF, "2*sqrt(pi)"},
        {"(1-exp(-x))/x^2", NULL, 0, 0, INF, .rtol = 1e-2},
        {"1/(x*log(x)^1.01)", NULL, 0, 2, INF, "log(2)^-0.01/0.01"},
        {"x^-1.01*log(x)^10", NULL, 0, 1, INF, "3.6288e28"},
        {"log(x)^-0.03", NULL, 1, 2, INF, "-0.40671014763098984", OQ_SIN},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_honest(&cases[k], "auto");
}

TEST(a_tail_that_overflows_or_cancels_is_not_believed) {
    static const callback_case cases[] = {
        {"x^18.9/(1+x)^20", NULL, 0, 0, INF, "gamma(19.9)*gamma(0.1)/gamma(20)"},
        {"x^98/(1+x^100)", NULL, 0, 0, INF, "pi/100/sin(pi/100)"},
        {"cosh(x)^-0.01", NULL, 0, 0, INF, "gamma(0.005)*sqrt(pi)/gamma(0.505)/2"},
        {"1-exp(-x^-1.2)", NULL, 0, 0, INF, "gamma(1/6)", .rtol = 1e-3},
        {"log(1+x^-1.5)", NULL, 0, 0, INF, "pi/sin(2*pi/3)", .rtol = 1e-6},
        {"1/x-log(1+1/x)", NULL, 0, 1, INF, "2*log(2)-1"},
        {"x^98/(1+x)^100", NULL, 0, 0, INF, "1/99"},
        {"erfc(x)*exp(x^2)", NULL, 0, 0, INF, "gamma(1/4)/sqrt(2)", FACTORS({OQ_POWER, 0, -0.5})},
        {"(1+x^10)^-0.1", NULL, 0, 0, INF},
        {"x/log(1+exp(x))^2", NULL, 0, 0, INF},
        {"pi/2-atan(x)", NULL, 0, 0, INF, .rtol = 1e-2},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_honest(&cases[k], "auto");
    assert_honestly_planned(&cases[1], 0);
    assert_honestly_planned(&cases[2], 0);
    assert_solved(&(const callback_case){"(x<1024)/(1+x)^2", NULL, 0, 0, INF, "1024/1025"}, "auto");
}

TEST(a_tail_may_die_just_before_it_overflows) {
    const callback_case dying = {
        "exp(-x)*cosh(0.95*x)^2/exp(x)", NULL, 0, 0, INF, "(10+1+1/3.9)/4"};
    assert_solved(&dying, "auto");
    const callback_case alive = {"exp(-x)*cosh(0.99*x)^2/exp(x)", NULL, 0, 0, INF};
    assert_true(isnan(callback_case_run(&alive, "auto").value.re));
}

TEST(a_kernel_that_is_0_gives_0) {
    static const callback_case cases[] = {
        {"x/(1+x^2)", NULL, 0, 0, INF, "0", OQ_SIN},
        {"1", NULL, 0, 0, INF, "0", OQ_BESSEL_J, 1},
        {"1", NULL, 0, 0, INF, "0", OQ_SPHERICAL_J, 2},
        {"exp(x)+i", NULL, 0, 0, 1, "0", OQ_SIN},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        assert_solved(&cases[k], "auto");
        assert_planned(&cases[k], 0);
    }
    assert_planned(
        &(const callback_case){"x/(1+x^2)", NULL, 2, 0, INF, "pi/2*exp(-w)*sign(w)", OQ_SIN}, 0);
}

TEST(a_faint_jump_ahead_is_in_the_estimate) {
    for (int octave = 6; octave <= 22; octave++) {
        char f[100], value[100];
        snprintf(f, sizeof f, "(1+1e-7*(x>2^%d))/x^1.125", octave);
        snprintf(value, sizeof value, "(1+1e-7*2^(%d*(i*w-1/8)))/(1/8-i*w)", octave);
        assert_honest(&(const callback_case){f, "log(x)", 1000, 1, INF, value, .rtol = 1e-5},
                      "auto");
    }
}

TEST(what_cannot_be_known_is_not_ok) {
    static const callback_case cases[] = {
        {"1/(x*log(x)^2)", NULL, 0, 2, INF, "1/log(2)"},
        {"exp(-(x-1e9)^2)", NULL, 0, 0, INF, "sqrt(pi)"},
        {"sin(x)/x", NULL, 0, 0, INF, "pi/2"},
        {"sin(x)/x", NULL, 0.5, -INF, INF, "pi"},
        {"(1-cos(x))/x^2", NULL, 0, 0, INF, "pi/2"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        assert_honest(&cases[k], "auto");
        assert_int_not_equal(callback_case_run(&cases[k], "auto").status, OQ_OK);
    }
}

TEST(an_abel_value_is_no_value) {
    static const callback_case cases[] = {
        {"1", NULL, 1, 0, INF},          {"log(x)", NULL, 1, 1, INF, NULL, OQ_SIN},
        {"x", NULL, 5, -INF, 0},         {"1+1/x", NULL, 1, 1, INF},
        {"1e-9+1/x", NULL, 1, 1, INF},   {"x/sqrt(1+x^2)", NULL, 1, 0, INF},
        {"x", "x^2", 1, 0, INF},         {"1/x", "log(x)", 1, 1, INF},
        {"1/x^2", "1/x", 1, 0, 1},       {"1/(1+x)", NULL, 0, 0, INF},
        {"x/(1+x^2)", NULL, 0, 0, INF},  {"1/(x*log(x)^0.75)", NULL, 0, 2, INF},
        {"x^(-0.99)", NULL, 0, 1, INF},  {"exp(x/100)", NULL, 1, 0, INF},
        {"exp(x)", "exp(x)", 1, 0, INF},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        assert_solved(&cases[k], "auto");
        assert_honest(&cases[k], "double-exponential");
    }
}

/* None has an integral, but samples cannot show that. */
TEST(a_borderline_tail_is_unresolved) {
    static const callback_case cases[] = {
        {"0.1+1/log(x)", NULL, 1, 2, INF},
        {"0.01+1/log(x)", NULL, 1, 2, INF},
        {"1/(x*log(x))", NULL, 0, 2, INF},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        assert_int_equal(callback_case_run(&cases[k], "auto").status, OQ_UNRESOLVED);
        assert_honest(&cases[k], "double-exponential");
    }
}

TEST(the_cost_grows_like_log_w) {
    for (int decade = -9; decade <= 9; decade += 3) {
        const callback_case tail = {"1/(1+x)", NULL, pow(10, decade), 0, INF};
        const oq_result result = callback_case_run(&tail, "auto");
        assert_int_equal(result.status, OQ_OK);
        assert_at_most((double)result.evaluations, 500 + 80 * fmax(0, -decade), "w = 1e%d", decade);
    }
}

TEST(plans) {
    static const callback_case cases[] = {
        {"exp(-x)", NULL, 1e6, 0, INF, "1/(1-i*w)"},
        {"exp(-x^2)", NULL, 4, -INF, INF, "sqrt(pi)*exp(-w^2/4)"},
        {"1/(1+x^2)", NULL, 4, INF, 0, "-pi/2*exp(-abs(w))", OQ_COS},
        {"1", NULL, 1e9, 0, INF, "sqrt(pi/(-i*w))", FACTORS({OQ_POWER, 0, -0.5})},
        {"1", NULL, 1e6, 0, INF, "pi/2*sign(w)", OQ_SIN, FACTORS({OQ_POWER, 0, -1})},
        {"1", "x^2", 1e6, -INF, INF, "sqrt(pi/(-i*w))"},
        {"exp(x/2)", "exp(x)", 100, -INF, INF, "sqrt(pi/(-i*w))"},
        {"x^(-1.5)", "1/x", 100, 0, 1, "sqrt(pi/(-i*w))*erfc(sqrt(-i*w))"},
        {"exp(-(x-1000)^2)", NULL, 2, 0, INF, "sqrt(pi)*exp(1000*i*w-w^2/4)", .rtol = 1e-10},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_planned(&cases[k], -1e-6);
    static const callback_case far_peaks[] = {
        {"exp(1-x)+exp(-(x-700)^2)", NULL, 100, 1, INF,
         "exp(i*w)/(1-i*w)+sqrt(pi)*exp(700*i*w-w^2/4)", .rtol = 1e-10},
        {"1/(1+x^2)+1e-6/(1+(x-300)^2)", NULL, 4, -INF, INF,
         "pi*exp(-abs(w))*(1+1e-6*exp(300*i*w))", .rtol = 1e-10},
    };
    for (size_t k = 0; k < COUNT(far_peaks); k++)
        assert_planned(&far_peaks[k], 1e-3);
    assert_planned(&(const callback_case){"1/(1+x^2)+2^-19/(2^-4+(x-8590)^2)", NULL, 4.375, -INF,
                                          INF, "pi*(exp(-w)+2^-17*exp(8590*i*w-w/4))",
                                          .rtol = 1e-6},
                   0.1);
    assert_planned(&(const callback_case){"1", NULL, 1, INF, INF, "0"}, 1);
}

TEST(ooura_and_mori) {
    static const callback_case cases[] = {
        {"exp(-x)", NULL, 10, 0, INF, "1/(1-i*w)"},
        {"exp(x)", "3-2*x", 2, -INF, 0, "exp(3*i*w)/(1-2*i*w)"},
        {"1/(1+x^2)", NULL, 1, -INF, INF, "pi*exp(-w)"},
        {"1", NULL, -3, 0, INF, "sqrt(pi/(-i*w))", FACTORS({OQ_POWER, 0, -0.5})},
        {"1/x", NULL, 7, 0, INF, "pi/2", OQ_SIN},
        {"1/(1+x)", NULL, 0, 0, INF, "pi", FACTORS({OQ_POWER, 0, -0.5})},
        {"exp(-x^2)", "x^2", 2, -INF, 0, "sqrt(pi/(1-i*w))/2"},
        {"exp(-x)", NULL, 2, 0, INF, "1/sqrt(1+w^2)", OQ_BESSEL_J},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "double-exponential");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(oscillating_tails),
        cmocka_unit_test(tails_that_stand_still),
        cmocka_unit_test(what_lies_far_out_is_found),
        cmocka_unit_test(a_half_line_is_seen_at_every_scale),
        cmocka_unit_test(cancellation_beside_0_is_no_spike),
        cmocka_unit_test(nor_is_a_top_of_rounding_errors),
        cmocka_unit_test(mass_that_doubles_cannot_reach_is_in_the_estimate),
        cmocka_unit_test(a_tail_that_overflows_or_cancels_is_not_believed),
        cmocka_unit_test(a_tail_may_die_just_before_it_overflows),
        cmocka_unit_test(a_kernel_that_is_0_gives_0),
        cmocka_unit_test(a_faint_jump_ahead_is_in_the_estimate),
        cmocka_unit_test(what_cannot_be_known_is_not_ok),
        cmocka_unit_test(an_abel_value_is_no_value),
        cmocka_unit_test(a_borderline_tail_is_unresolved),
        cmocka_unit_test(the_cost_grows_like_log_w),
        cmocka_unit_test(plans),
        cmocka_unit_test(ooura_and_mori),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
