/* What every method owes its caller: statuses for bad input, no leaks, and thread safety. */
#include <pthread.h>

#include "tests/support/testing.h"

/* The linker sends the library's allocations here (--wrap). Only one thread arms them. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counted_free(void *block) __asm__("__wrap_free");

static _Thread_local long allocations_left = -1, blocks_held;

static bool may_allocate(void) {
    return allocations_left < 0 || allocations_left-- > 0;
}

static void *held(void *block) {
    blocks_held += block != NULL;
    return block;
}

void *counted_malloc(size_t size) {
    return may_allocate() ? held(real_malloc(size)) : NULL;
}

void *counted_calloc(size_t count, size_t size) {
    return may_allocate() ? held(real_calloc(count, size)) : NULL;
}

void *counted_realloc(void *block, size_t size) {
    if (!block)
        return counted_malloc(size);
    return may_allocate() ? real_realloc(block, size) : NULL;
}

void counted_free(void *block) {
    blocks_held -= block != NULL;
    real_free(block);
}

typedef struct {
    long calls_left; /* until it cancels; negative: never */
    double nan_above;
    oq_analytic analytic; /* problem_with fills it in */
} script;

static int cancels(script *plan) {
    return plan->calls_left >= 0 && plan->calls_left-- == 0;
}

static int wavy(size_t count, const double *x, oq_complex *out, void *data) {
    script *plan = data;
    for (size_t j = 0; j < count; j++) {
        const bool bad = x[j] > plan->nan_above || x[j] < 0 || x[j] > 1;
        out[j] = (oq_complex){bad ? NAN : cos(900 * x[j]), x[j]};
    }
    return cancels(plan);
}

static int falling(size_t count, const double *x, double *out, void *data) {
    for (size_t j = 0; j < count; j++)
        out[j] = 1 - 2 * x[j];
    return cancels(data);
}

/* Off the real axis only statuses are tested, so 1 - 2 z serves for both f and g. */
static int falling_series(size_t count, const oq_complex *z, size_t terms, oq_complex *out,
                          void *data) {
    script *plan = data;
    for (size_t j = 0; j < count; j++)
        for (size_t k = 0; k < terms; k++)
            out[j * terms + k] = k == 0 ? (oq_complex){1 - 2 * z[j].re, -2 * z[j].im}
                                        : (oq_complex){k == 1 ? -2 : 0, 0};
    return cancels(plan);
}

static int spoiled_series(size_t count, const oq_complex *z, size_t terms, oq_complex *out,
                          void *data) {
    const int cancelled = falling_series(count, z, terms, out, data);
    for (size_t j = 0; j < count; j++)
        out[j * terms].re += z[j].re > ((const script *)data)->nan_above ? NAN : 0;
    return cancelled;
}

static oq_problem problem_with(script *plan) {
    static const oq_factor inside = {OQ_LOG, 0.3};
    if (plan)
        plan->analytic = (oq_analytic){spoiled_series, falling_series, .data = plan};
    return (oq_problem){wavy, falling, NULL,    plan, 50,
                        0,    1,       &inside, 1,    .analytic = plan ? &plan->analytic : NULL};
}

/* Past the registry's end come a rule that raises its n, and a plan. */
static oq_status run_kth(size_t k, const oq_problem *problem, oq_result *result) {
    if (oq_method_at(k))
        return oq_method_run(oq_method_at(k), problem,
                             &(oq_options){.n = oq_method_at(k)->default_n}, result);
    if (oq_method_at(k - 1))
        return oq_integrate(problem, &(oq_options){"fcc"}, result);
    oq_plan *plan;
    if (oq_plan_create(problem, NULL, problem->w, &plan, result) == OQ_OK)
        oq_plan_evaluate(plan, 1, &problem->w, result);
    oq_plan_destroy(plan);
    return result->status;
}

static size_t route_count(void) {
    size_t count = 0;
    while (oq_method_at(count))
        count++;
    return count + 2;
}

TEST(the_registry_finds_each_method_and_starts_with_auto) {
    assert_string_equal(oq_method_at(0)->name, "auto");
    for (size_t k = 0; oq_method_at(k); k++)
        assert_ptr_equal(oq_method_find(oq_method_at(k)->name), oq_method_at(k));
    assert_null(oq_method_find("simpson"));
}

TEST(a_failed_allocation_is_a_status_and_leaks_nothing) {
    const oq_problem problem = problem_with(&(script){-1, 2});
    size_t failures = 0;
    for (size_t k = 0; k < route_count(); k++) {
        oq_status status = OQ_NO_MEMORY;
        for (long allowed = 0; status == OQ_NO_MEMORY; allowed++) {
            oq_result result;
            blocks_held = 0;
            allocations_left = allowed;
            status = run_kth(k, &problem, &result);
            allocations_left = -1;
            assert_int_equal(blocks_held, 0);
            failures += status == OQ_NO_MEMORY;
        }
        assert_int_equal(status, OQ_OK);
    }
    assert_true(failures >= 12);
}

