/* metamorphic COUNT [FIRST_SEED]: one integral, respelled, shifted, scaled, reflected or split,
 * must agree with itself within the estimates, in `auto` and in `reference`. This needs no truth.
 */
#include <stdlib.h>

#include "problem/bound_terms.h"
#include "reference/numbers.h"
#include "reference/reference.h"
#include "tests/support/random_case.h"
#include "tests/support/random_tree.h"

enum { DIGITS = 20 };

static const char *const names[DISGUISE_COUNT] = {"drawn",     "respelled", "shifted", "scaled",
                                                  "reflected", "split",     "split"};

typedef struct {
    oq_result quick;
    truth exact;
} answer;

typedef struct {
    size_t compared, sharp, faults; /* sharp: both estimates were small enough to mean something */
} score;

static void compute(answer *out, uint64_t seed, disguise as) {
    random_integral made;
    random_case posed;
    random_tree_make(&made, seed, as);
    random_case_open(&posed, &made);
    const bound_terms sum = view_of(&posed.bound);
    out->quick = bound_terms_solve(&sum, oq_method_auto(), split_of(&posed.w), (oq_options){0});
    reference_compute(&out->exact, &posed.typed, posed.w.exact, DIGITS, NULL);
    random_case_close(&posed);
}

static void add_answer(answer *sum, const answer *part) {
    sum->quick.value.re += part->quick.value.re;
    sum->quick.value.im += part->quick.value.im;
    sum->quick.estimate += part->quick.estimate;
    mpc_add(sum->exact.value, sum->exact.value, part->exact.value, MPC_RNDNN);
    sum->exact.error = log2_sum(sum->exact.error, part->exact.error);
}

/* Destroys b's exact value. */
static bool agree(const answer *a, answer *b, score *total) {
    const double apart = cabs(complex_of(a->quick.value) - complex_of(b->quick.value));
    const double allowed = a->quick.estimate + b->quick.estimate;
    const log2_size exact_allowed = log2_sum(a->exact.error, b->exact.error);
    mpc_sub(b->exact.value, b->exact.value, a->exact.value, MPC_RNDNN);
    total->compared++;
    total->sharp += allowed <= 1e-8 * truth_size(&a->exact) &&
                    exact_allowed <= complex_size(a->exact.value) - 50;
    const bool one_diverges = (a->quick.status == OQ_DIVERGENT && b->quick.status == OQ_OK) ||
                              (b->quick.status == OQ_DIVERGENT && a->quick.status == OQ_OK);
    return !(apart > allowed) && complex_size(b->exact.value) <= exact_allowed && !one_diverges;
}

static score run_seed(uint64_t seed) {
    score total = {0};
    answer drawn, other, upper;
    compute(&drawn, seed, AS_DRAWN);
    for (disguise as = RESPELLED; as <= LOWER_PART; as++) {
        compute(&other, seed, as);
        if (as == LOWER_PART) {
            compute(&upper, seed, UPPER_PART);
            add_answer(&other, &upper);
            other.quick.status = upper.quick.status ? upper.quick.status : other.quick.status;
            truth_clear(&upper.exact);
        }
        const size_t sharp = total.sharp;
        const bool agreed = agree(&drawn, &other, &total);
        total.faults += !agreed;
        if (!agreed ||
            (total.sharp == sharp && drawn.quick.status == OQ_OK && other.quick.status != OQ_OK)) {
            random_integral made;
            random_tree_make(&made, seed, as);
#pragma omp critical
            {
                fputs(agreed ? "weaker when " : "FAULT when ", stdout);
                random_integral_print(stdout, names[as], seed, &made);
            }
        }
        truth_clear(&other.exact);
    }
    truth_clear(&drawn.exact);
    return total;
}

int main(int argc, char **argv) {
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    const uint64_t first = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    if (count == 0) {
        fputs("usage: metamorphic COUNT [FIRST_SEED]\n", stderr);
        return 2;
    }
    size_t compared = 0, sharp = 0, faults = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : compared, sharp, faults)
    for (size_t k = 0; k < count; k++) {
        const score one = run_seed(first + k);
        compared += one.compared;
        sharp += one.sharp;
        faults += one.faults;
    }
    printf("%zu pairs, %zu with both errors small, %zu that disagree\n", compared, sharp, faults);
    return faults > 0 || 10 * sharp < 7 * compared;
}
