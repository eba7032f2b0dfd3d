/* The check of the paper's cells can fail. */
#include "experiments/paper/cells.h"
#include "tests/support/testing.h"

static oq_status slightly_wrong(const oq_problem *problem, const oq_options *options,
                                oq_result *result) {
    const oq_status status = oq_method_find("levin")->integrate(problem, options, result);
    result->value.im *= 1 + 1e-12;
    return status;
}

static const oq_method *with_wrong_levin(const char *name) {
    static oq_method wrong;
    wrong = *oq_method_find("levin");
    wrong.integrate = slightly_wrong;
    return strcmp(name, "levin") == 0 ? &wrong : oq_method_find(name);
}

TEST(a_method_that_is_off_by_1e_12_differs) {
    static cell_table computed;
    instance_cache truths = {.digits = 25};
    failure why;
    size_t right[VERDICT_COUNT] = {0}, wrong[VERDICT_COUNT] = {0};
    assert_true(cells_compute(&computed, &tables[TABLE_7], &truths, oq_method_find, &why));
    cells_tally(&computed, right);
    assert_int_equal(right[VERDICT_DIGITS] + right[VERDICT_ROUNDING], published_error_count(7));

    assert_true(cells_compute(&computed, &tables[TABLE_7], &truths, with_wrong_levin, &why));
    cells_tally(&computed, wrong);
    assert_true(wrong[VERDICT_DIFFERS] >= 15);
    assert_int_equal(cells_find(&computed, "levin", 24, 1e3)->judged, VERDICT_DIFFERS);
    assert_int_not_equal(cells_find(&computed, "cmfp", 24, 1e3)->judged, VERDICT_DIFFERS);
    instance_cache_clear(&truths);
}

TEST(verdicts_follow_the_rule) {
    const printed_cell paper = {1e-8, 1e-14};
    assert_int_equal(judge_error(1.00019e-8, paper), VERDICT_DIGITS);
    assert_int_equal(judge_error(1.00021e-8, paper), VERDICT_DIFFERS);
    assert_int_equal(judge_error(0.99979e-8, paper), VERDICT_DIFFERS);
    assert_int_equal(judge_error(NAN, paper), VERDICT_DIFFERS);
    assert_int_equal(judge_error(9e-15, (printed_cell){1e-15, 1e-14}), VERDICT_ROUNDING);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_method_that_is_off_by_1e_12_differs),
        cmocka_unit_test(verdicts_follow_the_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
