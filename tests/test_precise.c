/* oq_precise as a C program uses it. The integral is that of 2 x exp(i w x^2) from 1/10 to 7/3. */
#include "tests/support/testing.h"

static int twice(size_t count, const double *x, double *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = 2 * x[j];
    return 0;
}

static int amplitude(size_t count, const double *x, oq_complex *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){2 * x[j], 0};
    return 0;
}

static int square(size_t count, const double *x, double *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = x[j] * x[j];
    return 0;
}

static int precise_square(size_t count, const oq_split *x, oq_split *out, void *data) {
    for (size_t j = 0; j < count; j++) {
        const double high = x[j].high * x[j].high;
        out[j] = (oq_split){high, fma(x[j].high, x[j].high, -high) + 2 * x[j].high * x[j].low};
    }
    return data != NULL;
}

static oq_split quotient(double a, double b) {
    return (oq_split){a / b, fma(-(a / b), b, a) / b};
}

static oq_problem pose(oq_precise *precise) {
    const oq_split w = quotient(1e13, 7), from = quotient(1, 10), to = quotient(7, 3);
    *precise = (oq_precise){.from_low = from.low, .to_low = to.low, .g = precise_square};
    return (oq_problem){.f = amplitude,
                        .g = square,
                        .dg = twice,
                        .w = w.high,
                        .from = from.high,
                        .to = to.high,
                        .w_low = w.low,
                        .precise = precise};
}

static double error_of(oq_result result, double sign) {
    subject *exact = subject_open(
        (integral_text){"(exp(i*1e13*7/9)-exp(i*1e11/7))*7/1e13i", "x", "0", "1"}, "0", 20);
    const double error = truth_distance(&exact->known, sign * complex_of(result.value));
    subject_close(exact);
    return error;
}

TEST(a_precise_phase_alone_gives_twelve_digits_at_high_frequency) {
    oq_precise precise;
    oq_problem problem = pose(&precise);
    for (int with_slope = 1; with_slope >= 0; with_slope--) {
        const oq_result result = oq_auto(&problem, with_slope ? 1e-12 : 1e-11, 0);
        assert_int_equal(result.status, OQ_OK);
        assert_at_most(error_of(result, 1), result.estimate, "with_slope = %d", with_slope);
        problem.dg = NULL;
    }
    problem.precise = NULL;
    const oq_result plain = oq_auto(&problem, 1e-6, 0);
    assert_int_equal(plain.status, OQ_ROUNDING);
    assert_at_most(error_of(plain, 1), plain.estimate, "without oq_precise");
}

TEST(the_low_parts_follow_reversed_limits_and_reach_a_plan) {
    oq_precise precise;
    oq_problem problem = pose(&precise);
    const oq_problem forward = problem;
    problem.from = forward.to;
    problem.to = forward.from;
    precise = (oq_precise){precise.to_low, precise.from_low, .g = precise_square};
    oq_plan *plan;
    oq_result result;
    assert_int_equal(oq_plan_create(&problem, NULL, problem.w, &plan, &result), OQ_OK);
    assert_int_equal(oq_plan_evaluate_precise(plan, 1, &problem.w, &problem.w_low, &result), OQ_OK);
    assert_at_most(error_of(result, -1), result.estimate, "a plan");
    oq_plan_destroy(plan);
}

TEST(what_the_caller_declares_is_in_the_estimate) {
    oq_precise precise;
    const oq_problem problem = pose(&precise);
    const double size = cabs(complex_of(oq_auto(&problem, 0, 0).value));
    precise.g_rtol = 0x1p-63;
    assert_at_most(1e-7 * size, oq_auto(&problem, 0, 0).estimate, "g_rtol");
    precise = (oq_precise){.g = precise_square, .amplitude_error = 1e-3, .phase_error = 1e-15};
    const oq_result result = oq_auto(&problem, 0, 0);
    assert_int_equal(result.status, OQ_ROUNDING);
    assert_at_most(1e-3 + 1e-15 * problem.w, result.estimate, "declared errors");
}

TEST(a_bad_oq_precise_is_refused) {
    static const oq_split descending[] = {{2, 0}, {1, 0}};
    const oq_precise bad[] = {{.from_low = 0.01}, {.to_low = NAN},
                              {.g_rtol = -1},     {.amplitude_error = NAN},
                              {.cut_count = 1},   {.cuts = descending, .cut_count = 2}};
    oq_precise precise;
    oq_problem problem = pose(&precise);
    problem.data = &problem;
    assert_int_equal(oq_auto(&problem, 0, 0).status, OQ_CANCELLED);
    for (size_t k = 0; k < COUNT(bad); k++) {
        precise = bad[k];
        assert_at_most(oq_auto(&problem, 0, 0).status != OQ_INVALID, 0, "case %zu", k);
    }
    problem = pose(&precise);
    problem.g = problem.dg = NULL;
    assert_int_equal(oq_auto(&problem, 0, 0).status, OQ_INVALID);
}

/* Release 1.0's layout, in which the last eight pointers were reserved. */
_Static_assert(sizeof(oq_problem) == offsetof(oq_problem, w_low) + 8 * sizeof(void *),
               "oq_problem must keep its size");

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_precise_phase_alone_gives_twelve_digits_at_high_frequency),
        cmocka_unit_test(the_low_parts_follow_reversed_limits_and_reach_a_plan),
        cmocka_unit_test(what_the_caller_declares_is_in_the_estimate),
        cmocka_unit_test(a_bad_oq_precise_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
