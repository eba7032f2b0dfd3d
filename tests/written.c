/* written COUNT [FIRST_SEED]: random whole integrands. Their terms must add up to them. At low w,
 * `auto` on the terms must agree with the truth of the integrand left whole, and so must the truth
 * of the terms. At high w, `auto` must agree with the latter. */
#include <stdio.h>
#include <stdlib.h>

#include "reference/numbers.h"
#include "reference/reference.h"
#include "reference/split_check.h"
#include "tests/support/random_written.h"
#include "tests/support/written_case.h"

enum { DIGITS = 18 };

typedef struct {
    size_t judged, solved, faults;
} score;

static bool is_within_estimate(const truth *known, oq_result result) {
    return !truth_has(known, SHARP_DIGITS) ||
           (result.status != OQ_DIVERGENT && result.status != OQ_NOT_FINITE &&
            !(truth_distance(known, complex_of(result.value)) >
              result.estimate + exp2(known->error)));
}

static bool agrees_with_whole(const written_case *posed, const truth *of_terms, oq_result result) {
    term_list whole;
    formula_error error;
    truth plain;
    terms_find(&whole, &posed->typed, FIND_NOTHING, &error);
    reference_of_terms(&plain, &whole, &posed->typed, posed->w.exact, DIGITS, NULL);
    bool agrees = is_within_estimate(&plain, result);
    mpc_sub(plain.value, plain.value, of_terms->value, MPC_RNDNN);
    agrees &= !(complex_size(plain.value) > log2_sum(plain.error, of_terms->error));
    truth_clear(&plain);
    terms_clear(&whole);
    return agrees;
}

static void run_seed(uint64_t seed, score *total) {
    random_integral made;
    random_written_make(&made, seed);
    const bool is_low = seed % 2;
    written_case posed;
    written_open(&posed, made.f, made.w, made.from, made.to);
    term_list terms;
    formula_error error;
    if (terms_find(&terms, &posed.typed, FIND_BOTH, &error)) {
        truth known;
        double where;
        reference_of_terms(&known, &terms, &posed.typed, posed.w.exact, DIGITS, NULL);
        const oq_result result = written_solve(&posed, 1e-10);
        const bool holds = terms_add_up(&terms, &posed.typed, posed.w.exact, 200, &where) &&
                           is_within_estimate(&known, result) &&
                           (!is_low || agrees_with_whole(&posed, &known, result));
        if (!holds || result.status != OQ_OK || !truth_has(&known, SHARP_DIGITS))
            printf("%s %llu,\"%s\",%s,%s,%s\n",
                   !holds                   ? "FAULT"
                   : result.status != OQ_OK ? oq_status_name(result.status)
                                            : "no truth",
                   (unsigned long long)seed, made.f, made.w, made.from, made.to);
        total->judged += truth_has(&known, SHARP_DIGITS);
        total->solved += result.status == OQ_OK;
        total->faults += !holds;
        truth_clear(&known);
        terms_clear(&terms);
    }
    written_close(&posed);
    fflush(stdout);
}

int main(int argc, char **argv) {
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    const uint64_t first = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    score total = {0};
    for (size_t k = 0; k < count; k++)
        run_seed(first + k, &total);
    printf("%zu integrands, %zu with a truth, %zu ok, %zu with a fault\n", count, total.judged,
           total.solved, total.faults);
    return total.faults > 0 || count == 0 || 10 * total.solved < 8 * count ||
           10 * total.judged < 8 * count;
}
