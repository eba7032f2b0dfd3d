#include "tests/support/formula_mp.h"
#include "tests/support/testing.h"

static formula *parsed(const char *text) {
    formula_error error;
    formula *expression = formula_parse(text, &error);
    if (!expression)
        fail_msg("%s", error.message);
    return expression;
}

static double complex in_doubles(const formula *expression, double x) {
    double complex value = NAN;
    assert_true(formula_evaluate(expression, 1, &x, &value));
    return value;
}

/* The value at x, or with h != 0 the central difference there, from 300 bits. */
static double complex in_mpc(const formula *expression, double x, double h) {
    formula_mp *evaluator = formula_mp_create(expression, 300);
    mpc_t point, value;
    mpc_init2(point, 300);
    mpc_init2(value, 300);
    mpc_set_d(point, x, MPC_RNDNN);
    mpfr_add_d(mpc_realref(point), mpc_realref(point), h, MPFR_RNDN);
    mpc_set(value, formula_mp_evaluate(evaluator, point), MPC_RNDNN);
    mpfr_sub_d(mpc_realref(point), mpc_realref(point), 2 * h, MPFR_RNDN);
    if (h != 0)
        mpc_sub(value, value, formula_mp_evaluate(evaluator, point), MPC_RNDNN);
    const double complex z =
        mpfr_get_d(mpc_realref(value), MPFR_RNDN) + I * mpfr_get_d(mpc_imagref(value), MPFR_RNDN);
    mpc_clear(point);
    mpc_clear(value);
    formula_mp_free(evaluator);
    return h != 0 ? z / (2 * h) : z;
}

TEST(precedence_and_pasted_spellings) {
    const struct {
        const char *text;
        double complex value; /* at x = 3 */
    } cases[] = {
        {"-x^2", -9},
        {"np.log(math.e**x)+std::pow(x,2)+scipy.special.gamma(x)", 14},
        {"mp.cos(M_PI*x)+ln(1)+Re(x+2im)+Im(x*j)", 5},
        {"-(3+2j).imag^2+np.exp(1j*pi).real+(1+i).real.imag", -5},
        {"(x<3)+2*(x<=3)+4*(x>1/3)+8*(x>=4)", 6},
        {"max(1,x,2)*Min[x,-1]", -3},
        {"2^x^2", 512},
        {"2^-x", 0.125},
        {"12/x/2", 2},
        {"1-x-1", -3},
        {"x**2", 9},
        {"2.*x.^2./x", 6},
        {"Pi", M_PI},
        {"\u03c0*x", 3 * M_PI},
        {"1i*x", 3 * I},
        {"2.5j", 2.5 * I},
        {"\u2212x", -3},
        {"1e-1*x", 0.1 * 3},
        {".5E+1", 5},
        {"Sqrt[x+1]", 2},
        {"2\u00d7x\u00a0+ 1", 7},
        {"i^2", -1},
        {"sqrt(-x-1)", 2 * I},
        {"(-x)^2", 9},
        {"e^(x-3)", 1},
        {"log2(8)", 3},
        {"abs(x+4*i)", 5},
        {"2*-x", -6},
        {"log(-1)", M_PI * I},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        formula *expression = parsed(cases[k].text);
        const double rounding = 4e-16 * cabs(cases[k].value);
        assert_at_most(cabs(in_doubles(expression, 3) - cases[k].value), rounding, "%s",
                       cases[k].text);
        assert_at_most(cabs(in_mpc(expression, 3, 0) - cases[k].value), rounding, "%s",
                       cases[k].text);
        formula_free(expression);
    }
}

TEST(doubles_mpc_and_derivative_agree_for_every_function_and_branch) {
    static const char *const functions[] = {
        "exp",   "log",  "sqrt",  "sin",   "cos",   "tan", "sinh", "cosh",       "tanh",    "asin",
        "acos",  "atan", "asinh", "acosh", "atanh", "abs", "sign", "real",       "imag",    "conj",
        "log10", "sec",  "coth",  "2.5^",  "x^",    "-",   "1/",   "(x-9)^0.3*", "(x+i)^3*"};
    static const char *const arguments[] = {"x",       "-x",     "3*x",   "-3*x",
                                            "x+i*x^2", "-2*x-i", "3*i*x", "-3*i*x"};
    for (size_t k = 0; k < COUNT(functions) * COUNT(arguments); k++) {
        char text[60];
        snprintf(text, sizeof text, "%s(%s)", functions[k / COUNT(arguments)],
                 arguments[k % COUNT(arguments)]);
        formula *expression = parsed(text), *derivative = formula_derivative(expression);
        const double complex value = in_mpc(expression, 0.7, 0),
                             slope = in_mpc(expression, 0.7, 1e-30);
        assert_at_most(cabs(in_doubles(expression, 0.7) - value), 1e-14 * cabs(value), "%s", text);
        assert_at_most(cabs(in_doubles(derivative, 0.7) - slope), 1e-14 * (1 + cabs(slope)),
                       "d/dx %s", text);
        assert_at_most(cabs(in_mpc(derivative, 0.7, 0) - slope), 1e-15 * (1 + cabs(slope)),
                       "d/dx %s", text);
        formula_free(expression);
        formula_free(derivative);
    }
}

