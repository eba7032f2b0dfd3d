/* Each form that stands in for a function has its value, in every direction and on the cuts. */
#include "formula/amplitude.h"
#include "problem/terms/identities.h"
#include "tests/support/testing.h"
#include "tests/support/written_known.h"

enum { BITS = 128 };

static const opcode specials[] = {SPECIAL_FUNCTIONS(AS_OPCODE)};

/* The first two are real. */
static const double directions[][2] = {{1, 0},    {-1, 0},    {1, 0.5}, {1, -0.5},
                                       {-1, 0.5}, {-1, -0.5}, {0, 1},   {0, -1}};

static void value_of(acb_t out, algebra *nodes, node a, double x) {
    formula *own = node_formula(nodes, a);
    formula_ball balls;
    formula_ball_init(&balls, own);
    arf_t point;
    arf_init(point);
    arf_set_d(point, x);
    if (formula_ball_accurate(&balls, point, 80, -300))
        acb_set(out, formula_ball_result(&balls));
    else
        acb_indeterminate(out);
    arf_clear(point);
    formula_ball_clear(&balls);
    formula_free(own);
}

/* A form may have no value, but never another. Returns whether it has one. */
static bool expect_same(algebra *nodes, node a, node form, double x) {
    acb_ptr values = _acb_vec_init(2);
    value_of(values, nodes, a, x);
    value_of(values + 1, nodes, form, x);
    if (!acb_overlaps(values, values + 1)) {
        char text[FORMULA_PRINT_SIZE];
        fail_msg("%s at %g", formula_print(node_formula(nodes, a), text), x);
    }
    const bool has_value = form != a && acb_is_finite(values) && acb_is_finite(values + 1);
    _acb_vec_clear(values, 2);
    return has_value;
}

static node x_towards(algebra *nodes, size_t k) {
    const node unit = node_add(nodes, node_number(nodes, directions[k][0]),
                               node_times_i(nodes, directions[k][1], NODE_ONE));
    return node_multiply(nodes, unit, NODE_X);
}

static double order_for(opcode op, bool is_second) {
    const order_use use = special_of(op)->order;
    return use == NO_ORDER || !is_second ? 0 : use == REAL_ORDER ? 1.25 : 1;
}

static node call_of(algebra *nodes, opcode op, node z, bool at_second_order) {
    return node_step(nodes, op, z,
                     is_special(op) ? node_number(nodes, order_for(op, at_second_order)) : z);
}

TEST(plainer_forms_hold_everywhere) {
    static const opcode functions[] = {OP_ABS, OP_SIGN,
                                       ANALYTIC_FUNCTIONS(AS_OPCODE) SPECIAL_FUNCTIONS(AS_OPCODE)};
    for (size_t k = 0; k < COUNT(functions) * COUNT(directions); k++) {
        algebra nodes;
        assert_true(algebra_init(&nodes));
        for (int variant = 0; variant < 4; variant++) {
            const node a = call_of(&nodes, functions[k / COUNT(directions)],
                                   x_towards(&nodes, k % COUNT(directions)), variant / 2);
            const node form = plainer_form(&nodes, a);
            assert_true(form == a || expect_same(&nodes, a, form, variant % 2 ? 0.375 : 1.75));
        }
        algebra_clear(&nodes);
    }
}

TEST(far_forms_hold_in_their_direction) {
    for (size_t k = 0; k < COUNT(specials) * COUNT(directions); k++) {
        const opcode op = specials[k / COUNT(directions)];
        const size_t way = k % COUNT(directions);
        const heading towards = {CMPLX(directions[way][0], directions[way][1]), way < 2};
        assert_true(special_of(op)->far_form || !special_of(op)->large_from);
        algebra nodes;
        assert_true(algebra_init(&nodes));
        for (int second = 0; second < 2 && special_of(op)->far_form; second++) {
            const node a = call_of(&nodes, op, x_towards(&nodes, way), second);
            const node form = special_of(op)->far_form(&nodes, a, towards);
            const bool is_needed = !second && towards.is_real && (way == 0 || !has_cut(op));
            if (!expect_same(&nodes, a, form, 9.25) && is_needed)
                fail_msg("%s has no far form towards %g", special_of(op)->name, directions[way][0]);
        }
        algebra_clear(&nodes);
    }
}

