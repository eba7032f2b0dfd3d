/* The one sweep: plans, single calls, the peak, and the ways to hand a list over. */
#include <pthread.h>

#include "tests/support/testing.h"

typedef struct {
    size_t points, cancel_after;
    pthread_t caller;
    bool has_left_caller;
} counter;

static int bell(size_t count, const double *x, oq_complex *out, void *data) {
    counter *seen = data;
    seen->points += count;
    seen->has_left_caller |= !pthread_equal(pthread_self(), seen->caller);
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){exp(-x[j] * x[j]), 0};
    return seen->cancel_after > 0 && seen->points > seen->cancel_after;
}

static oq_problem bell_under(oq_kernel kernel, counter *seen) {
    *seen = (counter){.caller = pthread_self()};
    return (oq_problem){bell, .data = seen, .to = 8, .kernel = kernel};
}

static double bell_transform(double w) {
    return sqrt(M_PI) / 2 * exp(-w * w / 4);
}

enum { ROWS = 2000 };
static double w[ROWS];
static oq_result results[ROWS];

static void spread(double first, double last) {
    for (size_t k = 0; k < ROWS; k++)
        w[k] = first * pow(last / first, (double)k / (ROWS - 1));
}

TEST(summands_have_their_own_frequencies) {
    counter seen;
    oq_problem problems[] = {bell_under(OQ_COS, &seen), bell_under(OQ_COS, &seen)};
    const oq_rate rates[] = {{{2}, {0}}, {{-1}, {3}}};
    spread(0.01, 4);
    for (size_t has_tail = 0; has_tail < 2; has_tail++) {
        problems[1].to = has_tail ? INFINITY : 8;
        assert_int_equal(oq_sweep_sum(oq_method_auto(), &(const oq_summands){2, problems, rates},
                                      NULL, &(const oq_curve){ROWS, w, .results = results}),
                         OQ_OK);
        for (size_t k = 0; k < ROWS; k++)
            assert_at_most(
                fabs(results[k].value.re - bell_transform(2 * w[k]) - bell_transform(3 - w[k])),
                results[k].estimate + 1e-15, "w = %g", w[k]);
    }
    assert_at_most((double)seen.points, 10000, "f is not sampled for each w");
}

/* A plan's two waves cancel at a low w, where a single call keeps the sine in the amplitude. */
TEST(a_row_is_ok_where_a_single_call_is) {
    for (size_t descends = 0; descends < 2; descends++) {
        counter seen;
        oq_problem problem = bell_under(OQ_SIN, &seen);
        spread(descends ? 100 : 1e-12, descends ? 1e-12 : 100);
        assert_int_equal(oq_sweep(&problem, &(const oq_options){.threads = 4}, ROWS, w, results),
                         OQ_OK);
        assert_false(seen.has_left_caller);
        const size_t lowest = descends ? ROWS - 1 : 0;
        problem.w = w[lowest];
        const oq_result single = oq_auto(&problem, 0, 0);
        assert_memory_equal(&results[lowest].value, &single.value, sizeof single.value);
    }
}

/* Far below its rounding at a high w, and in two waves that cancel at a low one. */
static int odd_bell(size_t count, const double *x, oq_complex *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){x[j] * exp(-x[j] * x[j]), 0};
    return 0;
}

TEST(vain_calls_at_one_end_do_not_speak_for_the_other) {
    const oq_problem problem = {odd_bell, .to = 8, .kernel = OQ_SIN};
    spread(100, 1);
    w[ROWS - 1] = 1e-20;
    assert_int_equal(oq_sweep(&problem, NULL, ROWS, w, results), OQ_ROUNDING);
    for (size_t k = 0; k < ROWS; k++)
        assert_true(results[k].status == OQ_OK || w[k] > 5);
}

