/* Tables and splines: oq_precise.polynomial_terms, against exact arithmetic. */
#include <float.h>

#include "formula/balls.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

enum { DRAWS = 300, MOST_PIECES = 1100, MOST_TERMS_A_PIECE = 6, BITS = 1000 };

/* Piece k is the sum of c[k][j] (x - knots[k])^j. */
typedef struct {
    size_t count, terms;
    oq_split knots[MOST_PIECES + 1];
    double complex c[MOST_PIECES][MOST_TERMS_A_PIECE];
} pieces;

static int sample(size_t count, const double *x, oq_complex *out, void *data) {
    const pieces *self = data;
    for (size_t j = 0, k = 0; j < count; j++) {
        k = x[j] < self->knots[k].high ? 0 : k;
        while (k + 1 < self->count && x[j] >= self->knots[k + 1].high)
            k++;
        double complex sum = 0;
        for (size_t m = self->terms; m-- > 0;)
            sum = sum * (x[j] - self->knots[k].high) + self->c[k][m];
        out[j] = (oq_complex){creal(sum), cimag(sum)};
    }
    return 0;
}

/* By parts, with bits enough for any cancellation. w must not be 0. */
static double complex exactly(const pieces *self, double w) {
    acb_ptr balls = _acb_vec_init(7);
    acb_ptr sum = balls, rate = balls + 1, q = balls + 2, at_end = balls + 3, width = balls + 4,
            x = balls + 5, part = balls + 6;
    acb_set_d_d(rate, 0, w);
    for (size_t k = 0; k < self->count; k++) {
        acb_set_d(width, self->knots[k + 1].high);
        acb_set_d(x, self->knots[k].high);
        acb_sub(width, width, x, BITS);
        acb_zero(q);
        acb_zero(at_end);
        for (size_t m = self->terms; m-- > 0;) {
            acb_set_d_d(part, creal(self->c[k][m]), cimag(self->c[k][m]));
            acb_submul_ui(part, q, m + 1, BITS);
            acb_div(q, part, rate, BITS);
            acb_mul(at_end, at_end, width, BITS);
            acb_add(at_end, at_end, q, BITS);
        }
        acb_mul(part, rate, width, BITS);
        acb_exp(part, part, BITS);
        acb_submul(q, at_end, part, BITS);
        acb_mul(part, rate, x, BITS);
        acb_exp(part, part, BITS);
        acb_submul(sum, q, part, BITS);
    }
    const double complex value = CMPLX(arf_get_d(arb_midref(acb_realref(sum)), ARF_RND_NEAR),
                                       arf_get_d(arb_midref(acb_imagref(sum)), ARF_RND_NEAR));
    _acb_vec_clear(balls, 7);
    return value;
}

/* Even or wildly uneven, near 0 or far from it, smooth or noise. */
static void draw(pieces *self, rng *r) {
    self->count = pick(r, 50) ? 1 + pick(r, 20) : MOST_PIECES;
    self->terms = 1 + pick(r, MOST_TERMS_A_PIECE);
    const double spacing = magnitude(r, -6, 3), spread = pick(r, 2) ? 0 : 3;
    const double level = pick(r, 2) ? 0 : 100;
    const double complex unit = pick(r, 3) ? 0 : I;
    self->knots[0].high = pick(r, 2) ? 0 : spacing * uniform(r, -1, 1) * magnitude(r, 0, 6);
    for (size_t k = 0; k < self->count; k++) {
        const double width = spacing * magnitude(r, -spread, spread);
        self->knots[k + 1].high = self->knots[k].high + width;
        for (size_t m = 0; m < self->terms; m++)
            self->c[k][m] = ((m == 0) * level + uniform(r, -1, 1) + unit * uniform(r, -1, 1)) /
                            pow(2 * width, (double)m);
    }
}

static oq_result integrate(pieces *self, double w, oq_kernel kernel, size_t budget) {
    const oq_precise precise = {
        .cuts = self->knots, .cut_count = self->count + 1, .polynomial_terms = self->terms};
    const oq_problem problem = {sample,
                                .data = self,
                                .w = w,
                                .from = self->knots[0].high,
                                .to = self->knots[self->count].high,
                                .precise = &precise,
                                .kernel = kernel};
    oq_result result;
    oq_integrate(&problem, &(const oq_options){.max_evaluations = budget}, &result);
    return result;
}

TEST(random_pieces_are_within_their_estimates) {
    static pieces f;
    size_t solved = 0;
    for (size_t seed = 1; seed <= DRAWS; seed++) {
        rng r = {seed};
        draw(&f, &r);
        const double w = (pick(&r, 2) ? 1 : -1) * magnitude(&r, -6, 7) /
                         (f.knots[f.count].high - f.knots[0].high);
        const oq_kernel kernel = (oq_kernel)pick(&r, 3);
        const double complex ahead = exactly(&f, w), back = exactly(&f, -w);
        const double complex known = kernel == OQ_EXP   ? ahead
                                     : kernel == OQ_COS ? (ahead + back) / 2
                                                        : (ahead - back) / (2 * I);
        const oq_result result = integrate(&f, w, kernel, 0);
        const double of_truth = kernel == OQ_EXP ? 0 : DBL_EPSILON * (cabs(ahead) + cabs(back)) / 4;
        assert_at_most(cabs(complex_of(result.value) - known), result.estimate + of_truth,
                       "seed %zu", seed);
        assert_int_equal(result.evaluations, f.count * f.terms + 16);
        solved += result.status == OQ_OK;
    }
    assert_in_range(solved, 0.97 * DRAWS, DRAWS);
}

TEST(a_budget_and_a_nan_are_reported) {
    static pieces f = {3, 2, {{0}, {1}, {2}, {4}}, {{1, 1}, {2, -1}, {5, 0}}};
    assert_true(fabs(integrate(&f, 0, OQ_EXP, 0).value.re - 13) < 1e-14);
    assert_int_equal(integrate(&f, 0, OQ_EXP, 5).status, OQ_BUDGET);
    f.c[1][0] = NAN;
    const oq_result result = integrate(&f, 1, OQ_EXP, 0);
    assert_true(result.status == OQ_NOT_FINITE && result.where > 1 && result.where < 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_pieces_are_within_their_estimates),
        cmocka_unit_test(a_budget_and_a_nan_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
