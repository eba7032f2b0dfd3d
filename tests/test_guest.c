/* The library inside someone else's process: forks, and threads that cannot be had. */
#include <errno.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/testing.h"

enum { FREQUENCIES = 20000 };

static size_t threads_left = SIZE_MAX, threads_asked;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *context);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *context);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *context) {
    threads_asked++;
    if (threads_left == 0)
        return EAGAIN;
    threads_left--;
    return __real_pthread_create(thread, attributes, start, context);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static int decay(size_t count, const double *x, oq_complex *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){exp(-x[j]), 0};
    return 0;
}

static int identity(size_t count, const double *x, double *out, void *data) {
    (void)data;
    memcpy(out, x, count * sizeof *x);
    return 0;
}

/* The worst relative error of a sweep of exp(-x) from 0 to `to`. With a g, a tail has no table, and
 * each frequency goes to the driver. */
static double sweep_error(double to, size_t count, size_t threads) {
    static double w[FREQUENCIES];
    static oq_result results[FREQUENCIES];
    for (size_t k = 0; k < count; k++) {
        w[k] = (double)k;
        results[k].value.re = INFINITY;
    }
    oq_plan *plan;
    const oq_problem problem = {.f = decay, .g = isinf(to) ? identity : NULL, .to = to};
    if (oq_plan_create(&problem, &(const oq_options){.threads = threads}, FREQUENCIES, &plan,
                       &(oq_result){0}) != OQ_OK)
        return INFINITY;
    double worst = oq_plan_evaluate(plan, count, w, results) == OQ_OK ? 0 : INFINITY;
    oq_plan_destroy(plan);
    for (size_t k = 0; k < count; k++) {
        const double complex rate = 1 - I * w[k],
                             known = (1 - (isinf(to) ? 0 : cexp(-rate * to))) / rate;
        worst = fmax(worst, cabs(complex_of(results[k].value) - known) / cabs(known));
    }
    return worst;
}

TEST(a_child_can_sweep_after_its_parent_has) {
    threads_asked = 0;
    assert_at_most(sweep_error(1, FREQUENCIES, 4), 1e-13, "in the parent");
    assert_int_equal(threads_asked, 3);
    const pid_t child = fork();
    if (child == 0) {
        alarm(30);
        _exit(sweep_error(1, FREQUENCIES, 4) <= 1e-13 && threads_asked == 6 ? 0 : 1);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

TEST(a_sweep_makes_do_with_the_threads_that_it_gets) {
    for (size_t allowed = 0; allowed < 3; allowed++) {
        threads_left = allowed;
        threads_asked = 0;
        assert_at_most(sweep_error(1, FREQUENCIES, 8), 1e-13, "with %zu threads", allowed);
        assert_int_equal(threads_asked, allowed + 1);
    }
    threads_left = SIZE_MAX;
}

TEST(a_sweep_with_a_tail_takes_threads_too) {
    threads_asked = 0;
    assert_at_most(sweep_error(INFINITY, 100, 2), 1e-10, "to infinity");
    assert_int_equal(threads_asked, 1);
}

TEST(omp_num_threads_sets_the_default) {
    threads_asked = 0;
    setenv("OMP_NUM_THREADS", "5,2", 1);
    assert_at_most(sweep_error(1, FREQUENCIES, 0), 1e-13, "by default");
    assert_int_equal(threads_asked, 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_child_can_sweep_after_its_parent_has),
        cmocka_unit_test(a_sweep_makes_do_with_the_threads_that_it_gets),
        cmocka_unit_test(a_sweep_with_a_tail_takes_threads_too),
        cmocka_unit_test(omp_num_threads_sets_the_default),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