/* Samples choose the sign, and may miss a place where it changes. */
TEST(waves_hold_on_their_side_and_are_never_wrong_on_the_other) {
    for (size_t k = 0; k < 4 * COUNT(specials); k++) {
        const opcode op = specials[k / 4];
        const int sign = k % 2 ? -1 : 1;
        if (!special_of(op)->as_waves)
            continue;
        algebra nodes;
        assert_true(algebra_init(&nodes));
        const node z = node_power(&nodes, NODE_X, node_number(&nodes, 3)),
                   a = call_of(&nodes, op, z, k % 4 / 2);
        const node order = step_of(&nodes, a)->right;
        const special_call call = {op, z, order, op == OP_BESSEL_J ? NODE_ZERO : order};
        const node form = special_of(op)->as_waves(&nodes, &call, sign, true);
        assert_true(expect_same(&nodes, a, form, 2.5 * sign));
        expect_same(&nodes, a, form, -2.5 * sign);
        algebra_clear(&nodes);
    }
}

static void expect_remainders(opcode op, const acb_t y, const acb_t order) {
    enum { LONGEST = 12 };
    const asymptotic_series *series = special_of(op)->asymptotic;
    acb_ptr a = _acb_vec_init(LONGEST + 4), value = a + LONGEST + 2, miss = value + 1;
    series->coefficients(a, order, LONGEST + 2, BITS);
    special_at_point(value, op, y, order, BITS);
    assert_true(acb_is_finite(value));
    for (slong n = 1; n <= LONGEST; n++) {
        _acb_poly_evaluate(miss, a, n, y, BITS);
        acb_sub(miss, miss, value, BITS);
        const log2_size size = ball_upper(y);
        assert_at_most(ball_lower(miss), series->remainder(a, order, n, size) + (double)n * size,
                       "%ld terms of %s", n, special_of(op)->name);
    }
    _acb_vec_clear(a, LONGEST + 4);
}

/* So large a y has its value from the definition, and not from the series. */
TEST(the_remainder_of_each_asymptotic_series_holds_throughout_its_sector) {
    acb_ptr balls = _acb_vec_init(2);
    acb_ptr y = balls, order = balls + 1;
    for (const opcode *op = specials; op < specials + COUNT(specials); op++) {
        for (int degrees = 0; degrees < 180 && is_amplitude(*op); degrees += 8) {
            const double angle = degrees * M_PI / 180;
            acb_set_d_d(y, cos(angle) / 8, sin(angle) / 8);
            acb_set_d(order, order_for(*op, degrees % 16));
            if (amplitude_holds_towards(*op, y))
                expect_remainders(*op, y, order);
        }
    }
    _acb_vec_clear(balls, 2);
}

/* The exponent is 4 pi i more than the logarithm. So this is 20 ((2+i)^1.5 - (1+i)^1.5) - 4 pi i.
 */
TEST(a_logarithm_gives_back_only_a_real_exponent) {
    written_case posed;
    written_open(&posed, "log(exp(30*sqrt(x+i)))", "", "1", "2");
    expect_known("the logarithm", &posed, "38.47076755645229055", "-0.7924863015523243727", 1e-10);
    written_close(&posed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plainer_forms_hold_everywhere),
        cmocka_unit_test(far_forms_hold_in_their_direction),
        cmocka_unit_test(waves_hold_on_their_side_and_are_never_wrong_on_the_other),
        cmocka_unit_test(the_remainder_of_each_asymptotic_series_holds_throughout_its_sector),
        cmocka_unit_test(a_logarithm_gives_back_only_a_real_exponent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
