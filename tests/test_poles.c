/* Principal values, from C. */
#include "tests/support/callback_case.h"
#include "tests/support/testing.h"

static const callback_case hilbert[] = {
    {"1", NULL, 1e6, -INF, INF, "i*pi*sign(w)*exp(i*w/4)", FACTORS({OQ_POLE, 0.25})},
    {"1", NULL, 5, -INF, INF, "-pi*sin(abs(w))", OQ_COS, FACTORS({OQ_POLE, 1}, {OQ_POLE, -1})},
    {"1", NULL, 3, -INF, INF, "-i*pi*sign(w)*(log(abs(w))+0.577215664901532860606512)",
     FACTORS({OQ_POLE, 0}, {OQ_LOG, 0})},
    {"1", NULL, 3, -INF, INF, "-2*i*gamma(-0.5)*sin(pi/4)*sign(w)*sqrt(abs(w))",
     FACTORS({OQ_POLE, 0}, {OQ_POWER, 0, -0.5})},
    {"exp(-x^2)", NULL, 1e5, -INF, INF, "i*pi*erf(w/2)", FACTORS({OQ_POLE, 0}), .rtol = 1e-10},
};

TEST(principal_values) {
    static const callback_case cases[] = {
        {"exp(x)", NULL, 1e6, -1, 1, "4.01777748052716945737958-0.360116793287083302844825*i",
         FACTORS({OQ_POLE, 0.25})},
        {"1", NULL, 50, -1, 1, "2.83186970215987378278136*i",
         FACTORS({OQ_POLE, 0}, {OQ_POWER, -1, -0.5}, {OQ_POWER, 1, -0.5})},
        {"1+sin(x)", NULL, 0, 1, -1, "-1.89216614073436602988271", FACTORS({OQ_POLE, 0})},
        {"1", NULL, 0, 0, 1, "log(2^40-1)", FACTORS({OQ_POLE, 0x1p-40})},
        {"1", NULL, 0, 0, 1, "-log(2^30-1)", FACTORS({OQ_POLE, 1 - 0x1p-30})},
        {"1", NULL, 0, 0, 3, "-2*log(2)", FACTORS({OQ_POLE, 1}, {OQ_POLE, 2})},
        {"1", NULL, 0, 0, 1, "log(1/2)", FACTORS({OQ_POLE, 2})},
        {"1+x", NULL, 0, -1, 1, "4", FACTORS({OQ_POLE, 0}, {OQ_LOG, 0}, {OQ_LOG, 0})},
        {"abs(x)+x*abs(x)", NULL, 0, -1, 2, "3.5", FACTORS({OQ_POLE, 0})},
        {"1+exp(-(1e5*x-1)^2)", NULL, 0, -1, 1, "-i*pi*erf(i)/e", FACTORS({OQ_POLE, 0})},
        {"x", NULL, 0, 0, 2, "2", FACTORS({OQ_POLE, 0})},
        {"1", NULL, 7, 0, INF, "pi/2", OQ_SIN, FACTORS({OQ_POLE, 0})},
        {"1", NULL, 0, 0, INF, "-pi/tan(pi/4)", FACTORS({OQ_POLE, 1}, {OQ_POWER, 0, -0.75})},
        {"(x-1)/(x^3-1)*3*x^2", "x^3", 1e3, -INF, INF, "i*pi*exp(i*w)", FACTORS({OQ_POLE, 1}),
         .rtol = 1e-9},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
    for (size_t k = 0; k < COUNT(hilbert); k++)
        assert_solved(&hilbert[k], "auto");
}

TEST(plans) {
    for (size_t k = 0; k < COUNT(hilbert); k++)
        assert_planned(&hilbert[k], -0.01);
}

/* With Ein(z) = gamma + log z + E_1(z), as sine and cosine integrals. */
static const callback_case on_one_panel[] = {
    {"x^2", NULL, 40, 0, 3,
     "(4*sin(3*w)+(cos(3*w)-1)/w)/w+cos(w)*(cosint(2*abs(w))-cosint(abs(w)))"
     "-sin(w)*(sinint(2*w)+sinint(w))",
     OQ_COS, FACTORS({OQ_POLE, 1}), .rtol = 1e-10},
    {"2+i", NULL, 1e9, 0.5, -2,
     "-(2+i)*(cosint(abs(w)/2)-cosint(2*abs(w))+i*sinint(w/2)+i*sinint(2*w))",
     FACTORS({OQ_POLE, 0})},
};

TEST(a_smooth_f_takes_one_panel_at_any_w) {
    for (size_t k = 0; k < COUNT(on_one_panel); k++) {
        assert_solved(&on_one_panel[k], "auto");
        assert_in_range(callback_case_run(&on_one_panel[k], "auto").evaluations, 33, 35);
        assert_planned(&on_one_panel[k], -0.01);
    }
}

/* The polynomial of a wide window would leave the rounding of f's largest value. */
TEST(a_small_residue_keeps_its_digits) {
    assert_solved(
        &(const callback_case){"x", NULL, 1e9, -1, 1, "2*sin(w)/w", FACTORS({OQ_POLE, 0})}, "auto");
}

TEST(a_cusp_on_the_pole_is_named) {
    for (int sixteenths = 2; sixteenths <= 10; sixteenths++) {
        const double power = sixteenths / 16.0;
        char f[100], value[100];
        snprintf(f, sizeof f, "2+sign(x-0.25)*abs(x-0.25)^%.17g", power);
        snprintf(value, sizeof value, "2/%.17g", power);
        const callback_case cusp = {f, NULL, 0, -0.75, 1.25, value, FACTORS({OQ_POLE, 0.25})};
        assert_honest(&cusp, "auto");
        const oq_result result = callback_case_run(&cusp, "auto");
        assert_non_null(strstr(result.message, "not smooth at this pole"));
        assert_true(result.where == 0.25);
    }
}

/* The mark leaves so small a window that the rounding of x looks like a jump. */
TEST(a_kink_just_beside_the_pole_is_no_jump) {
    assert_solved(&(const callback_case){"max(x-1,0)", NULL, 0, 0, 2, "1+2^-38*log(2^38-1)",
                                         FACTORS({OQ_POLE, 1 + 0x1p-38}, {OQ_POWER, 1, 0})},
                  "auto");
}

TEST(what_has_none) {
    static const callback_case cases[] = {
        {"cos(x)", NULL, 0, -1, 1, FACTORS({OQ_POLE, 0}, {OQ_POLE, 0})},
        {"1/x", NULL, 3, -1, 1, FACTORS({OQ_POLE, 0})},
        {"sign(x-0.25)", NULL, 3, -1, 1, FACTORS({OQ_POLE, 0.25})},
        {"1", NULL, 3, 0, 1, FACTORS({OQ_POLE, 0})},
        {"1", NULL, 3, 0, 1, FACTORS({OQ_POLE, 1})},
        {"1/(x-0.25)", NULL, 3, 0, 1},
        {"1", NULL, 0, -INF, INF, FACTORS({OQ_POLE, 0})},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
}

/* The double 0.3 is not the pole, and w turns the residue by the difference. */
TEST(a_rounded_pole_is_in_the_estimate) {
    assert_honest(
        &(const callback_case){
            "1", NULL, 0x1p30, 0, 1,
            "exp(0.3*i*w)*(cosint(0.7*w)-cosint(0.3*w)+i*(sinint(0.7*w)+sinint(0.3*w)))",
            FACTORS({OQ_POLE, 0.3})},
        "auto");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(principal_values),
        cmocka_unit_test(plans),
        cmocka_unit_test(a_smooth_f_takes_one_panel_at_any_w),
        cmocka_unit_test(a_small_residue_keeps_its_digits),
        cmocka_unit_test(a_cusp_on_the_pole_is_named),
        cmocka_unit_test(a_kink_just_beside_the_pole_is_no_jump),
        cmocka_unit_test(what_has_none),
        cmocka_unit_test(a_rounded_pole_is_in_the_estimate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
