/* The search for the best use of GSL has our own split in it, and takes only what is accurate. */
#include "experiments/bench/bench_sweeps.h"
#include "experiments/compare/compare.h"
#include "experiments/compare/contenders.h"
#include "tests/support/testing.h"

static instance_cache truths = {.digits = 20};

static bool is_searched(const bare_integral *form, bare_recipe wanted) {
    bare_recipe at;
    for (size_t k = 0; bare_recipe_at(form, k, &at); k++)
        if (at.near.routine == wanted.near.routine && at.near.points == wanted.near.points &&
            at.near.radians == wanted.near.radians && at.growth == wanted.growth &&
            at.power == wanted.power && at.slack == wanted.slack)
            return true;
    return false;
}

TEST(each_split_is_accurate_and_is_searched) {
    if (!contender_find("gsl-qag"))
        skip();
    static const struct {
        const example *source;
        double w;
        bare_recipe recipe;
    } cases[] = {
        {&example_hankel, 1e4, {{BY_QAGS, 0, 64}, INFINITY, 1, 1}},
        {&example_hankel, 1e4, {{BY_QNG, 0, 64}, 2, 6, 10}},
        {&example_hankel, 1e4, {{BY_QAG, 31, 4}, 2, 6, 1}}, /* both forms of the envelope */
        {&example_linear, 1e6, {{BY_QAG, 61, 16}, 3, 5, 1}},
        {&example_linear, 1e-3, {{BY_QAG, 31, INFINITY}, 2, 6, 1}},
        {&example_4_4, 1e4, {{BY_QAG, 61, 16}, 3, 5, 1}},
        {&example_smooth, 1e4, {{BY_QNG, 0, 0}, 2, 1, 1}},
        {&example_stationary, 1e4, {{BY_QAG, 51, 32}, 3, 1, 1}},
        {&example_tail, 1, {{BY_QAG, 31, 16}, 2, 1, 1}},
        {&example_transform, 0.5, {{BY_QAG, 41, 32}, 3, 1, 1}},
        {&example_transform, 100, {{BY_QAG, 41, 32}, 3, 1, 1}},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        failure why;
        const instance *at = instance_get(&truths, cases[k].source, cases[k].w, &why);
        const bare_integral *form = bare_integral_of(cases[k].source);
        assert_true(at && form && is_searched(form, cases[k].recipe));
        const oq_result result =
            bare_run(form, cases[k].recipe, at->w, 1e-12 * truth_size(&at->known));
        assert_at_most(relative_error(&at->known, result.value), 1e-12, "case %zu", k);
    }
}

/* A filter's benchmark has no use of GSL beside it. */
TEST(every_benchmark_has_its_integral_written_out) {
    for (size_t k = 0; benchmark_at(k); k++)
        if (benchmark_at(k)->subject && benchmark_at(k)->run != bench_sweep_against_filter)
            assert_non_null(bare_integral_of(benchmark_at(k)->subject));
}

TEST(our_side_of_each_benchmark_solves_the_same_integral) {
    for (size_t k = 0; benchmark_at(k) && benchmark_at(k)->subject; k++) {
        const benchmark *row = benchmark_at(k);
        failure why;
        const instance *at = instance_get(&truths, row->subject, row->w[0], &why);
        assert_non_null(at);
        const bound_terms sum = view_of(&at->bound);
        sum_call call;
        sum_call_make(&call, &sum, oq_method_find(row->ours ? row->ours : "auto"),
                      (oq_split){at->w}, row->options);
        assert_at_most(relative_error(&at->known, call.result.value), row->accuracy, "%s",
                       row->name);
    }
}

/* The transform of exp(-x) is 1 / sqrt(1 + w^2). */
TEST(a_sweep_gets_a_recipe_only_if_it_is_right_at_every_frequency) {
    if (!contender_find("gsl-qag"))
        skip();
    double w[16];
    oq_result known[COUNT(w)], results[COUNT(w)];
    for (size_t k = 0; k < COUNT(w); k++) {
        w[k] = ldexp(0.03, (int)k);
        known[k] = (oq_result){.value = {1 / hypot(1, w[k]), 0}};
    }
    bare_call call = {bare_integral_of(&example_transform), 1e-10, COUNT(w), w, known, results};
    assert_true(bare_call_fastest(&call));
    for (size_t k = 0; k < COUNT(w); k++)
        assert_at_most(fabs(results[k].value.re / known[k].value.re - 1), 1e-10, "w = %g", w[k]);
    known[1].value.re *= 1.001; /* one that the screening passes over */
    assert_false(bare_call_fastest(&call));
}

int main(void) {
    gsl_peers_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_split_is_accurate_and_is_searched),
        cmocka_unit_test(every_benchmark_has_its_integral_written_out),
        cmocka_unit_test(our_side_of_each_benchmark_solves_the_same_integral),
        cmocka_unit_test(a_sweep_gets_a_recipe_only_if_it_is_right_at_every_frequency),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    instance_cache_clear(&truths);
    return failed;
}
