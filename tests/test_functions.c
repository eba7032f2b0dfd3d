/* The special functions of formulas: values from mpmath, derivatives, and enclosures. */
#include "formula/series_step.h"
#include "formula/special.h"
#include "tests/support/formula_mp.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"
#include "tests/support/written_known.h"

static const double point = 2.75;
static const struct {
    const char *text;
    double re, im;
} cases[] = {
    {"besselj(0,x)", -0.164141427808513659, 0.0},
    {"besselj(-2,x)", 0.473939466323351725, 0.0},
    {"besselj(40.5,10*x)", 0.0000191180923000904005, 0.0},
    {"besselj(0.25,-x)", 0.0105619637057927843, 0.0105619637057927843},
    {"bessely(1,x)", 0.246019001497383948, 0.0},
    {"bessely(0.5,-x)", 0.0, -0.444721151194904998},
    {"besseli(1,x+i)", 1.9755047684825709, 2.46953298732654675},
    {"besselk(2,x)", 0.085959281497066101, 0.0},
    {"hankel1(0,100*x)", -0.0300743241044760008, -0.0375567862543777703},
    {"hankel2(1.5,x)", 0.511496904425565176, 0.021916539131622763},
    {"sphericalj(3,-x)", -0.127849967920268276, 0.0},
    {"erf(x/4+i)", 1.35760232442768739, 0.653046922835405282},
    {"erfc(2*x)", 7.35784791797439806e-15, 0.0},
    {"gamma(-x)", -1.00449798323031226, 0.0},
    {"gamma(x+2*i)", -0.199852432358783105, 0.70183321079097232},
    {"ellipk(x/3)", 2.66419185594070071, 0.0},
    {"ellipk(x)", 1.05716492266963741, -1.2005716966846776},
    {"ellipe(-x)", 2.3653398349198636, 0.0},
    {"ellipe(x)", 0.498797630997603311, 0.919396763743683695},
    {"sinint(x)", 1.82563750759978328, 0.0},
    {"sinint(x/1024+i/512)", 0.00268554750639076002, 0.00195312306621215249},
    {"sinint(-100*x)", -1.57040796154956738, 0.0},
    {"sinint(x+40*i)", 1342961269704019.98, -2696421149175484.76},
    {"cosint(x)", 0.203307401924061385, 0.0},
    {"cosint(-x)", 0.203307401924061385, 3.14159265358979324},
    {"cosint(-100*x)", -0.00361549283918518102, 3.14159265358979324},
    {"cosint(-100*x-i)", -0.00557731976194716916, -3.14111595780414253},
    {"cosint(-64*i*x)", 7.79426410885489884e+73, -1.57079632679489662},
    {"log1p(x)+expm1(x)", 15.9643877241704911, 0.0},
    {"min(x,3,2*x)*max(1,x)", 7.5625, 0.0},
};

static double complex in_balls(const formula *expression, double x, double low) {
    sampler source;
    assert_true(sampler_init(&source, expression));
    sampling run = sampling_begin(&source, TO_FOUR_ULPS);
    compensated value = {x, low};
    sample_at(&run, 1, &value);
    sampling_end(&run);
    sampler_clear(&source);
    return value.re + I * value.im;
}

TEST(doubles_balls_and_mpc_agree_with_mpmath) {
    MPFR_DECL_INIT(x, 100);
    mpfr_set_d(x, point, MPFR_RNDN);
    for (size_t k = 0; k < COUNT(cases); k++) {
        formula_error error;
        formula *expression = formula_parse(cases[k].text, &error);
        const double complex known = cases[k].re + I * cases[k].im;
        double complex plain;
        assert_true(formula_evaluate(expression, 1, &point, &plain));
        formula_mp *evaluator = formula_mp_create(expression, 100);
        mpc_srcptr value = formula_mp_evaluate_real(evaluator, x);
        const double complex precise = mpfr_get_d(mpc_realref(value), MPFR_RNDN) +
                                       I * mpfr_get_d(mpc_imagref(value), MPFR_RNDN);
        assert_at_most(cabs(plain / known - 1), 3e-14, "%s in doubles", cases[k].text);
        assert_at_most(cabs(precise / known - 1), 4e-16, "%s in MPC", cases[k].text);
        assert_at_most(cabs(in_balls(expression, point, 0) / known - 1), 1e-15, "%s in balls",
                       cases[k].text);
        formula_mp_free(evaluator);
        formula_free(expression);
    }
}