TEST(a_cancelling_callback_is_a_status_and_leaks_nothing) {
    for (size_t k = 0; k < route_count(); k++) {
        for (long calls = 0;; calls += 1 + calls / 8) {
            script plan = {calls, 2};
            const oq_problem problem = problem_with(&plan);
            oq_result result;
            blocks_held = 0;
            const oq_status status = run_kth(k, &problem, &result);
            assert_int_equal(blocks_held, 0);
            if (plan.calls_left >= 0)
                break;
            assert_int_equal(status, OQ_CANCELLED);
            assert_true(isnan(result.value.re));
        }
    }
}

static int bell(size_t count, const double *x, oq_complex *out, void *data) {
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){exp(-x[j] * x[j]), 0};
    return cancels(data);
}

/* A tail at each end, a pole, and a Bessel kernel whose argument has a zero. */
static oq_problem widest_problem(script *plan) {
    static const oq_factor pole = {OQ_POLE, 0.25};
    return (oq_problem){bell,      falling,  NULL,  plan, 50,
                        -INFINITY, INFINITY, &pole, 1,    .kernel = OQ_HANKEL_1};
}

TEST(the_reductions_fail_cleanly_too) {
    const size_t routes[] = {0, route_count() - 1};
    for (size_t k = 0; k < 2 * COUNT(routes); k++) {
        const bool starves = k % 2;
        oq_status status = OQ_INVALID;
        for (long allowed = 0; status != OQ_OK; allowed += 1 + (starves ? 0 : allowed / 8)) {
            const oq_problem problem = widest_problem(&(script){starves ? -1 : allowed});
            oq_result result;
            blocks_held = 0;
            allocations_left = starves ? allowed : -1;
            status = run_kth(routes[k / 2], &problem, &result);
            allocations_left = -1;
            assert_int_equal(blocks_held, 0);
            if (status != OQ_OK)
                assert_int_equal(status, starves ? OQ_NO_MEMORY : OQ_CANCELLED);
        }
    }
}

static oq_status must_not_run(const oq_problem *problem, const oq_options *options,
                              oq_result *result) {
    (void)problem, (void)options, (void)result;
    fail_msg("a method was handed a problem that it did not ask for");
    return OQ_OK;
}

TEST(a_method_gets_only_what_it_asks_for) {
    const oq_method old = {"old", "knows exp on a finite interval", .check = must_not_run,
                           .integrate = must_not_run};
    oq_problem problems[3] = {widest_problem(NULL), widest_problem(NULL), problem_with(NULL)};
    problems[0].factor_count = 0;
    problems[0].kernel = problems[1].kernel = OQ_COS;
    problems[1].from = 0;
    problems[1].to = 1;
    problems[2].kernel = OQ_BESSEL_J;
    static const char *const reasons[] = {"finite limits", "principal value", "Bessel"};
    for (size_t k = 0; k < COUNT(problems); k++) {
        oq_result result;
        assert_int_equal(oq_method_run(&old, &problems[k], NULL, &result), OQ_UNSUPPORTED);
        assert_contains(result.message, reasons[k]);
    }
}

TEST(structs_keep_the_sizes_of_the_first_release) {
    if (sizeof(void *) != 8)
        skip();
    assert_int_equal(sizeof(oq_problem), 144);
    assert_int_equal(sizeof(oq_precise), 160);
    assert_int_equal(sizeof(oq_method), 96);
    assert_int_equal(sizeof(oq_analytic), 72);
    assert_int_equal(sizeof(oq_factor), 24);
    assert_int_equal(sizeof(oq_result), 56);
    assert_int_equal(offsetof(oq_result, message), 40);
}

TEST(nan_from_a_callback_is_named_with_its_place) {
    const oq_problem problem = problem_with(&(script){-1, 0.8});
    for (size_t k = 0; k < route_count(); k++) {
        oq_result result;
        assert_int_equal(run_kth(k, &problem, &result), OQ_NOT_FINITE);
        assert_contains(result.message, "f is NaN");
        assert_true(result.where > 0.8 && isnan(result.value.re));
    }
}

static void expect_refusal(oq_problem problem, oq_options options, oq_status status,
                           const char *cause) {
    oq_result result;
    assert_int_equal(oq_integrate(&problem, &options, &result), status);
    assert_contains(result.message, cause);
    assert_true(isnan(result.value.re));
}

