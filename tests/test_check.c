/* The harness's checks can fail: cells, claims, benchmarks and the scoreboard. */
#include "experiments/bench/bench.h"
#include "experiments/compare/outcome.h"
#include "experiments/paper/claims.h"
#include "experiments/paper/published.h"
#include "experiments/paper/table_run.h"
#include "experiments/study/table_text.h"
#include "tests/support/testing.h"

static oq_status slightly_wrong(const oq_problem *problem, const oq_options *options,
                                oq_result *result) {
    const oq_status status = oq_method_find("levin")->integrate(problem, options, result);
    result->value.im *= 1 + 1e-12;
    return status;
}

static const entrant *with_wrong_levin(const char *text, failure *why) {
    static oq_method wrong;
    static const entrant swapped = {"levin", &wrong};
    wrong = *oq_method_find("levin");
    wrong.integrate = slightly_wrong;
    return strcmp(text, "levin") == 0 ? &swapped : entrant_named(text, why);
}

static verdict verdict_at(const cell_table *computed, const char *method, size_t n, double w) {
    const cell *entry = computed->cells;
    while (entry->n != n || entry->w != w || strcmp(entry->method, method) != 0)
        assert_true(++entry < computed->cells + computed->count);
    return entry->judged;
}

TEST(a_method_that_is_off_by_1e_12_differs) {
    static cell_table computed;
    instance_cache truths = {.digits = 25};
    failure why;
    size_t right[VERDICT_COUNT] = {0}, wrong[VERDICT_COUNT] = {0};
    assert_true(table_run(&computed, &tables[TABLE_7], &truths, entrant_named, &why));
    cells_tally(&computed, right);
    assert_int_equal(right[VERDICT_DIGITS] + right[VERDICT_ROUNDING], published_error_count(7));

    cells_clear(&computed);
    assert_true(table_run(&computed, &tables[TABLE_7], &truths, with_wrong_levin, &why));
    cells_tally(&computed, wrong);
    assert_true(wrong[VERDICT_DIFFERS] >= 15);
    assert_int_equal(verdict_at(&computed, "levin", 24, 1e3), VERDICT_DIFFERS);
    assert_int_not_equal(verdict_at(&computed, "cmfp", 24, 1e3), VERDICT_DIFFERS);
    instance_cache_clear(&truths);

    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    table_write_markdown(file, &computed);
    table_write_latex(file, &computed);
    fclose(file);
    assert_contains(text, "** ≠");
    assert_contains(text, "}$^{\\neq}$");
    free(text);
    cells_clear(&computed);
}

static cell_table run[TABLE_COUNT];

static void expect_claim(const char *row) {
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    claims_write(file, run);
    fclose(file);
    assert_contains(text, row);
    free(text);
}

/* Gives every cell of a method the value scale n^power w^w_power. */
static void invent(table_id id, const char *method, double scale, double power, double w_power) {
    for (cell *entry = run[id].cells; entry < run[id].cells + run[id].count; entry++)
        if (strcmp(entry->method, method) == 0)
            entry->result.re = entry->value = entry->abs_error =
                scale * pow((double)entry->n, power) * pow(entry->w, w_power);
}

TEST(each_claim_follows_its_cells) {
    instance_cache truths = {.digits = 20};
    failure why;
    for (table_id id = TABLE_4; id < TABLE_COUNT; id++)
        assert_true(table_run(&run[id], &tables[id], &truths, entrant_named, &why));
    instance_cache_clear(&truths);
    expect_claim("w^-2 log w | **holds** |");
    expect_claim("Filon's rule | **holds** |");
    expect_claim("w^-1 log w | **holds** |");
    expect_claim("n^(4-k) | **holds** |");
    expect_claim("is spectral | **holds** |");
    expect_claim("more accurate than CMFP | **holds** |");
    expect_claim("as accurate as FCC | **holds** |");
    expect_claim("at w = 100 | **holds** |");
    expect_claim("Compensation cures it");

    invent(FIGURE_1, "levin", 1, 0, -1);
    expect_claim("w^-2 log w | **does not hold** |");
    invent(SAME_AS_FILON, "fcc", 1, 0, 0);
    expect_claim("Filon's rule | **does not hold** |");
    invent(WITHOUT_ENDS, "levin", 1, 0, -0.5);
    expect_claim("w^-1 log w | **does not hold** |");
    invent(FINITE_SMOOTHNESS, "levin", 1, -2, -2);
    expect_claim("n^(4-k) | **does not hold** |");
    invent(ADDED_COST, "levin-classic", 1, 0, 0);
    invent(ADDED_COST, "levin", 1.2, 0, 0);
    expect_claim("the classic one | **holds** |");
    invent(ADDED_COST, "levin", 2, 0, 0);
    expect_claim("the classic one | **does not hold** |");
    invent(TABLE_4, "levin", 1, -2, 0);
    expect_claim("is spectral | **does not hold** |");
    invent(TABLE_5, "levin", 1, 0, 0);
    expect_claim("more accurate than CMFP | **holds in part** |");
    expect_claim("as accurate as FCC | **does not hold** |");
    invent(TABLE_7, "levin", 1, 0, 0);
    expect_claim("more accurate than CMFP | **does not hold** |");
    invent(CMFP_ROUNDOFF, "cmfp", 1, -1, 0);
    expect_claim("at w = 100 | **does not hold** |");
    invent(CMFP_ROUNDOFF, "cmfp", 1e-15, 1, 0);
    expect_claim("Compensation does not cure it");
    invent(TABLE_6, "levin", 2, 0, 0);
    invent(TABLE_6, "fcc", 1, 0, 0);
    invent(TABLE_6, "cmfp", 3, 0, 0);
    expect_claim("faster than FCC | **does not hold** |");
    expect_claim("CMFP, linear phase | **holds** |");
    expect_claim("has Levin ahead in only 8, and the same winner as ours in 8. ");
    invent(TABLE_6, "cmfp", 0.1, 1, 0);
    expect_claim(", so we reproduce its crossover");
    for (table_id id = TABLE_4; id < TABLE_COUNT; id++)
        cells_clear(&run[id]);
}