TEST(derivatives_match_differences) {
    const double h = 0x1p-24;
    for (size_t k = 0; k < COUNT(cases); k++) {
        formula_error error;
        formula *expression = formula_parse(cases[k].text, &error),
                *slope = formula_derivative(expression);
        const double complex difference =
            (in_balls(expression, point + h, 0) - in_balls(expression, point - h, 0)) / (2 * h);
        assert_at_most(cabs(in_balls(slope, point, 0) / difference - 1), 1e-6, "%s", cases[k].text);
        formula_free(expression);
        formula_free(slope);
    }
}

enum { TERMS = 6 };

static const opcode specials[] = {SPECIAL_FUNCTIONS(AS_OPCODE)};

static void series_at(acb_ptr out, opcode op, const acb_t z, const acb_t order, operand_side side,
                      slong length) {
    acb_ptr u = _acb_vec_init(2 * (slong)TERMS);
    acb_set(u, z);
    acb_one(u + 1);
    acb_set(u + TERMS, order);
    series_step(out, NULL, &(const step){.op = op}, u, u + TERMS, length, side, true, 200);
    _acb_vec_clear(u, 2 * (slong)TERMS);
}

static void draw_order(rng *r, opcode op, acb_t order) {
    static const double orders[] = {0, 1, 2, 0.5, -0.3, -1, -2.5, 7, 40};
    const double any = orders[pick(r, COUNT(orders))];
    const order_use use = special_of(op)->order;
    acb_set_d(order, use == REAL_ORDER    ? any
                     : use == WHOLE_ORDER ? floor(fabs(any))
                                          : (double)(use == COUNTS_DERIVATIVES && pick(r, 2)));
}

TEST(the_slope_in_each_row_matches_differences) {
    rng r = {3};
    const double h = 0x1p-24;
    acb_t order;
    acb_init(order);
    for (size_t trial = 0; trial < 8 * COUNT(specials); trial++) {
        const opcode op = specials[trial % COUNT(specials)];
        const bool is_entire = special_of(op)->domain == ENTIRE;
        const double x = round(uniform(&r, 0.3, 0.9) * 64) / (is_entire && pick(&r, 2) ? -64 : 64);
        draw_order(&r, op, order);
        formula *call = tape_create("");
        const size_t z = tape_leaf(call, OP_X, 0, 0);
        const double v = arf_get_d(arb_midref(acb_realref(order)), ARF_RND_NEAR);
        call->result = tape_binary(call, op, z, tape_leaf(call, OP_INTEGER, v, 0), 0);
        formula *slope = formula_derivative(call);
        const double complex difference =
            (in_balls(call, x + h, 0) - in_balls(call, x - h, 0)) / (2 * h);
        assert_at_most(cabs(in_balls(slope, x, 0) - difference),
                       1e-7 * (cabs(difference) + cabs(in_balls(call, x, 0))),
                       "%s of order %g at %g", special_of(op)->name, v, x);
        formula_free(call);
        formula_free(slope);
    }
    acb_clear(order);
}

TEST(a_wide_ball_holds_the_values_at_its_points) {
    rng r = {1};
    acb_ptr balls = _acb_vec_init(5);
    acb_ptr z = balls, order = balls + 1, whole = balls + 2, inside = balls + 3, value = balls + 4;
    size_t finite = 0;
    for (size_t trial = 0; trial < 4000; trial++) {
        const opcode op = specials[trial % COUNT(specials)];
        const double re = uniform(&r, -0.5, 1) * magnitude(&r, -1, 2),
                     im = pick(&r, 2) ? 0 : uniform(&r, -3, 3);
        const double width = magnitude(&r, -3, 1),
                     height = im == 0 && pick(&r, 2) ? 0 : width * uniform(&r, 0.1, 1);
        draw_order(&r, op, order);
        acb_set_d_d(z, re, im);
        mag_set_d(arb_radref(acb_realref(z)), width);
        mag_set_d(arb_radref(acb_imagref(z)), height);
        series_at(whole, op, z, order, OFF_AXIS, 1);
        finite += acb_is_finite(whole) != 0;
        for (size_t j = 0; j < 4 && acb_is_finite(whole); j++) {
            acb_set_d_d(inside, re + width * (j % 2 ? 0.999 : -0.999),
                        im + height * (j / 2 ? 0.999 : -0.999));
            series_at(value, op, inside, order, OFF_AXIS, 1);
            if (!acb_overlaps(whole, value))
                fail_msg("operation %d at %g%+gi, within %g by %g", op, re, im, width, height);
        }
    }
    assert_true(finite > 3000);
    _acb_vec_clear(balls, 5);
}

