/* Integrals on which an estimate is easily too low, or `divergent` is easily said in error. Each is
 * taken from callbacks, through a plan, and as typed. */
#include "tests/support/callback_case.h"
#include "tests/support/testing.h"
#include "tests/support/written_case.h"

static void expect_honest(const callback_case *self, const char *text, const char *w,
                          const char *from) {
    assert_honest(self, "auto");
    assert_honestly_planned(self, self->w / 900);
    written_case typed;
    written_open_principal(&typed, text, w, from, "inf", self->factors->kind == OQ_POLE);
    const oq_result result = written_solve(&typed, self->rtol);
    assert_int_equal(result.status, OQ_OK);
    assert_honest_result(self, result);
    written_close(&typed);
}

TEST(a_tail_with_mass_beyond_the_largest_double) {
    const char *f = "1/((566/128+x)*log(2+2*x/(566/128))^(871/256+0.1))";
    expect_honest(&(const callback_case){f, NULL, 0, 0, INF, "log(2)^(0.9-871/256)/(871/256-0.9)",
                                         .rtol = 1e-10},
                  f, "", "0");
}

TEST(such_a_tail_that_begins_far_out_at_a_loose_tolerance) {
    const char *f = "1/((897*2^18+x)*log(2+2*x/(897*2^18))^(725/256+0.1))";
    expect_honest(&(const callback_case){f, NULL, 0, 0, INF, "log(2)^(0.9-725/256)/(725/256-0.9)",
                                         .rtol = 1e-3},
                  f, "", "0");
}

TEST(a_chirp_under_a_gaussian_of_width_1e_9) {
    expect_honest(&(const callback_case){"exp(-(x/(671*2^-39))^2)", "x^2/(671*2^-39)", 602 * 0x1p23,
                                         -INF, INF, "671*2^-39*sqrt(pi/(1-i*w*671*2^-39))",
                                         .rtol = 1e-10},
                  "exp(-(x/(671*2^-39))^2)*exp(i*w*x^2/(671*2^-39))", "602*2^23", "-inf");
}

TEST(a_hankel_kernel_that_misses_its_singularity_by_3e_12) {
    expect_honest(&(const callback_case){"1", "sqrt(x^2+(641*769*2^-57)^2)", 632 * 0x1p12, -INF,
                                         INF, "2*exp(i*w*641*769*2^-57)/w", OQ_HANKEL_1,
                                         .rtol = 1e-10},
                  "hankel1(0,w*sqrt(x^2+(641*769*2^-57)^2))", "632*2^12", "-inf");
}

TEST(a_power_and_a_bessel_order_that_are_both_fractions) {
    expect_honest(
        &(const callback_case){"exp(-(x/(909/4096))^2)", NULL, 708.0 / 1024, 0, INF,
                               "w^(867/256)*((909/4096)^2/2)^(1123/256)*exp(-(w*909/4096)^2/4)",
                               OQ_BESSEL_J, 867.0 / 256, FACTORS({OQ_POWER, 0, 1123.0 / 256}),
                               .rtol = 1e-12},
        "exp(-(x/(909/4096))^2)*x^(1123/256)*besselj(867/256,w*x)", "708/1024", "0");
}

TEST(a_pole_on_the_flank_of_a_narrow_gaussian) {
    expect_honest(&(const callback_case){"exp(-(x/(791*2^-18))^2)", NULL, 0, -INF, INF,
                                         "i*pi*exp(-(908/791)^2)*erf(i*908/791)",
                                         FACTORS({OQ_POLE, 908 * 0x1p-18}), .rtol = 1e-10},
                  "exp(-(x/(791*2^-18))^2)/(x-908*2^-18)", "", "-inf");
}

/* Its terms cancel to just above the tolerance, and a plainer split seems to diverge. */
TEST(a_pole_and_a_logarithm_on_one_point) {
    const callback_case known = {
        "1", .w = -12656, .value = "log((1-75/256)*629/279)*exp(i*w*629/1024)-log(75/256*629/279)"};
    written_case typed;
    written_open_principal(
        &typed,
        "(1+i*w*(x-47175/2^18)*log(abs(x-47175/2^18)/(279/1024)))/(x-47175/2^18)*exp(i*w*x)",
        "-12656", "0", "629/1024", true);
    const oq_result result = written_solve(&typed, 1e-12);
    assert_honest_result(&known, result);
    assert_at_most(result.estimate, 1e-11, "%s", result.message);
    written_close(&typed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tail_with_mass_beyond_the_largest_double),
        cmocka_unit_test(such_a_tail_that_begins_far_out_at_a_loose_tolerance),
        cmocka_unit_test(a_chirp_under_a_gaussian_of_width_1e_9),
        cmocka_unit_test(a_hankel_kernel_that_misses_its_singularity_by_3e_12),
        cmocka_unit_test(a_power_and_a_bessel_order_that_are_both_fractions),
        cmocka_unit_test(a_pole_on_the_flank_of_a_narrow_gaussian),
        cmocka_unit_test(a_pole_and_a_logarithm_on_one_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