TEST(bad_arguments_are_named) {
    const oq_problem good = problem_with(&(script){-1, 2});
    const oq_options none = {0};
    const oq_factor steep = {OQ_POWER, 0, -1}, nowhere = {OQ_LOG, NAN};
    const oq_factor twice[] = {{OQ_POWER, 0, -0.6}, {OQ_POWER, 0, -0.6}};
    expect_refusal((oq_problem){0}, none, OQ_INVALID, "NULL");
    expect_refusal((oq_problem){wavy, .w = NAN}, none, OQ_INVALID, "w is NaN");
    expect_refusal((oq_problem){wavy, .w = INFINITY}, none, OQ_INVALID, "infinite");
    expect_refusal((oq_problem){wavy, .from = NAN}, none, OQ_INVALID, "limit");
    expect_refusal((oq_problem){wavy, .to = 1, .kernel = OQ_BESSEL_J, .order = -1001}, none,
                   OQ_INVALID, "order");
    expect_refusal((oq_problem){wavy, .to = 1, .kernel = OQ_SPHERICAL_J, .order = -1}, none,
                   OQ_INVALID, "order");
    expect_refusal((oq_problem){wavy, .to = 1, .kernel = (oq_kernel)8}, none, OQ_INVALID, "kernel");
    expect_refusal((oq_problem){wavy, .to = 1, .factors = &(const oq_factor){OQ_POLE, 0.5, 1},
                                .factor_count = 1},
                   none, OQ_INVALID, "simple");
    expect_refusal((oq_problem){wavy, .dg = falling}, none, OQ_INVALID, "without g");
    expect_refusal((oq_problem){wavy, .factor_count = 1}, none, OQ_INVALID, "factors");
    expect_refusal((oq_problem){wavy, .factors = &steep, 1}, none, OQ_INVALID, "above -1");
    expect_refusal((oq_problem){wavy, .factors = &nowhere, 1}, none, OQ_INVALID, "singular point");
    expect_refusal((oq_problem){wavy, .to = 1, twice, 2}, none, OQ_DIVERGENT, "add up");
    expect_refusal(good, (oq_options){"simpson"}, OQ_INVALID, "no such method");
    expect_refusal(good, (oq_options){"levin", 1}, OQ_INVALID, "too small");
    expect_refusal(good, (oq_options){"levin", 257}, OQ_INVALID, "limit");
    expect_refusal(good, (oq_options){"alpert", 30}, OQ_INVALID, "too small");
    expect_refusal(good, (oq_options){"alpert", .alpert_order = 6}, OQ_INVALID, "order");
    expect_refusal(good, (oq_options){"cmfp", .cmfp.m2 = 1}, OQ_INVALID, "m2");
    expect_refusal(good, (oq_options){.rtol = -1}, OQ_INVALID, "rtol");
    assert_int_equal(oq_integrate(&good, NULL, NULL), OQ_INVALID);
}

TEST(init_gives_the_defaults) {
    oq_problem problem = problem_with(NULL);
    oq_options options = {"levin", 1};
    oq_problem_init(&problem);
    oq_options_init(&options);
    assert_memory_equal(&problem, &(const oq_problem){0}, sizeof problem);
    assert_true(!options.method && options.n == 0);
}

TEST(an_empty_interval_is_zero) {
    oq_problem problem = problem_with(&(script){0, 2});
    problem.from = problem.to = 0.3;
    for (size_t k = 0; k < route_count(); k++) {
        oq_result result;
        assert_int_equal(run_kth(k, &problem, &result), OQ_OK);
        assert_true(result.value.re == 0 && result.value.im == 0);
    }
}

enum { CALLS = 48, THREADS = 4 };

static void *run_calls(void *values) {
    oq_problem problem = problem_with(&(script){-1, 2});
    for (size_t k = 0; k < CALLS; k++) {
        oq_result result;
        problem.w = pow(1.4, (double)k);
        run_kth(k % route_count(), &problem, &result);
        ((oq_complex *)values)[k] = result.value;
    }
    return NULL;
}

TEST(threads_give_the_bits_of_a_serial_run) {
    oq_complex serial[CALLS], parallel[THREADS][CALLS];
    pthread_t threads[THREADS];
    run_calls(serial);
    for (size_t t = 0; t < THREADS; t++)
        assert_int_equal(pthread_create(&threads[t], NULL, run_calls, parallel[t]), 0);
    for (size_t t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    for (size_t t = 0; t < THREADS; t++)
        assert_memory_equal(serial, parallel[t], sizeof serial);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_registry_finds_each_method_and_starts_with_auto),
        cmocka_unit_test(a_failed_allocation_is_a_status_and_leaks_nothing),
        cmocka_unit_test(a_cancelling_callback_is_a_status_and_leaks_nothing),
        cmocka_unit_test(the_reductions_fail_cleanly_too),
        cmocka_unit_test(a_method_gets_only_what_it_asks_for),
        cmocka_unit_test(structs_keep_the_sizes_of_the_first_release),
        cmocka_unit_test(nan_from_a_callback_is_named_with_its_place),
        cmocka_unit_test(bad_arguments_are_named),
        cmocka_unit_test(init_gives_the_defaults),
        cmocka_unit_test(an_empty_interval_is_zero),
        cmocka_unit_test(threads_give_the_bits_of_a_serial_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
