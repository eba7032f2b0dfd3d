/* Singularities that no factor names, on a limit. */
#include "tests/support/callback_case.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

enum { DRAWS = 400 };

TEST(they_take_a_few_panels) {
    static const callback_case cases[] = {
        {"log(x)/sqrt(x)", NULL, 0, 0, 1, "-4"},
        {"x^-0.3+x", NULL, 0, 1, 0, "-1/0.7-1/2"},
        {"x^-0.9", NULL, 0, 0, 1, "10"},
        {"log(-x)", NULL, 3, -1, 0, "-sinint(w)/w", OQ_COS},
        {"log(sin(x))", NULL, 0, 0, M_PI_2, "-pi/2*log(2)"},
        {"sqrt(1-x^2)", NULL, 0, 0, 1, "pi/4"},
        {"1/sqrt(x)", "sqrt(x)", 5, 0, 1, "2*(exp(i*w)-1)/(i*w)"},
        {"cos(log(x))/sqrt(x)", NULL, 0, 0, 1, "2/5"},
        {"x^(1/3)", NULL, 0, 0, 1, "-36/25", FACTORS({OQ_LOG, 0}, {OQ_POWER, 0, -0.5})},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        assert_solved(&cases[k], "auto");
        assert_at_most((double)callback_case_run(&cases[k], "auto").evaluations, 480, "f = %s",
                       cases[k].f);
    }
}

/* The peak is on the first panel's point 8, and between those of the panels in log x. */
TEST(what_only_the_first_panel_saw_is_kept) {
    assert_solved(&(const callback_case){"1/sqrt(x)+exp(-(1e4*(x-sin(pi/8)^2))^2)/100", NULL, 0, 0,
                                         1, "2+sqrt(pi)/1e6"},
                  "auto");
}

TEST(what_lies_deep_is_followed) {
    static const callback_case cases[] = {
        {"1/sqrt(x+1e-18)", NULL, 0, 0, 1, "2-2e-9"},
        {"x^-0.5+1e-6*x^-0.9", NULL, 0, 0, 1, "2+1e-5"},
        {"x^-0.5+1e-9/x", NULL, 0, 0, 1},
        {"x^-0.5-1.999", NULL, 0, 0, 1, "0.001"},
        {"x^-0.5+1e6*exp(-1e12*x)", NULL, 0, 0, 1, "2+1e-6"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        assert_solved(&cases[k], "auto");
}

/* The sum of two terms c d^alpha log^logs d exp(rate d), at the distance d from a limit. */
typedef struct {
    double at, c[2], alpha[2], rate;
    size_t logs[2], only; /* `only` that term, without its factors; or 2 */
} sum_of_powers;

static int sample(size_t count, const double *x, oq_complex *out, void *data) {
    const sum_of_powers *self = data;
    for (size_t j = 0; j < count; j++) {
        const double d = fabs(x[j] - self->at);
        double sum = self->only < 2 ? self->c[self->only] : 0;
        for (size_t k = 0; k < 2 && self->only == 2; k++)
            sum += self->c[k] * pow(d, self->alpha[k]) * pow(log(d), (double)self->logs[k]);
        out[j] = (oq_complex){sum * exp(self->rate * d), 0};
    }
    return 0;
}

/* With its factors named, a term has no singular end. */
static oq_result by_factors(oq_problem problem, sum_of_powers named) {
    oq_result sum = {0}, one;
    for (named.only = 0; named.only < 2; named.only++) {
        problem.data = &named;
        problem.factors = (const oq_factor[]){
            {OQ_POWER, named.at, named.alpha[named.only]}, {OQ_LOG, named.at}, {OQ_LOG, named.at}};
        problem.factor_count = 1 + named.logs[named.only];
        oq_integrate(&problem, &(const oq_options){.rtol = 1e-15}, &one);
        sum.value = (oq_complex){sum.value.re + one.value.re, sum.value.im + one.value.im};
        sum.estimate += one.estimate;
    }
    return sum;
}

TEST(random_sums_of_powers_are_within_their_estimates) {
    size_t solved = 0;
    for (size_t seed = 1; seed <= DRAWS; seed++) {
        rng r = {seed};
        const double length = magnitude(&r, -3, 2) * (pick(&r, 2) ? 1 : -1);
        sum_of_powers f = {pick(&r, 3) ? 0 : 1,
                           {1, uniform(&r, -1, 1) * magnitude(&r, -9, 1)},
                           {uniform(&r, -0.9, 1.5), uniform(&r, -0.9, 1.5)},
                           uniform(&r, -4, 4) / length,
                           {pick(&r, 3), pick(&r, 3)},
                           2};
        const oq_problem problem = {sample, .data = &f,
                                    .w = pick(&r, 3) ? magnitude(&r, -2, 3) / length : 0,
                                    .from = f.at, .to = f.at + length};
        const oq_result known = by_factors(problem, f);
        oq_result result;
        oq_integrate(&problem, &(const oq_options){.rtol = magnitude(&r, -13, -4)}, &result);
        solved += result.status == OQ_OK;
        if (result.status == OQ_OK)
            assert_at_most(cabs(complex_of(result.value) - complex_of(known.value)),
                           result.estimate + known.estimate, "seed %zu", seed);
    }
    assert_in_range(solved, 0.8 * DRAWS, DRAWS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_take_a_few_panels),
        cmocka_unit_test(what_only_the_first_panel_saw_is_kept),
        cmocka_unit_test(what_lies_deep_is_followed),
        cmocka_unit_test(random_sums_of_powers_are_within_their_estimates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