TEST(a_decimal_is_exact_in_mpc) {
    formula *expression = parsed("0.1*10-1+(0.3-3/10)");
    assert_at_most(cabs(in_mpc(expression, 0, 0)), 1e-85, "one tenth");
    formula_free(expression);
}

static void expect_error(integral_text text, const char *hint, const char *caret_line) {
    integral problem;
    formula_error error;
    assert_false(integral_parse(&problem, &text, &error));
    assert_contains(error.message, hint);
    if (caret_line)
        assert_string_equal(strrchr(error.message, '\n') + 5, caret_line);
}

TEST(errors_have_a_hint_and_a_caret) {
    static const char *const cases[][3] = {
        {"2x", "as in 2*x", " ^"},
        {"1+sinc(x)", "sin(x)/x, or sin(pi*x)/(pi*x)", "  ^"},
        {"\u03c0*foo", "unknown name 'foo'", "  ^"},
        {"sin x", "brackets", "    ^"},
        {"(x+1", "never closed", "^"},
        {"x+1)", "never opened", "   ^"},
        {"x+", "expected a number", "  ^"},
        {"", "empty", "^"},
        {"0,5*x", "comma", " ^"},
        {"1e999", "too large", "^"},
        {"(x]", "does not match", "  ^"},
        {"cos(w*x)", "frequency", "    ^"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        expect_error((integral_text){cases[k][0], "x", "0", "1"}, cases[k][1], cases[k][2]);
    expect_error((integral_text){"1", "x+i*x", "0", "1"}, "must be real", "  ^");
    expect_error((integral_text){"1", "1+sqrt(x-2)", "0", "1"}, "must be real", "  ^");
    expect_error((integral_text){"1", "x", "0", "2*x"}, "to: this must be a constant", "  ^");
    expect_error((integral_text){"inf", "x", "0", "1"}, "limit", "^");
    expect_error((integral_text){"1", "x", "1/0", "1"}, "from: the value is NaN or infinite", NULL);
    expect_error((integral_text){"1", "x", "0", "1", "", "0"}, "C:ALPHA", NULL);
    expect_error((integral_text){"1", "x", "0", "1", "", "0:-1"}, "above -1", NULL);
}

TEST(length_and_nesting_have_their_stated_limits) {
    static char text[FORMULA_MAX_LENGTH + 2];
    for (size_t k = 0; k < FORMULA_MAX_LENGTH; k++)
        text[k] = k % 2 ? 'x' : '+';
    formula *longest = parsed(text), *derivative = formula_derivative(longest);
    assert_true(in_doubles(longest, 2) == FORMULA_MAX_LENGTH);
    assert_true(in_doubles(derivative, 2) == FORMULA_MAX_LENGTH / 2.0);
    formula_free(longest);
    formula_free(derivative);
    text[FORMULA_MAX_LENGTH] = ' ';
    expect_error((integral_text){text, "x", "0", "1"}, "longer than 4096", NULL);

    for (size_t depth = FORMULA_MAX_DEPTH; depth <= FORMULA_MAX_DEPTH + 1; depth++) {
        memset(text, 0, sizeof text);
        memset(text, '(', depth);
        text[depth] = 'x';
        memset(text + depth + 1, ')', depth);
        if (depth == FORMULA_MAX_DEPTH)
            formula_free(parsed(text));
        else
            expect_error((integral_text){text, "x", "0", "1"}, "nested more than 64", NULL);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(precedence_and_pasted_spellings),
        cmocka_unit_test(doubles_mpc_and_derivative_agree_for_every_function_and_branch),
        cmocka_unit_test(a_decimal_is_exact_in_mpc),
        cmocka_unit_test(errors_have_a_hint_and_a_caret),
        cmocka_unit_test(length_and_nesting_have_their_stated_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
