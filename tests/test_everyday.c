/* The everyday benchmark poses the same integral to every side. */
#include "experiments/bench/plain_peers.h"
#include "experiments/compare/contenders.h"
#include "experiments/peers/gsl.h"
#include "tests/support/testing.h"

static double value_of(const everyday_integral *posed, double w) {
    oq_factor factors[EVERYDAY_MOST_FACTORS];
    const oq_problem problem = everyday_problem(posed, w, factors);
    oq_result result;
    assert_int_equal(oq_integrate(&problem, NULL, &result), OQ_OK);
    return result.value.re;
}

TEST(some_peer_agrees_with_us_on_each) {
    if (!contender_find("boost-de"))
        skip();
    for (size_t k = 0; everyday_at(k); k++) {
        plain_call peer = {everyday_at(k), 3, 1e-10};
        if (!plain_call_choose(&peer, value_of(peer.subject, peer.w)))
            fail_msg("f = %s", peer.subject->f_text);
    }
}

TEST(a_peer_is_taken_only_if_it_is_accurate) {
    plain_call peer = {everyday_at(0), 3, 1e-10};
    assert_false(plain_call_choose(&peer, value_of(peer.subject, peer.w) * (1 + 1e-9)));
}

TEST(both_sets_have_the_same_families) {
    size_t tuned = 0;
    while (!everyday_at(tuned)->is_held_back)
        tuned++;
    for (size_t k = 0; k < tuned; k++)
        assert_string_equal(everyday_at(k)->family, everyday_at(tuned + k)->family);
    assert_null(everyday_at(2 * tuned));
}

int main(void) {
    gsl_peers_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(some_peer_agrees_with_us_on_each),
        cmocka_unit_test(a_peer_is_taken_only_if_it_is_accurate),
        cmocka_unit_test(both_sets_have_the_same_families),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