TEST(a_row_that_is_probed_for_the_peak_keeps_its_budget) {
    counter seen;
    const oq_problem problem = bell_under(OQ_COS, &seen);
    const oq_options options = {"levin-adaptive", .max_evaluations = 1000, .peak_rtol = 1e-15};
    oq_sweep(&problem, &options, 3, (const double[]){3, 40, 50}, results);
    assert_int_equal(seen.points,
                     results[0].evaluations + results[1].evaluations + results[2].evaluations);
}

TEST(few_calls_are_spent_on_misses_that_none_mends) {
    static const double tolerances[] = {1e-10, 3e-16};
    for (size_t k = 0; k < 2 * COUNT(tolerances); k++) {
        counter seen;
        oq_problem problem = bell_under(OQ_COS, &seen);
        problem.w = 30;
        const size_t for_one = oq_auto(&problem, tolerances[k / 2], 0).evaluations;
        spread(k % 2 ? 100 : 1, k % 2 ? 1 : 100);
        assert_int_equal(
            oq_sweep(&problem, &(const oq_options){.rtol = tolerances[k / 2]}, ROWS, w, results),
            OQ_ROUNDING);
        assert_int_equal(results[k % 2 ? 0 : ROWS - 1].status, OQ_ROUNDING);
        assert_at_most((double)seen.points / (double)for_one, ROWS / 8.0, "case %zu", k);
    }
}

TEST(the_peak_serves_with_a_plan_and_without) {
    static const char *const methods[] = {"auto", "double-exponential"};
    for (size_t k = 0; k < COUNT(methods); k++) {
        counter seen;
        const oq_problem problem = bell_under(OQ_COS, &seen);
        for (size_t j = 0; j < 40; j++)
            w[j] = (double)(j * 7 % 40) + 0.5; /* in no order */
        assert_int_equal(
            oq_sweep(&problem, &(const oq_options){methods[k], .peak_rtol = 1e-9}, 40, w, results),
            OQ_OK);
        for (size_t j = 0; j < 40; j++)
            assert_at_most(fabs(results[j].value.re - bell_transform(w[j])), 1e-9, "w = %g", w[j]);
    }
}

enum { LONG_LIST = 70001 };

typedef struct {
    const oq_result *expected;
    size_t next, stop_at;
} reader;

static double long_w(size_t row) {
    return 1e-9 * pow(2e10, (double)row / LONG_LIST);
}

static void give(size_t first, size_t count, double *high, double *low, void *data) {
    (void)data;
    for (size_t k = 0; k < count; k++) {
        high[k] = long_w(first + k);
        low[k] = 0;
    }
}

static int take(size_t first, size_t count, const oq_result *taken, void *data) {
    reader *self = data;
    assert_int_equal(first, self->next);
    for (size_t k = 0; k < count; k++, self->next++)
        assert_memory_equal(&taken[k], &self->expected[first + k], offsetof(oq_result, message));
    return self->next >= self->stop_at;
}

TEST(the_bits_do_not_depend_on_the_threads_or_on_how_the_list_is_held) {
    static double many[LONG_LIST];
    static oq_result held[LONG_LIST];
    for (size_t k = 0; k < LONG_LIST; k++)
        many[k] = long_w(k);
    counter seen;
    const oq_problem problem = bell_under(OQ_COS, &seen);
    static const struct {
        double peak_rtol;
        oq_status status;
    } cases[] = {{0, OQ_ROUNDING}, {1e-12, OQ_OK}, {1e-20, OQ_ROUNDING}};
    for (size_t k = 0; k < 2 * COUNT(cases); k++) {
        oq_options options = {.rtol = 1e-10, .threads = 1, .peak_rtol = cases[k / 2].peak_rtol};
        assert_int_equal(oq_sweep(&problem, &options, LONG_LIST, many, held), cases[k / 2].status);
        reader rows = {held, 0, k % 2 ? 1 : SIZE_MAX};
        const oq_curve curve = {LONG_LIST, .take = take, .give = give, .max_w = many[LONG_LIST - 1],
                                .data = &rows};
        options.threads = 3;
        assert_int_equal(
            oq_sweep_sum(oq_method_auto(), &(const oq_summands){1, &problem}, &options, &curve),
            k % 2 ? OQ_CANCELLED : cases[k / 2].status);
        assert_int_equal(rows.next == LONG_LIST, k % 2 == 0);
    }
}

