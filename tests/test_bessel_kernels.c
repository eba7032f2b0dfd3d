/* The kernels J, Y, H and spherical j, from C. The values are from tables of integrals, or else
 * from mpmath. */
#include "tests/support/callback_case.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#define J OQ_BESSEL_J
#define Y OQ_BESSEL_Y
#define H1 OQ_HANKEL_1

static void assert_all_solved(const callback_case *cases, size_t count) {
    for (size_t k = 0; k < count; k++)
        assert_solved(&cases[k], "auto");
}

TEST(on_finite_intervals) {
    static const callback_case cases[] = {
        {"exp(x)", NULL, 0x1p-10, 0, 1, "1.71828165720731890114242-8.54810108829124042965449*i",
         H1},
        {"exp(x)", NULL, 100, 0, 1, "0.00790268211365265148461992-0.000490065862343146932336544*i",
         H1},
        {"exp(x)", NULL, 1e4, 0, 1,
         "0.000100991479400978803467232-0.00000193535213366606708679425*i", OQ_HANKEL_2,
         .rtol = 1e-12},
        {"1", NULL, 128, 0, 1, "0.00693726086170216089317050", J, 100},
        {"x^12", NULL, 500, 0, 1, "sphericalj(11,w)/w", OQ_SPHERICAL_J, 10},
        {"x^12", NULL, -500, -1, 0, "sphericalj(11,w)/w", OQ_SPHERICAL_J, 10},
        {"1", NULL, 1e7, 0, 1, "besselj(1.25,w)/w", J, 0.25, FACTORS({OQ_POWER, 0, 1.25})},
        {"x^101", NULL, 20, 0, 1, "besselj(101,w)/w", J, 100},
        {"x^2", NULL, 300, 0, 1, "bessely(2,w)/w+4/(pi*w^3)", Y, 1},
        {"1", NULL, 300, 0, 1, "bessely(2.75,w)/w+2^2.75*gamma(2.75)/(pi*w^3.75)", Y, 1.75,
         FACTORS({OQ_POWER, 0, 2.75})},
        {"x^4", NULL, 1e5, 1, 2, "(16*hankel1(4,2*w)-hankel1(4,w))/w", H1, 3},
        {"x^2", NULL, 40, -1, 0, "(hankel1(2,w*2^-300*(-1))*2^-600-hankel1(2,-w))/w", H1, 1},
        {"(1+i)*x", NULL, 77, 0, 1, "(1+i)*besselj(1,w)/w", J},
        {"1", NULL, 0, 0, 3, "3", J},
    };
    assert_all_solved(cases, COUNT(cases));
}

TEST(where_the_argument_underflows) {
    assert_solved(&(const callback_case){"1", NULL, 0x1p-1000, 0, 0x1p-100,
                                         "2^(-100-1101/64)/gamma(2+1/64)", J, 0x1p-6},
                  "auto");
}

TEST(where_g_vanishes) {
    static const callback_case cases[] = {
        {"1+x+x^2", "abs(x-0.25)", 200, -1, 1,
         "0.0119311534744746633078307+0.000139595063451545785101203*i", H1},
        {"exp(3*i*x)", "2*abs(sin(x/2))", 50, -M_PI, M_PI, "2*pi*besselj(3,w)*hankel1(3,w)", H1},
        {"exp(3*i*x)", "2*abs(sin(x/2))", 1e4, -M_PI, M_PI, "2*pi*besselj(3,w)*hankel1(3,w)", H1,
         .rtol = 1e-9},
        {"cos(3*(x-1))", "2*abs(sin((x-1)/2))", 50, -3, 2 * M_PI - 3,
         "2*pi*besselj(3,w)*hankel1(3,w)", H1},
        {"1", "abs(sin(x))", 60, 0, 40 * M_PI, "40*pi*besselj(0,w/2)*hankel1(0,w/2)", H1,
         .rtol = 1e-9},
        {"1", "sqrt(x^2+2^-40)", 1000, -1, 1,
         "0.00200940613166196813820792-0.0000476706964761887597601152*i", H1},
        {"1", "sqrt((x-0.3)^2+2^-20)", 1000, -INF, INF, "2/w*exp(i*w*2^-10)", H1},
        {"2*x*(x^2-2)", "x^2-2", 50, 1, 2, "(2*hankel1(1,2*w)+hankel1(1,-w))/w", H1},
        {"2*x^3", "x^2", 1e3, 0, 1, "bessely(1,w)/w+2/(pi*w^2)", Y},
        {"1", "sqrt(x)", 1e3, 0, 1, "2*bessely(1,w)/w+4/(pi*w^2)", Y},
        {"1", "x-0.5", 1e3, -INF, INF, "(1+i)/w", J, 0.5},
    };
    assert_all_solved(cases, COUNT(cases));
}

