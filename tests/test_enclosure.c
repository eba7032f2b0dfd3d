/* Every operation on every branch: balls, intervals, series and compensated doubles against MPC,
 * and the proved error of interpolation against the true one. */
#include "formula/compensated.h"
#include "formula/series_step.h"
#include "problem/approximation.h"
#include "problem/survey.h"
#include "reference/numbers.h"
#include "reference/rules.h"
#include "tests/support/formula_mp.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"
#include "tests/support/written_case.h"

enum { BITS = 400 };

static const char *const functions[] = {
    "exp(U)",   "log(U)",   "sqrt(U)",  "sin(U)",          "cos(U)",   "tan(U)",
    "sinh(U)",  "cosh(U)",  "tanh(U)",  "asin(U)",         "acos(U)",  "atan(U)",
    "asinh(U)", "acosh(U)", "atanh(U)", "abs(U)",          "sign(U)",  "real(U)",
    "imag(U)",  "conj(U)",  "2.5^(U)",  "x^(U)",           "(U)^0.3",  "(U)^-1.5",
    "(U)^7",    "(U)^-4",   "1/exp(U)", "x/((U)*(U)^2.5)", "1-cos(U)", "(U)^(1+i)"};
static const char *const arguments[] = {"x",      "-x",    "3*x",    "-3*x",    "x+i*x^2",
                                        "-2*x-i", "3*i*x", "-3*i*x", "0.9*i*x", "1e-9*x"};
enum { FORMULAS = COUNT(functions) * COUNT(arguments) };

static formula *formula_at(size_t k, char text[80]) {
    size_t length = 0;
    for (const char *c = functions[k / COUNT(arguments)]; *c; c++)
        length += (size_t)snprintf(text + length, 80 - length, *c == 'U' ? "%s" : "%.1s",
                                   *c == 'U' ? arguments[k % COUNT(arguments)] : c);
    formula_error error;
    return formula_parse(text, &error);
}

/* MPC's value, as a ball that allows for its rounding. */
static void value_at(acb_t out, formula_mp *evaluator, double x) {
    MPFR_DECL_INIT(point, 64);
    mpfr_set_d(point, x, MPFR_RNDN);
    mpc_srcptr value = formula_mp_evaluate_real(evaluator, point);
    acb_zero(out);
    arf_set_mpfr(arb_midref(acb_realref(out)), mpc_realref(value));
    arf_set_mpfr(arb_midref(acb_imagref(out)), mpc_imagref(value));
}

static log2_size distance(const acb_t a, const acb_t b) {
    acb_t difference;
    acb_init(difference);
    acb_sub(difference, a, b, BITS);
    const log2_size size = ball_upper(difference);
    acb_clear(difference);
    return size;
}

TEST(balls_and_compensated_doubles_agree_with_mpc) {
    acb_t exact, quick;
    arf_t point;
    acb_init(exact);
    acb_init(quick);
    arf_init(point);
    rng r = {5};
    for (size_t k = 0; k < 20 * (size_t)FORMULAS; k++) {
        char text[80];
        formula *expression = formula_at(k % FORMULAS, text);
        formula_mp *evaluator = formula_mp_create(expression, BITS);
        const double x = uniform(&r, 0.01, 1.5);
        value_at(exact, evaluator, x);

        formula_ball balls;
        formula_ball_init(&balls, expression);
        arf_set_d(point, x);
        assert_true(formula_ball_accurate(&balls, point, 100, -500));
        assert_at_most(distance(exact, formula_ball_result(&balls)),
                       fmax(ball_upper(exact) - 98, -300), "%s at %.17g", text, x);

        compensated value = {x};
        compensated_formula *doubles = compensated_create(expression);
        compensated_evaluate(doubles, 1, &value);
        if (value.error < INFINITY) {
            acb_set_d_d(quick, 0, value.im);
            join_arf(arb_midref(acb_realref(quick)), value.re, value.low);
            assert_at_most(exp2(distance(exact, quick)), 1.01 * value.error + 1e-100, "%s at %.17g",
                           text, x);
        }
        compensated_free(doubles);
        formula_ball_clear(&balls);
        formula_mp_free(evaluator);
        formula_free(expression);
    }
    acb_clear(exact);
    acb_clear(quick);
    arf_clear(point);
}

