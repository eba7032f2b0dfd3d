/* The library's Bessel functions against Arb's. */
#include <float.h>

#include "formula/special.h"
#include "numerics/cylinder.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

typedef struct {
    double j, y;
    double complex scaled;
} bessel_values;

static double rounded(const arb_t x) {
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

static bessel_values by_arb(double order, double t) {
    acb_ptr balls = _acb_vec_init(5);
    acb_ptr v = balls, z = balls + 1, j = balls + 2, y = balls + 3, turn = balls + 4;
    acb_set_d(v, order);
    acb_set_d(z, t);
    slong bits = 96;
    do {
        bits *= 2;
        acb_hypgeom_bessel_jy(j, y, v, z, bits);
    } while (acb_rel_accuracy_bits(j) < 70 || acb_rel_accuracy_bits(y) < 70);
    bessel_values exact = {rounded(acb_realref(j)), rounded(acb_realref(y))};
    acb_mul_onei(y, y);
    acb_add(j, j, y, bits);
    acb_div_onei(turn, z);
    acb_exp(turn, turn, bits);
    acb_mul(j, j, turn, bits);
    exact.scaled = CMPLX(rounded(acb_realref(j)), rounded(acb_imagref(j)));
    _acb_vec_clear(balls, 5);
    return exact;
}

static void assert_accurate(double order, double t) {
    const bessel_values exact = by_arb(order, t);
    oq_cylinder own;
    oq_cylinder_init(&own, OQ_HANKEL_1, order);
    if (isinf(exact.y)) {
        assert_true(oq_bessel_y(&own.functions, t) == -INFINITY);
        return;
    }
    const double complex found = oq_cylinder_at(&own, t);
    const double modulus = hypot(exact.j, exact.y), ulps = OQ_BESSEL_ULPS * DBL_EPSILON;
    assert_at_most(fabs(creal(found) - exact.j),
                   ulps * (t < order ? fabs(exact.j) : modulus) + DBL_MIN, "J_%.17g(%.17g)", order,
                   t);
    assert_at_most(fabs(cimag(found) - exact.y), ulps * modulus, "Y_%.17g(%.17g)", order, t);
    if (t >= 2)
        assert_at_most(cabs(oq_cylinder_waves(&own, t) - exact.scaled), ulps * modulus,
                       "H_%.17g(%.17g)", order, t);
}

static const double orders[] = {0,   1e-9, 0.0078, 0.008, 0.25, 0.5,   0.75,  1,   1 + 1e-12,
                                2.5, 3,    6.9,    10,    33.3, 100.0, 100.5, 300, 1000};

TEST(across_the_turning_point) {
    for (size_t k = 0; k < COUNT(orders); k++)
        for (int j = -6; j <= 6; j++)
            assert_accurate(orders[k], fabs(orders[k] + j * cbrt(orders[k] + 0.1) + 0.01));
}

/* Each argument has a low part of half an ulp, which first order gives for the truth. */
TEST(blocks_are_within_their_ulps) {
    enum { DRAWS = 150 };
    for (size_t seed = 1; seed <= DRAWS; seed++) {
        rng r = {seed};
        const double any = uniform(&r, 0, OQ_MOST_BLOCK_ORDER) / (pick(&r, 2) ? 1 : 4);
        const double order = pick(&r, 2) ? any : round(2 * any) / 2;
        const bool is_far = pick(&r, 2);
        oq_bessel own;
        oq_bessel_init(&own, order, false);
        oq_bessel_arguments t = {OQ_BLOCK, INFINITY};
        for (size_t j = 0; j < OQ_BLOCK; j++) {
            t.high[j] = is_far ? (order + 4) * magnitude(&r, 0, 0.4 * (double)j)
                               : (order + OQ_BLOCK_J_MARGIN) * pow(uniform(&r, 0, 1), (double)j);
            t.low[j] = ldexp(t.high[j], -54);
            t.least = fmin(t.least, t.high[j]);
            t.most = fmax(t.most, t.high[j]);
        }
        double complex waves[OQ_BLOCK];
        double j_of_t[OQ_BLOCK];
        if (is_far)
            assert_true(oq_scaled_hankel_blocks(&own, &t, waves));
        else
            oq_bessel_j_blocks(&own, &t, j_of_t);
        for (size_t j = 0; j < OQ_BLOCK; j++) {
            const bessel_values at = by_arb(order, t.high[j]), next = by_arb(order + 1, t.high[j]);
            const double ratio = order / t.high[j];
            const double error = is_far
                                     ? cabs(waves[j] - at.scaled -
                                            t.low[j] * ((ratio - I) * at.scaled - next.scaled))
                                     : fabs(j_of_t[j] - at.j - t.low[j] * (ratio * at.j - next.j));
            const double size = t.high[j] < order ? fabs(at.j) : hypot(at.j, at.y);
            const double ulps = is_far ? OQ_BLOCK_HANKEL_ULPS : OQ_BLOCK_J_ULPS;
            assert_at_most(error, ulps * DBL_EPSILON * size + DBL_MIN, "order %.17g at %.17g",
                           order, t.high[j]);
        }
    }
}

TEST(on_both_sides_of_each_change_of_method) {
    for (size_t k = 0; k < COUNT(orders); k++) {
        const double from = fmax(24, orders[k] * orders[k] / 2);
        const double changes[] = {2, 8, from, 4 * from, 256 * from};
        for (size_t j = 0; j < COUNT(changes); j++) {
            assert_accurate(orders[k], changes[j] * (1 - 1e-9));
            assert_accurate(orders[k], changes[j] * (1 + 1e-9));
        }
    }
}

TEST(at_random_orders_and_arguments) {
    rng random = {1};
    for (size_t k = 0; k < 600; k++) {
        const double order = k % 3 ? uniform(&random, 0, k % 2 ? 3 : 120) : (double)(k % 31);
        const double decades = k % 4 ? uniform(&random, -1, 3) : uniform(&random, -20, 15);
        assert_accurate(order, pow(10, decades));
    }
}

TEST(at_both_edges_of_every_cell_of_the_tables) {
    for (int order = 0; order < 2; order++) {
        for (int cell = 0; cell <= 9 * 16; cell++) {
            const double edge = ldexp(1 + cell % 16 / 16.0, cell / 16 - 3);
            assert_accurate(order, edge);
            assert_accurate(order, nextafter(edge, 0));
        }
        assert_accurate(order, 1e-300);
        assert_accurate(order, 1e-310);
    }
}

TEST(at_half_odd_orders) {
    for (int whole = 0; whole < 24; whole++)
        for (int k = 0; k < 24; k++)
            assert_accurate(whole + 0.5, 1.9 * pow(1.3, k));
}

TEST(at_zero) {
    oq_bessel own;
    oq_bessel_init(&own, 0, true);
    assert_true(oq_bessel_j(&own, 0) == 1 && oq_bessel_y(&own, 0) == -INFINITY);
    oq_bessel_init(&own, 0.3, true);
    assert_true(oq_bessel_j(&own, 0) == 0 && oq_bessel_y(&own, 0) == -INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(across_the_turning_point),
        cmocka_unit_test(blocks_are_within_their_ulps),
        cmocka_unit_test(on_both_sides_of_each_change_of_method),
        cmocka_unit_test(at_random_orders_and_arguments),
        cmocka_unit_test(at_both_edges_of_every_cell_of_the_tables),
        cmocka_unit_test(at_half_odd_orders),
        cmocka_unit_test(at_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