static const callback_case transforms[] = {
    {"x*exp(-x^2)", NULL, 4, 0, INF, "exp(-w^2/4)/2", J},
    {"exp(-x)", NULL, 1e6, 0, INF, "1/sqrt(1+w^2)", J},
    {"exp(-x)", NULL, 100, 0, INF, "(1-1/sqrt(1+w^2))/w", J, 1},
    {"exp(-x)", NULL, 1e3, 0, INF, "((sqrt(1+w^2)-1)/w)^7.5/sqrt(1+w^2)", J, 7.5},
    {"exp(-x)", NULL, 10, 0, INF, "-2/pi*asinh(1/w)/sqrt(1+w^2)", Y},
    {"1", NULL, 1e9, 0, INF, "1/w", J, 100},
    {"1", NULL, 1e3, 0, INF, "1/w*(1-i*tan(pi/8))", H1, 0.25},
    {"1", NULL, 5, 0, INF, "-(log(2*w)+0.577215664901532860606512)/w", J, FACTORS({OQ_LOG, 0})},
    {"1", NULL, 4, 0, INF, "2^0.25*gamma(15/8)/gamma(13/8)/w^1.25", J, 2.5,
     FACTORS({OQ_POWER, 0, 0.25})},
    {"1", NULL, 40, 0, INF, "w/3", J, 2, FACTORS({OQ_POWER, 0, -2})},
    {"x^4*exp(-x^2)", NULL, 3, 0, INF, "sqrt(pi)*w^2*exp(-w^2/4)/16", OQ_SPHERICAL_J, 2},
    {"x/(1+x^2)", NULL, 3, 0, INF, "besselk(0,w)", J},
};

TEST(on_infinite_intervals) {
    assert_all_solved(transforms, COUNT(transforms));
    static const callback_case cases[] = {
        {"exp(-x)", NULL, 1, 0, INF, "(sqrt(2)-1)^100/sqrt(2)", J, 100},
        {"exp(-x)", NULL, 1e4, 0, INF, "((sqrt(1+w^2)-1)/w)^1000/sqrt(1+w^2)", J, 1000},
        {"1/x", NULL, 4, 0, INF, "1", J, 1},
        {"1", NULL, 2, 0, INF, "-pi/2*bessely(0,w)", J,
         FACTORS({OQ_POLE, 1}, {OQ_POLE, -1}, {OQ_POWER, 0, 1})},
    };
    assert_all_solved(cases, COUNT(cases));
}

TEST(at_negative_orders) {
    static const callback_case cases[] = {
        {"exp(-x)", NULL, 100, 0, INF, "(1/sqrt(1+w^2)-1)/w", J, -1},
        {"exp(-x)", NULL, 100, 0, INF, "((sqrt(1+w^2)-1)/w)^6/sqrt(1+w^2)", J, -6},
        {"exp(-x)", NULL, 100, 0, INF, "((sqrt(1+w^2)-1)/w)^(-0.75)/sqrt(1+w^2)", J, -0.75},
        {"exp(-x)", NULL, 100, 0, INF, "((sqrt(1+w^2)-1)/w)^0.5/sqrt(1+w^2)", Y, -0.5},
        {"1", NULL, 1e3, 0, INF, "1/w*(1+i*tan(pi/8))", H1, -0.25},
        {"x^(-1.25)", NULL, 1e3, 1, 2, "(2^(-1.25)*hankel2(-1.25,2*w)-hankel2(-1.25,w))/w",
         OQ_HANKEL_2, -2.25},
        {"x^(-1.25)", NULL, 1e3, -2, -1,
         "((-1)^(-1.25)*besselj(-1.25,-w)-(-2)^(-1.25)*besselj(-1.25,-2*w))/w", J, -2.25},
    };
    assert_all_solved(cases, COUNT(cases));
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_planned(&cases[k], 0.1);
    static const callback_case on_both_sides[] = {
        {"exp(-x)", NULL, 100, 0, INF, "(1/sqrt(1+w^2)-1)/w", J, -1},
        {"exp(x)", NULL, 100, -INF, 0, "(w/(sqrt(1+w^2)+1))^3/sqrt(1+w^2)", J, -3},
        {"exp(-x)", NULL, 100, 0, INF, "-(w/(sqrt(1+w^2)+1))^1.5/sqrt(1+w^2)", Y, -1.5},
    };
    for (size_t k = 0; k < COUNT(on_both_sides); k++)
        assert_planned(&on_both_sides[k], -0.1);
    assert_solved(&(const callback_case){"1", NULL, 0, 0, INF, "0", J, -3}, "auto");
}

