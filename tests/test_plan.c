/* Plans against single calls, across vector widths and thread counts. */
#include <pthread.h>

#include "tests/support/testing.h"

enum { FREQUENCIES = 1501 };
static const double max_w = 1e7;

static const integral_text texts[] = {
    {"exp(x)", "x", "0", "1", "0"},
    {"exp(2*i*x)/(x+1+i)", "3-2*x", "1", "-1"},
    {"(2*x-1)^24", "x", "0", "1", "1 1", "1:-0.4"},
    {"1", "(2*x+sin(pi*x/2))/3", "0", "1", "0"},
    {"cos(x)", "(x-0.3)^2", "0", "1", "0.3"},
    {"abs(x-0.25)", "2", "0", "1"},
};

/* Steps of 0.4 across 0 and the switches of wide panels, then of 3% across those of narrow ones. */
static void fill_frequencies(double w[FREQUENCIES]) {
    for (int k = 0; k < FREQUENCIES; k++)
        w[k] = k <= 1000 ? 0.4 * (k - 500) : (k % 2 ? 1 : -1) * max_w * pow(0.97, k - 1001);
}

static oq_plan *plan_for(const subject *s, oq_options options) {
    const oq_problem problem = subject_problem(s, NULL);
    oq_plan *plan;
    oq_result result;
    assert_int_equal(oq_plan_create(&problem, &options, max_w, &plan, &result), OQ_OK);
    return plan;
}

static void sweep(const subject *s, oq_options options, const double *w, oq_result *results) {
    oq_plan *plan = plan_for(s, options);
    assert_int_equal(oq_plan_evaluate(plan, FREQUENCIES, w, results), OQ_OK);
    assert_true(options.simd == OQ_SIMD_BEST || oq_plan_simd(plan) <= options.simd);
    oq_plan_destroy(plan);
}

static double apart(const oq_result *a, const oq_result *b) {
    return cabs(complex_of(a->value) - complex_of(b->value));
}

TEST(a_sweep_agrees_with_single_calls_on_every_vector_width) {
    static double w[FREQUENCIES];
    static oq_result swept[OQ_SIMD_AVX512 + 1][FREQUENCIES];
    fill_frequencies(w);
    for (size_t t = 0; t < COUNT(texts); t++) {
        subject *s = subject_open(texts[t], "0", 0);
        for (oq_simd simd = OQ_SIMD_PORTABLE; simd <= OQ_SIMD_AVX512; simd++)
            sweep(s, (oq_options){.rtol = 1e-6, .simd = simd}, w, swept[simd]);
        for (size_t k = 0; k < FREQUENCIES; k++) {
            s->w.value = w[k];
            const oq_result single = subject_run(s, (oq_options){.rtol = 1e-13});
            const oq_result *portable = &swept[OQ_SIMD_PORTABLE][k];
            assert_at_most(apart(&single, portable), single.estimate + portable->estimate,
                           "f = %s, w = %g", texts[t].f, w[k]);
            for (oq_simd simd = OQ_SIMD_AVX2; simd <= OQ_SIMD_AVX512; simd++) {
                assert_at_most(apart(&swept[simd][k], portable), portable->estimate / 2,
                               "f = %s, w = %g", texts[t].f, w[k]);
                assert_at_most(fabs(swept[simd][k].estimate / portable->estimate - 1), 1e-2,
                               "f = %s, w = %g", texts[t].f, w[k]);
            }
        }
        subject_close(s);
    }
}

typedef struct {
    const oq_plan *plan;
    const double *w;
    oq_result results[FREQUENCIES];
} shared_sweep;

static void *run_shared(void *context) {
    shared_sweep *job = context;
    oq_plan_evaluate(job->plan, FREQUENCIES, job->w, job->results);
    return NULL;
}

TEST(results_do_not_depend_on_threads_and_a_plan_can_be_shared) {
    static double w[FREQUENCIES];
    static oq_result serial[FREQUENCIES];
    static shared_sweep jobs[3];
    pthread_t threads[COUNT(jobs)];
    fill_frequencies(w);
    subject *s = subject_open(texts[4], "0", 0);
    sweep(s, (oq_options){.rtol = 1e-6, .threads = 1}, w, serial);
    oq_plan *plan = plan_for(s, (oq_options){.rtol = 1e-6, .threads = 3});
    subject_close(s); /* a plan needs its problem no longer */
    for (size_t t = 0; t < COUNT(jobs); t++) {
        jobs[t].plan = plan;
        jobs[t].w = w;
        assert_int_equal(pthread_create(&threads[t], NULL, run_shared, &jobs[t]), 0);
    }
    for (size_t t = 0; t < COUNT(jobs); t++) {
        pthread_join(threads[t], NULL);
        for (size_t k = 0; k < FREQUENCIES; k++)
            assert_true(apart(&serial[k], &jobs[t].results[k]) == 0 &&
                        serial[k].estimate == jobs[t].results[k].estimate);
    }
    oq_plan_destroy(plan);
}

TEST(each_frequency_has_its_own_status) {
    const double w[] = {5, NAN, 2 * max_w, -INFINITY, max_w, 100};
    const oq_status expected[] = {OQ_OK, OQ_INVALID, OQ_INVALID, OQ_INVALID, OQ_ROUNDING, OQ_OK};
    subject *s = subject_open((integral_text){"1", "x+cos(x)/2", "0", "1"}, "0", 0);
    subject_as_callbacks(s);
    for (oq_simd simd = OQ_SIMD_PORTABLE; simd <= OQ_SIMD_AVX512; simd++) {
        oq_result results[COUNT(w)];
        oq_plan *plan = plan_for(s, (oq_options){.simd = simd});
        assert_int_equal(oq_plan_evaluate(plan, COUNT(w), w, results), OQ_INVALID);
        for (size_t k = 0; k < COUNT(w); k++) {
            assert_int_equal(results[k].status, expected[k]);
            assert_true((isnan(results[k].value.re) != 0) == (expected[k] == OQ_INVALID));
        }
        oq_plan_destroy(plan);
    }
    subject_close(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sweep_agrees_with_single_calls_on_every_vector_width),
        cmocka_unit_test(results_do_not_depend_on_threads_and_a_plan_can_be_shared),
        cmocka_unit_test(each_frequency_has_its_own_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
