/* Every operation on every branch: balls, intervals, series and compensated doubles against MPC,
 * and the proved error of interpolation against the true one. */
#include "formula/compensated.h"
#include "formula/series_step.h"
#include "problem/approximation.h"
#include "reference/numbers.h"
#include "reference/rules.h"
#include "tests/support/formula_mp.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(balls_and_compensated_doubles_agree_with_mpc),
        cmocka_unit_test(the_proved_error_of_interpolation_is_never_below_the_true_one),
        cmocka_unit_test(series_mend_a_removable_zero_over_zero_a_kink_and_a_cancellation),
        cmocka_unit_test(series_coefficients_are_the_derivatives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
