/* Ein, Alpert's corrections and FCC's moments against high precision. */
#include "methods/numerics/alpert_rules.h"
#include "methods/numerics/ein.h"
#include "methods/numerics/fcc_moments.h"
#include "tests/support/random.h"
#include "tests/support/second_routes.h"
#include "tests/support/testing.h"

static double ulps_off(double value, mpfr_ptr exact) {
    const double rounded = fabs(mpfr_get_d(exact, MPFR_RNDN));
    mpfr_sub_d(exact, exact, value, MPFR_RNDN);
    return fabs(mpfr_get_d(exact, MPFR_RNDN)) / (nextafter(rounded, INFINITY) - rounded);
}

TEST(ein_is_good_to_four_ulps_on_the_imaginary_axis) {
    rng r = {1};
    mpc_t z;
    mpc_init2(z, ROUTE_BITS);
    for (int k = 0; k < 3000; k++) {
        const double size = k % 3 == 0   ? magnitude(&r, -150, 300)
                            : k % 3 == 1 ? uniform(&r, 0, 8)
                                         : magnitude(&r, 0, 4);
        const double y = k % 2 ? size : -size;
        mpc_set_d_d(z, 0, y, MPC_RNDNN);
        exact_ein(z, z);
        assert_at_most(ulps_off(creal(oq_ein_imaginary(y)), mpc_realref(z)), 4, "y = %.17g", y);
        assert_at_most(ulps_off(cimag(oq_ein_imaginary(y)), mpc_imagref(z)), 4, "y = %.17g", y);
    }
    assert_true(oq_ein_imaginary(0) == 0);
    mpc_clear(z);
}

/* -zeta(-r, a), which is B_{r+1}(a) / (r + 1), as -zeta(-r) + 1^r + ... + (a - 1)^r. */
static void minus_hurwitz(mpfr_ptr out, double r, size_t a) {
    mpfr_t addend;
    mpfr_init2(addend, ROUTE_BITS);
    mpfr_set_d(addend, -r, MPFR_RNDN);
    mpfr_zeta(out, addend, MPFR_RNDN);
    mpfr_neg(out, out, MPFR_RNDN);
    for (size_t k = 1; k < a; k++) {
        mpfr_set_d(addend, r, MPFR_RNDN);
        mpfr_ui_pow(addend, k, addend, MPFR_RNDN);
        mpfr_add(out, out, addend, MPFR_RNDN);
    }
    mpfr_clear(addend);
}

/* With the logarithm, the derivative by r, from a central difference. */
static double exact_moment(size_t r, size_t a, bool with_log) {
    const double stride = with_log ? 0x1p-40 : 0;
    mpfr_t above, below;
    mpfr_inits2(ROUTE_BITS, above, below, (mpfr_ptr)NULL);
    minus_hurwitz(above, (double)r + stride, a);
    minus_hurwitz(below, (double)r - stride, a);
    if (with_log) {
        mpfr_sub(above, above, below, MPFR_RNDN);
        mpfr_div_d(above, above, 2 * stride, MPFR_RNDN);
    }
    const double moment = mpfr_get_d(above, MPFR_RNDN);
    mpfr_clears(above, below, (mpfr_ptr)NULL);
    return moment;
}

static void check_equation(const oq_end_rule *rule, size_t r, bool with_log) {
    long double sum = 0, gross = 0;
    for (size_t k = 0; k < rule->count; k++) {
        const long double x = rule->nodes[k].x, addend = rule->nodes[k].weight * powl(x, r);
        sum += addend * (with_log ? logl(x) : 1);
        gross += addend * (1 + fabsl(logl(x)));
    }
    /* Rounding a node to double moves x^r by r half-ulps. */
    assert_at_most(fabs((double)sum - exact_moment(r, rule->gap, with_log)),
                   (double)((r + 3) * gross) * 0x1p-53, "%zu nodes, r = %zu", rule->count, r);
}

TEST(alpert_corrections_solve_their_equations) {
    for (size_t order = 2; order <= 16; order *= 2) {
        const oq_end_rule *singular = oq_alpert_end(order, true),
                          *regular = oq_alpert_end(order, false);
        assert_int_equal(singular->count, order - 1);
        assert_int_equal(regular->count, order / 2);
        for (size_t r = 0; r < singular->count; r++) {
            check_equation(singular, r, false);
            check_equation(singular, r, true);
        }
        for (size_t r = 0; r <= (order == 2 ? 1 : order - 2); r++)
            check_equation(regular, r, false);
        assert_true(order == 2 || regular->nodes[regular->count - 1].x == (double)regular->gap - 1);
    }
}

TEST(fcc_moments_are_stable_for_every_degree_frequency_and_log_point) {
    enum { DEGREE = 200 };
    static const char *const frequencies[] = {"0", "1e-9", "0.9", "-10", "64", "199.5", "1e5"};
    static const char *const points[] = {"-1", "0", "0.375", "0.9990234375", "1"};
    static const int degrees[] = {1, 9, 32, 63, 130, DEGREE};
    for (size_t k = 0; k < 21; k++) {
        const int degree = degrees[k % COUNT(degrees)];
        char f[40];
        snprintf(f, sizeof f, "2*real(cos(%d*acos(x)))", degree);
        subject *s = subject_open((integral_text){f, "x", "-1", "1", points[k % COUNT(points)]},
                                  frequencies[k % COUNT(frequencies)], 18);
        const double alpha = s->typed.factors[0].at.value;
        double complex plain[DEGREE + 1], logged[DEGREE + 1];
        assert_true(oq_fcc_moments(DEGREE, s->w.value, 1 + alpha, 1 - alpha, plain, logged));
        assert_at_most(truth_distance(&s->known, logged[degree]), 2e-14,
                       "n = %d, k = %g, alpha = %g", degree, s->w.value, alpha);
        subject_close(s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ein_is_good_to_four_ulps_on_the_imaginary_axis),
        cmocka_unit_test(alpert_corrections_solve_their_equations),
        cmocka_unit_test(fcc_moments_are_stable_for_every_degree_frequency_and_log_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