/* A line of width 1 at w = 900, which is in the last section and in none of the first probes. */
static int packet(size_t count, const double *x, oq_complex *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){exp(-x[j] * x[j]) * cos(900 * x[j]), 0};
    return 0;
}

TEST(a_miss_waits_for_a_peak_that_comes_later) {
    static double many[LONG_LIST];
    static oq_result held[LONG_LIST];
    for (size_t k = 0; k < LONG_LIST; k++)
        many[k] = k + 1 < LONG_LIST ? (double)k / 1000 : 900;
    const oq_problem problem = {packet, .to = 7, .kernel = OQ_COS};
    assert_int_equal(
        oq_sweep(&problem, &(const oq_options){.peak_rtol = 1e-9}, LONG_LIST, many, held), OQ_OK);
    assert_at_most(fabs(held[LONG_LIST - 1].value.re - bell_transform(0) / 2), 1e-9, "the line");
    assert_at_most(fabs(held->value.re), 1e-9, "at w = 0");
}

TEST(a_callback_cancels_all_of_it) {
    static const size_t after[] = {1, 2000}; /* in the plan, and in a single call */
    for (size_t k = 0; k < COUNT(after); k++) {
        counter seen;
        const oq_problem problem = bell_under(OQ_SIN, &seen);
        seen.cancel_after = after[k];
        spread(1e-12, 1);
        assert_int_equal(oq_sweep(&problem, NULL, ROWS, w, results), OQ_CANCELLED);
        assert_at_most((double)seen.points, (double)after[k] + 1024, "it went on");
        assert_int_equal(results[ROWS - 1].status, OQ_CANCELLED);
    }
}

TEST(bad_arguments_are_named_in_their_rows) {
    counter seen;
    const oq_problem problem = bell_under(OQ_COS, &seen);
    const double some[] = {1, NAN, INFINITY, 2};
    assert_int_equal(oq_sweep(&problem, NULL, COUNT(some), some, results), OQ_INVALID);
    assert_contains(results[1].message, "w is NaN");
    assert_true(results[0].status == OQ_OK && results[3].status == OQ_OK);
    assert_int_equal(oq_sweep(NULL, NULL, 1, some, results), OQ_INVALID);
    assert_contains(results->message, "NULL");
    assert_int_equal(oq_sweep(&problem, &(const oq_options){"simpson"}, 2, w, results), OQ_INVALID);
    assert_contains(results[1].message, "no such method");
    assert_int_equal(oq_sweep(&problem, &(const oq_options){.threads = 5000}, 2, w, results),
                     OQ_INVALID);
    assert_int_equal(oq_sweep(&problem, NULL, 1, NULL, results), OQ_INVALID);
    assert_int_equal(oq_sweep(&problem, NULL, 0, NULL, NULL), OQ_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(summands_have_their_own_frequencies),
        cmocka_unit_test(a_row_is_ok_where_a_single_call_is),
        cmocka_unit_test(vain_calls_at_one_end_do_not_speak_for_the_other),
        cmocka_unit_test(a_row_that_is_probed_for_the_peak_keeps_its_budget),
        cmocka_unit_test(few_calls_are_spent_on_misses_that_none_mends),
        cmocka_unit_test(the_peak_serves_with_a_plan_and_without),
        cmocka_unit_test(the_bits_do_not_depend_on_the_threads_or_on_how_the_list_is_held),
        cmocka_unit_test(a_miss_waits_for_a_peak_that_comes_later),
        cmocka_unit_test(a_callback_cancels_all_of_it),
        cmocka_unit_test(bad_arguments_are_named_in_their_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