/* No polynomial of the degree can do better than the coefficients above it allow: each is at most
 * twice the error. Also gives the largest sample. */
static log2_size least_error(const formula *expression, double low, double high, size_t degree,
                             log2_size *largest) {
    rules grid;
    rules_init(&grid, 2 * degree + 4, BITS);
    formula_mp *evaluator = formula_mp_create(expression, BITS);
    mpc_t *values = complexes_create(grid.degree + 2, BITS);
    MPFR_DECL_INIT(x, BITS);
    *largest = -INFINITY;
    for (size_t j = 0; j <= grid.degree; j++) {
        mpfr_mul_d(x, grid.tau[j], high - low, MPFR_RNDN);
        mpfr_add_d(x, x, low, MPFR_RNDN);
        mpc_set(values[j], formula_mp_evaluate_real(evaluator, x), MPC_RNDNN);
        *largest = fmax(*largest, complex_size(values[j]));
    }
    log2_size error = -INFINITY;
    for (size_t k = degree + 1; k <= degree + 2; k++) {
        rules_coefficient(&grid, values, k, values[grid.degree + 1]);
        error = fmax(error, complex_size(values[grid.degree + 1]) - 1);
    }
    complexes_free(values, grid.degree + 2);
    formula_mp_free(evaluator);
    rules_clear(&grid);
    return error;
}

static approximation approximate_on(const formula *expression, double low, double high,
                                    int breakpoint, size_t degree, log2_size aim) {
    approximator self;
    arf_t ends[3];
    approximator_init(&self, expression);
    for (size_t k = 0; k < 3; k++) {
        arf_init(ends[k]);
        arf_set_d(ends[k], low + (high - low) * (double)k / 2);
    }
    formula_ball_accurate(&self.point, ends[1], 30, -500);
    const approximation_request request = {ends[0], ends[2], breakpoint, true,
                                           degree,  256,     aim,        -300};
    const approximation found = approximate(&self, &request);
    for (size_t k = 0; k < 3; k++)
        arf_clear(ends[k]);
    approximator_clear(&self);
    return found;
}

/* A low degree, so that a bound that is too small has little room to hide in. */
TEST(the_proved_error_of_interpolation_is_never_below_the_true_one) {
    enum { DEGREE = 6 };
    rng r = {7};
    size_t useful = 0;
    for (size_t k = 0; k < 6 * (size_t)FORMULAS; k++) {
        char text[80];
        formula *expression = formula_at(k % FORMULAS, text);
        const double low = (double)(1 + pick(&r, 1200)) / 1024;
        const double high = low + ldexp(1, -(int)pick(&r, 9));
        log2_size largest;
        const log2_size error = least_error(expression, low, high, DEGREE, &largest);
        /* Half of them about an end, which brings in the series. */
        const approximation found = approximate_on(expression, low, high, k < 3 * (size_t)FORMULAS,
                                                   DEGREE, largest - uniform(&r, 5, 40));
        const log2_size proved = log2_sum(found.smooth_error, found.rough_error);
        assert_at_most(error, fmax(proved, -300), "%s on [%g, %g]", text, low, high);
        assert_at_most(largest, found.bound + 1e-6, "%s on [%g, %g]", text, low, high);
        useful += proved < largest - 10;
        formula_free(expression);
    }
    assert_at_most(3 * FORMULAS, (double)useful, "too few bounds say anything");
}

TEST(a_wide_exponential_in_a_divisors_sum_is_enclosed) {
    static const char *const texts[] = {"1/(exp(x)-1)", "1/(1-exp(x))", "1/(x+exp(x))"};
    for (size_t k = 0; k < COUNT(texts); k++) {
        formula_error error;
        formula *f = formula_parse(texts[k], &error);
        approximator self;
        approximator_init(&self, f);
        acb_t tile;
        acb_init(tile);
        arb_set_d(acb_realref(tile), 10);
        acb_srcptr value = formula_ball_on(&self.point, acb_realref(tile), 64);
        arf_srcptr x = arb_midref(acb_realref(tile));
        enclose_interval(&self.plain, x, x, NULL, 64);
        mag_set_d(arb_radref(acb_realref(tile)), 2);
        mag_set_d(arb_radref(acb_imagref(tile)), 0.5);
        acb_srcptr all = enclose_tile(&self.plain, tile);
        assert_true(acb_contains(all, value) && ball_upper(all) < -10);
        assert_int_equal(arf_sgn(arb_midref(acb_realref(all))),
                         arf_sgn(arb_midref(acb_realref(value))));
        acb_clear(tile);
        approximator_clear(&self);
        formula_free(f);
    }
}