TEST(a_plan_gives_a_hankel_transform) {
    for (size_t k = 0; k < COUNT(transforms); k++)
        assert_planned(&transforms[k], 0.01);
    static const callback_case cases[] = {
        {"x^12", NULL, 1e5, 0, 1, "sphericalj(11,w)/w", OQ_SPHERICAL_J, 10, .rtol = 1e-10},
        {"exp(3*i*x)", "2*abs(sin(x/2))", 1e3, -M_PI, M_PI, "2*pi*besselj(3,w)*hankel1(3,w)", H1,
         .rtol = 1e-9},
        {"x^5", NULL, 7e6, 0, 0.75, "0.75^5*sphericalj(4,0.75*w)/w", OQ_SPHERICAL_J, 3,
         .rtol = 1e-10},
        {"cosh(x)", "abs(sinh(x))", 4, -INF, INF, "2*(1-i*tan(5*pi/16))/w", H1, 0.625,
         .rtol = 1e-10},
        {"1", "x^2", 1e4, -INF, INF, "(1-i)*gamma(1/4)^2/(2*pi*sqrt(w))", H1, .rtol = 1e-9},
        {"1", "abs(x+1.16015625)", 4, -INF, INF, "2*(1-i*tan(5*pi/16))/w", H1, 0.625,
         .rtol = 1e-10},
        {"x^2", NULL, 1e4, 0, 1, "bessely(2,w)/w+4/(pi*w^3)", Y, 1, .rtol = 1e-10},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_planned(&cases[k], 1);
    assert_planned(&(const callback_case){"1", "sqrt(x^2+2^-86)", 3e9, -INF, INF,
                                          "2*exp(i*w*2^-43)/w", H1, .rtol = 1e-10},
                   1e8);
    static const char *const cubes[][2] = {
        {"1", "abs(x^3)"}, {"1", "abs((x-0.375)^3)"}, {"cosh(x)", "abs(sinh(x)^3)"}};
    for (size_t k = 0; k < COUNT(cubes); k++)
        assert_honestly_planned(
            &(const callback_case){cubes[k][0], cubes[k][1], 1e4, -INF, INF,
                                   "(1-sqrt(3)*i)*2^(1/3)*gamma(1/6)/gamma(5/6)/(3*w^(1/3))", H1,
                                   .rtol = 1e-10},
            1);
}

/* f falls by far more than rounding across a panel on which its weight rises. In the second it
 * underflows while f s is still far from that. */
TEST(a_plan_keeps_f_under_a_steep_weight) {
    static const callback_case cases[] = {
        {"exp(-(x/3.375)^2)", NULL, 0.25, 0, INF, "w^4.625*(3.375^2/2)^5.625*exp(-(3.375*w)^2/4)",
         J, 4.625, FACTORS({OQ_POWER, 0, 5.625}), .rtol = 2e-13},
        {"exp(-(x/2^30)^2)", NULL, 0x1p-33, 0, INF, "w^4.5*2^(59*5.5)*exp(-(2^30*w)^2/4)", J, 4.5,
         FACTORS({OQ_POWER, 0, 5.5})},
    };
    assert_planned(&cases[0], cases[0].w * 1e-5);
    assert_planned(&cases[1], cases[1].w * 1e-2);
}

/* The factor is below 1e-308 wherever the mass lies. */
TEST(a_large_f_makes_up_for_a_factor_that_underflows) {
    assert_solved(&(const callback_case){"1e200", NULL, 0, 0, 0x1p-20, "1e200*2^-615*2^-615/61.5",
                                         FACTORS({OQ_POWER, 0, 60.5})},
                  "auto");
    assert_honest(&(const callback_case){"1e300", NULL, 0, 0, 0x1p-200, "1e300*2^-650*2^-650/6.5",
                                         FACTORS({OQ_POWER, 0, 5.5})},
                  "auto");
    assert_planned(&(const callback_case){"1e200*exp(-2^27*x)", NULL, 1, 0, INF,
                                          "1e200*2^-830*2^-830.5*gamma(61.5)", J,
                                          FACTORS({OQ_POWER, 0, 60.5}), .rtol = 1e-9},
                   0.5);
}

/* f s x underflows on the way to 0, where the kernel overflows. */
TEST(a_plan_takes_a_small_f_under_a_singular_kernel) {
    static const char *const amplitudes[][2] = {
        {"1e-10*exp(-x)", "1e-10*(-13.2795053917914523010596)"},
        {"1e-285*exp(-x)", "1e-285*(-13.2795053917914523010596)"}};
    for (size_t k = 0; k < COUNT(amplitudes); k++)
        assert_planned(&(const callback_case){amplitudes[k][0], NULL, 1, 0, INF, amplitudes[k][1],
                                              Y, 1, FACTORS({OQ_POWER, 0, 0.046875}),
                                              .rtol = 1e-10},
                       1);
}

TEST(the_rounding_of_the_order_counts) {
    assert_solved(&(const callback_case){"exp(-1000*x)", NULL, 1, 0, INF,
                                         "(w/(sqrt(1e6+w^2)+1000))^64.1/sqrt(1e6+w^2)", J, 64.1},
                  "auto");
}

TEST(what_has_no_value) {
    static const callback_case cases[] = {
        {"1", NULL, 10, 0, 1, NULL, Y, 1},
        {"1", "abs(x-0.25)", 10, 0, 1, NULL, H1, 1.5},
        {"1", NULL, 10, 0, 1, NULL, J, 1, FACTORS({OQ_POWER, 0, -2})},
        {"x", NULL, 1, 0, INF, NULL, J},
        {"1", NULL, 1, 0, INF, NULL, J, 2, FACTORS({OQ_POWER, 0, 0.5})},
        {"1", NULL, 0, 0, INF, NULL, J},
    };
    assert_all_solved(cases, COUNT(cases));
}

TEST(the_cost_grows_like_log_w) {
    for (int octave = 6; octave <= 46; octave += 10) {
        const callback_case hankel = {"exp(x)", NULL, ldexp(1, octave), 0, 1, NULL, H1};
        const oq_result result = callback_case_run(&hankel, "auto");
        assert_int_equal(result.status, OQ_OK);
        assert_at_most((double)result.evaluations, 200 + 24 * octave, "w = 2^%d", octave);
    }
}

TEST(one_panel_serves_from_a_zero_of_g) {
    static const callback_case cases[] = {
        {"x", NULL, 1e4, 0, 1, "hankel1(1,w)/w+2*i/(pi*w^2)", H1, .rtol = 1e-10},
        {"i*cosh(x)", "sinh(x)", 300, -0.5, 1, "i*(besselj(0,w*sinh(0.5))-besselj(0,w*sinh(1)))/w",
         J, 1},
        {"x^3", NULL, -200, 0, 1, "besselj(3,w)/w", J, 2},
    };
    assert_all_solved(cases, COUNT(cases));
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_at_most((double)callback_case_run(&cases[k], "auto").evaluations, 110, "%s",
                       cases[k].f);
}

/* One panel holds neither f at so few radians. */
TEST(the_zones_take_over_where_it_falls_short) {
    static const callback_case cases[] = {
        {"x*exp(-40*x)", NULL, 70, 0, 1, "40/(1600+w^2)^1.5", J},
        {"cos(20*x)", NULL, 66, 0, 1, "0.016687244672225519299", J}, /* by mpmath */
    };
    assert_all_solved(cases, COUNT(cases));
}

/* None of the panel's own points sees these. */
TEST(it_misses_nothing_that_the_zones_would_see) {
    static const callback_case cases[] = {
        {"x*(1+1e6*exp(-2^17*x))", NULL, 1e4, 0, 1, "besselj(1,w)/w+1e6*2^17/(2^34+w^2)^1.5", J},
        {"1", "x+1e-5*(2^17*x)^2*exp(-2^17*x)", 1e4, 0, 1, "1.00178665813914049500905e-04", J},
    };
    assert_all_solved(cases, COUNT(cases));
}

/* A mark keeps the zones. */
TEST(it_agrees_with_the_zones_at_random) {
    static const oq_kernel kernels[] = {J, J, Y, H1, OQ_HANKEL_2};
    rng r = {1};
    size_t short_runs = 0;
    for (size_t k = 0; k < 400; k++) {
        char f[100], g[100];
        snprintf(f, sizeof f, "x^%zu*exp((%.3f+%.3f*i)*x)/(%.3f+x)", pick(&r, 4) / 2 * pick(&r, 4),
                 uniform(&r, -4, 4), uniform(&r, -6, 6) * (double)pick(&r, 2), uniform(&r, 2, 6));
        snprintf(g, sizeof g, "%s(x+%.3f*x^2+%.3f*x^3)", pick(&r, 2) ? "abs" : "",
                 uniform(&r, -0.15, 0.15), uniform(&r, -0.05, 0.05));
        const oq_kernel kernel = kernels[pick(&r, COUNT(kernels))];
        callback_case drawn = {f,
                               pick(&r, 3) ? g : NULL,
                               (pick(&r, 4) ? 1 : -1) * magnitude(&r, 1.8, 7),
                               -0.5 * (double)pick(&r, 3),
                               1,
                               NULL,
                               kernel,
                               kernel == J ? (double)pick(&r, 9) / 4 : 0,
                               .rtol = magnitude(&r, -11, -5)};
        const oq_result whole = callback_case_run(&drawn, "auto");
        drawn.factors[0] = (oq_factor){OQ_POWER, 0.125};
        drawn.factor_count = 1;
        const double drawn_rtol = drawn.rtol;
        drawn.rtol = 1e-13;
        const oq_result zones = callback_case_run(&drawn, "auto");
        if (zones.estimate < drawn_rtol * cabs(complex_of(zones.value)) / 4)
            assert_int_equal(whole.status, OQ_OK);
        assert_at_most(cabs(complex_of(whole.value) - complex_of(zones.value)),
                       whole.estimate + zones.estimate, "f = %s, g = %s, w = %g", f, g, drawn.w);
        short_runs += 2 * whole.evaluations < zones.evaluations;
    }
    assert_at_most(200, (double)short_runs, "too few took one panel");
}

TEST(a_real_integrand_gives_a_real_result) {
    assert_true(callback_case_run(&transforms[1], "auto").value.im == 0);
    assert_true(callback_case_run(&transforms[4], "auto").value.im == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_finite_intervals),
        cmocka_unit_test(where_the_argument_underflows),
        cmocka_unit_test(where_g_vanishes),
        cmocka_unit_test(on_infinite_intervals),
        cmocka_unit_test(at_negative_orders),
        cmocka_unit_test(a_plan_gives_a_hankel_transform),
        cmocka_unit_test(a_plan_keeps_f_under_a_steep_weight),
        cmocka_unit_test(a_large_f_makes_up_for_a_factor_that_underflows),
        cmocka_unit_test(a_plan_takes_a_small_f_under_a_singular_kernel),
        cmocka_unit_test(the_rounding_of_the_order_counts),
        cmocka_unit_test(what_has_no_value),
        cmocka_unit_test(the_cost_grows_like_log_w),
        cmocka_unit_test(one_panel_serves_from_a_zero_of_g),
        cmocka_unit_test(the_zones_take_over_where_it_falls_short),
        cmocka_unit_test(it_misses_nothing_that_the_zones_would_see),
        cmocka_unit_test(it_agrees_with_the_zones_at_random),
        cmocka_unit_test(a_real_integrand_gives_a_real_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
