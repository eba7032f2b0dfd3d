/* The adaptive rivals, on integrals with known values. */
#include "experiments/compare/contenders.h"
#include "experiments/peers/gsl.h"
#include "problem/bound_terms.h"
#include "tests/support/testing.h"

static oq_result run_case(const subject *opened, const char *name) {
    const oq_options options = {.rtol = 1e-8, .max_evaluations = 100000};
    const bound_terms sum = view_of(&opened->bound);
    return bound_terms_solve(&sum, contender_find(name), split_of(&opened->w), options);
}

/* Every `ok` must be right, and there must be at least so many. */
static void expect_solved(const char *name, size_t least) {
    sheet cases = known_cases("integrals.csv", 31);
    size_t solved = 0;
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        subject *opened = case_open(row, 0);
        const oq_result result = run_case(opened, name);
        const double complex known =
            strtod(row->cells[CASE_RE], NULL) + I * strtod(row->cells[CASE_IM], NULL);
        /* The peers round w x to a double, and their estimates leave that out. */
        const double allowed = 1e-8 + (is_peer_name(name) ? 0x1p-51 * fabs(opened->w.value) : 0);
        if (result.status == OQ_OK)
            assert_at_most(cabs(complex_of(result.value) - known), allowed * cabs(known),
                           "%s on %s", name, row->cells[CASE_NAME]);
        solved += result.status == OQ_OK;
        subject_close(opened);
    }
    sheet_clear(&cases);
    assert_in_range(solved, least, 31);
}

TEST(adaptive_levin_solves_every_case) {
    expect_solved("levin-adaptive", 31);
}

TEST(tanh_sinh_solves_those_that_it_can_resolve) {
    expect_solved("double-exponential", 27);
}

TEST(adaptive_levin_costs_grow_like_log_w) {
    const integral_text text = {"exp(x)", "(x-0.5)^2", "0", "1"};
    subject *low = subject_open(text, "1e3", 0), *high = subject_open(text, "1e6", 20);
    const oq_result result = run_case(high, "levin-adaptive");
    assert_at_most(subject_relative_error(high, result), 1e-8, "w = 1e6");
    assert_true(result.evaluations < 3 * run_case(low, "levin-adaptive").evaluations);
    subject_close(low);
    subject_close(high);
}

TEST(each_use_of_gsl_is_right_where_it_says_so) {
    if (!contender_find("gsl-qag"))
        skip();
    expect_solved("gsl-qag", 24);
    expect_solved("gsl-qags", 26);
    expect_solved("gsl-qaws", 24);
    expect_solved("gsl-qawo", 19);
    expect_solved("gsl-split", 30);
}

TEST(each_use_of_boost_is_right_where_it_says_so) {
    if (!contender_find("boost-de"))
        skip();
    expect_solved("boost-de", 26);
    expect_solved("boost-kronrod", 26);
}

TEST(gsl_split_inverts_a_phase_with_a_flat_or_a_vertical_point) {
    if (!contender_find("gsl-split"))
        skip();
    static const char *const phases[] = {"sqrt(x)", "(x-0.3)^3", "cos(7*x)"};
    for (size_t k = 0; k < COUNT(phases); k++) {
        subject *opened = subject_open((integral_text){"exp(-x)", phases[k], "0", "1"}, "1e4", 20);
        const oq_result result = run_case(opened, "gsl-split");
        assert_at_most(subject_relative_error(opened, result), 1e-8, "g = %s", phases[k]);
        assert_true(result.status == OQ_OK && result.evaluations < 10000);
        subject_close(opened);
    }
}

int main(void) {
    gsl_peers_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(adaptive_levin_solves_every_case),
        cmocka_unit_test(tanh_sinh_solves_those_that_it_can_resolve),
        cmocka_unit_test(adaptive_levin_costs_grow_like_log_w),
        cmocka_unit_test(each_use_of_gsl_is_right_where_it_says_so),
        cmocka_unit_test(each_use_of_boost_is_right_where_it_says_so),
        cmocka_unit_test(gsl_split_inverts_a_phase_with_a_flat_or_a_vertical_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