TEST(series_mend_a_removable_zero_over_zero_a_kink_and_a_cancellation) {
    static const struct {
        const char *text;
        double low, high;
        int breakpoint;
        bool analytic;
    } cases[] = {
        {"sin(x)/x", 0, 1, 1, true},
        {"(x-sin(x))*x^-3", -0.5, 0, -1, true},
        {"1/x-1/sin(x)", 0, 0.125, 1, true},
        {"abs(x^3)*sign(x)+abs(sin(x))", -0.25, 0, -1, true},
        {"1/(x^2-2*x+1)", 1.0001, 1.00011, 0, true},
        {"(1e-30+sin(x))/x", 0, 1, 1, false},
        {"sqrt(x)", 0, 1, 1, false},
        {"abs(x*(x-0.001))", 0, 1, 1, false},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        formula_error error;
        formula *expression = formula_parse(cases[k].text, &error);
        const approximation found =
            approximate_on(expression, cases[k].low, cases[k].high, cases[k].breakpoint, 32, -25);
        assert_at_most((found.rough_error == -INFINITY) != cases[k].analytic, 0, "%s",
                       cases[k].text);
        formula_free(expression);
    }
}

/* The series' coefficients are only ever used together, so each is checked here by itself. */
TEST(series_coefficients_are_the_derivatives) {
    enum { TERMS = 4 };
    acb_t exact;
    acb_init(exact);
    for (size_t k = 0; k < FORMULAS; k++) {
        char text[80];
        formula *derivatives[TERMS] = {formula_at(k, text)};
        const formula *tape = derivatives[0];
        formula_ball constants;
        formula_ball_init(&constants, tape);
        formula_ball_constants(&constants, BITS);
        acb_ptr rows = _acb_vec_init(TERMS * (slong)tape->count);
        for (size_t j = 0; j < tape->count; j++) {
            const step *now = &tape->steps[j];
            acb_srcptr a = rows + TERMS * now->left, b = rows + TERMS * now->right;
            acb_set(rows + TERMS * j, constants.registers + j);
            if (now->op == OP_X) {
                acb_set_d(rows + TERMS * j, 0.7);
                acb_one(rows + TERMS * j + 1);
            } else if (now->varies) {
                series_step(rows + TERMS * j, tape, now, a, b, TERMS,
                            side_of_ball(branch_points_of(tape, now, b), a), false, BITS);
            }
        }
        for (size_t order = 1, factorial = 1; order < TERMS; factorial *= ++order) {
            derivatives[order] = formula_derivative(derivatives[order - 1]);
            formula_mp *evaluator = formula_mp_create(derivatives[order], BITS);
            value_at(exact, evaluator, 0.7);
            acb_div_ui(exact, exact, factorial, BITS);
            assert_at_most(distance(exact, rows + TERMS * tape->result + order),
                           fmax(ball_upper(exact), 0) - 200, "%s, order %zu", text, order);
            formula_mp_free(evaluator);
        }
        _acb_vec_clear(rows, TERMS * (slong)tape->count);
        formula_ball_clear(&constants);
        for (size_t order = 0; order < TERMS; order++)
            formula_free(derivatives[order]);
    }
    acb_clear(exact);
}