TEST(taylor_series_predict_a_nearby_value) {
    rng r = {2};
    acb_ptr c = _acb_vec_init(TERMS + 3);
    acb_ptr z = c + TERMS, order = z + 1, value = z + 2;
    for (size_t trial = 0; trial < 200; trial++) {
        const opcode op = specials[trial % COUNT(specials)];
        const double scale = special_of(op)->domain == IN_SECTOR ? 0x1p-13 : 1;
        const double re = scale * round(uniform(&r, 1, 4) * 64) / 64,
                     im = scale * uniform(&r, -1, 1);
        draw_order(&r, op, order);
        acb_set_d_d(z, re, im);
        series_at(c, op, z, order, OFF_AXIS, TERMS);
        acb_set_d_d(z, re + 0x1p-20, im);
        series_at(value, op, z, order, OFF_AXIS, 1);
        acb_set_d(z, 0x1p-20);
        _acb_poly_evaluate(order, c, TERMS, z, 200);
        acb_sub(order, order, value, 200);
        /* The last term that is kept is some 2^-100, unless the series ends before it. */
        assert_at_most(ball_upper(order),
                       fmax(ball_upper(c + TERMS - 1) - 108, ball_upper(c) - 170),
                       "operation %d at %g%+gi", op, re, im);
    }
    _acb_vec_clear(c, TERMS + 3);
}

/* The values are mpmath's quadratures. */
TEST(a_function_that_is_taken_apart_may_stand_in_a_phase) {
    static const char *const integrals[][5] = {
        {"cos(w*bessely(0,x))", "30", "0.5", "1.5", "-0.05006310056917073731"},
        {"cos(w*besseli(1,x)/besseli(0,x))", "300", "8", "40", "9.046052170912030427"},
        {"cos(w*log(gamma(x)))", "10", "2", "40", "0.01874410501140458228"},
    };
    for (size_t k = 0; k < COUNT(integrals); k++) {
        const char *const *row = integrals[k];
        written_case posed;
        written_open(&posed, row[0], row[1], row[2], row[3]);
        expect_known(row[0], &posed, row[4], "0", 1e-10);
        written_close(&posed);
    }
}

/* Closed forms evaluated by mpmath, and some of its quadratures. */
TEST(integrals_of_sinint_and_cosint) {
    expect_written_cases(TEST_DATA "/sine_integrals.csv", 31);
}

static double complex value_at_three(const char *text, formula_scope scope) {
    formula_error error;
    formula_choose_variable(&scope, text, NULL);
    formula *expression = formula_parse_in(text, &scope, &error);
    assert_non_null(expression);
    const double complex value = in_balls(expression, 3, 0);
    formula_free(expression);
    return value;
}

TEST(sinint_and_cosint_may_still_be_names_of_ones_own) {
    const char *definitions[] = {"sinint=5", "cosint=7"};
    assert_true(value_at_three("sinint*t+cosint",
                               (formula_scope){.definitions = definitions, .count = 2}) == 22);
    assert_true(value_at_three("2*cosint", (formula_scope){0}) == 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(doubles_balls_and_mpc_agree_with_mpmath),
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(the_slope_in_each_row_matches_differences),
        cmocka_unit_test(a_wide_ball_holds_the_values_at_its_points),
        cmocka_unit_test(taylor_series_predict_a_nearby_value),
        cmocka_unit_test(a_function_that_is_taken_apart_may_stand_in_a_phase),
        cmocka_unit_test(integrals_of_sinint_and_cosint),
        cmocka_unit_test(sinint_and_cosint_may_still_be_names_of_ones_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