TEST(a_benchmark_fails_on_an_inaccurate_side) {
    bench_session session = {{.digits = 20}};
    failure why;
    benchmark spoiled = *benchmark_at(2);
    assert_string_equal(spoiled.name, "levin-fast-vs-tsvd");
    const instance *at = instance_get(&session.truths, spoiled.subject, 1e3, &why);
    const double complex z = mpc_get_dc(at->known.value, MPC_RNDNN);
    double error;
    assert_true(bench_verify(&spoiled, at, (oq_complex){creal(z), cimag(z)}, &error, &why));
    assert_false(
        bench_verify(&spoiled, at, (oq_complex){creal(z) * (1 + 1e-12), cimag(z)}, &error, &why));
    assert_false(bench_verify(&spoiled, at, (oq_complex){NAN, 0}, &error, &why));
    bench_result result;
    spoiled.baseline = "levin-classic";
    assert_false(spoiled.run(&spoiled, &session, &result, &why));
    assert_contains(why.message, "is off by");
    spoiled.baseline = "levin";
    spoiled.ours = "levin-classic";
    assert_false(spoiled.run(&spoiled, &session, &result, &why));
    instance_cache_clear(&session.truths);
}

static oq_status says_one(const oq_problem *problem, const oq_options *options, oq_result *result) {
    (void)problem, (void)options;
    result->value = (oq_complex){1, 0};
    return OQ_OK;
}

static oq_status gives_up(const oq_problem *problem, const oq_options *options, oq_result *result) {
    says_one(problem, options, result);
    result->message = "no";
    return OQ_BUDGET;
}

TEST(the_scoreboard_tells_the_four_outcomes_apart) {
    const oq_method liar = {"liar", "", .integrate = says_one};
    const oq_method fixed_liar = {"fixed-liar", "", "points", 1, 2, 4, .integrate = says_one};
    const oq_method honest = {"honest", "", .integrate = gives_up};
    const entrant entrants[] = {{"auto", oq_method_find("auto")},
                                {"fcc", oq_method_find("fcc")},
                                {"honest", &honest},
                                {"levin-classic", oq_method_find("levin-classic")},
                                {"liar", &liar},
                                {"fixed-liar", &fixed_liar}};
    comparison all = {.is_brief = true};
    const outcome expected[] = {SOLVED, REFUSED, FLAGGED, FLAGGED, SILENTLY_WRONG, SILENTLY_WRONG};
    instance_cache truths = {.digits = 20};
    failure why;
    const instance *at = instance_get(&truths, &example_4_4, 1e3, &why);
    for (size_t k = 0; k < COUNT(entrants); k++)
        assert_true(entrants_add(&all.methods, &entrants[k], &why));
    assert_true(compare_example(&all, 1, at, &why));
    for (size_t k = 0; k < all.methods.count; k++)
        assert_int_equal(outcome_of(contest_ladder(all.contests, all.methods.items[k])).judged,
                         expected[k]);
    comparison_clear(&all);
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
        cmocka_unit_test(each_claim_follows_its_cells),
        cmocka_unit_test(a_benchmark_fails_on_an_inaccurate_side),
        cmocka_unit_test(the_scoreboard_tells_the_four_outcomes_apart),
        cmocka_unit_test(verdicts_follow_the_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