/* At so few bits nearly every end is rounded. */
static void expect_range_holds_corners(opcode op, rng *r) {
    const formula tape = {.steps = &(step){.varies = true}};
    const step now = {.op = op};
    interval ranges[3];
    for (size_t k = 0; k < 3; k++) {
        const double low = uniform(r, op == OP_ACOSH ? 1 : 0.1, op == OP_ACOSH ? 2 : 0.5);
        interval_init(&ranges[k]);
        arf_set_d(ranges[k].low, low);
        arf_set_d(ranges[k].high, low + uniform(r, 0, 0.4));
    }
    acb_ptr balls = _acb_vec_init(3);
    assert_true(interval_step(&ranges[2], &tape, &now, &ranges[0], &ranges[1], balls, 12));
    for (size_t corner = 0; corner < 4; corner++) {
        arb_set_arf(acb_realref(balls), corner % 2 ? ranges[0].low : ranges[0].high);
        arb_set_arf(acb_realref(balls + 1), corner / 2 ? ranges[1].low : ranges[1].high);
        ball_step(balls + 2, &tape, &now, balls, balls + 1, OFF_AXIS, false, BITS);
        arf_srcptr value = arb_midref(acb_realref(balls + 2));
        if (arf_cmp(value, ranges[2].low) < 0 || arf_cmp(value, ranges[2].high) > 0)
            fail_msg("operation %d leaves its range", op);
    }
    _acb_vec_clear(balls, 3);
    for (size_t k = 0; k < 3; k++)
        interval_clear(&ranges[k]);
}

TEST(real_ranges_are_rounded_outward) {
    static const opcode operations[] = {OP_ADD,    OP_SUBTRACT, OP_MULTIPLY,
                                        OP_DIVIDE, OP_POWER,    ANALYTIC_FUNCTIONS(AS_OPCODE)};
    rng r = {9};
    for (size_t k = 0; k < 100 * COUNT(operations); k++)
        expect_range_holds_corners(operations[k % COUNT(operations)], &r);
}

TEST(the_ball_of_a_decimal_holds_it) {
    formula_error error;
    formula *tenth = formula_parse("0.1", &error);
    acb_t ball;
    acb_init(ball);
    ball_leaf(ball, tenth, &tenth->steps[tenth->result], 64);
    acb_mul_ui(ball, ball, 10, BITS);
    assert_true(arb_contains_si(acb_realref(ball), 1));
    acb_clear(ball);
    formula_free(tenth);
}

/* On [0, 1], no constant is nearer than (e - 1) / 2 to exp x. */
TEST(a_step_that_is_held_constant_pays_for_its_variation) {
    formula_error error;
    formula *expression = formula_parse("exp(x)", &error);
    approximator self;
    approximator_init(&self, expression);
    acb_ptr balls = _acb_vec_init(3), box = balls + 2;
    acb_one(balls + 1);
    enclose_interval(&self.plain, arb_midref(acb_realref(balls)),
                     arb_midref(acb_realref(balls + 1)), NULL, 64);
    ball_add_error(box, 4, false);
    const box_bound found = enclose_box(&self.plain, box, 0);
    assert_true(found.radius == -INFINITY);
    assert_at_most((M_E - 1) / 2, 1.000001 * exp2(found.deviation), "the deviation");
    _acb_vec_clear(balls, 3);
    approximator_clear(&self);
    formula_free(expression);
}

/* Each octave of the power is negligible, but beyond c they add up to 2^-20 c^(-1/32). */
TEST(a_survey_accounts_for_the_tail_that_it_cuts_off) {
    written_case posed;
    written_open(&posed, "exp(-x)+2^-25*x^-1.03125", "", "1", "inf");
    const survey_settings settings = {.degree = 32,
                                      .bits = 20,
                                      .negligible_bits = 20,
                                      .divide_at = 0.5,
                                      .most_cells = 1000,
                                      .most_work = 1e6};
    survey found;
    survey_make(&found, &posed.typed, &settings);
    assert_int_equal(found.verdict, SURVEY_COMPLETE);
    assert_at_most(0x1p-20 * pow(arf_get_d(found.points.high, ARF_RND_NEAR), -0.03125),
                   exp2(found.rough.amplitude), "the tail");
    survey_clear(&found);
    written_close(&posed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(balls_and_compensated_doubles_agree_with_mpc),
        cmocka_unit_test(the_proved_error_of_interpolation_is_never_below_the_true_one),
        cmocka_unit_test(a_wide_exponential_in_a_divisors_sum_is_enclosed),
        cmocka_unit_test(series_mend_a_removable_zero_over_zero_a_kink_and_a_cancellation),
        cmocka_unit_test(series_coefficients_are_the_derivatives),
        cmocka_unit_test(real_ranges_are_rounded_outward),
        cmocka_unit_test(the_ball_of_a_decimal_holds_it),
        cmocka_unit_test(a_step_that_is_held_constant_pays_for_its_variation),
        cmocka_unit_test(a_survey_accounts_for_the_tail_that_it_cuts_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
