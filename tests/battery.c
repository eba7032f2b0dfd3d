/* battery FAMILY COUNT [FIRST_SEED]: runs `auto` on random integrals, and judges it by their
 * truths. Fails if an ok result misses its tolerance, or any estimate is below the true error. */
#include <stdlib.h>

#include "experiments/compare/timing.h"
#include "io/array.h"
#include "reference/numbers.h"
#include "reference/reference.h"
#include "tests/support/formula_mp.h"
#include "tests/support/plain_callbacks.h"
#include "tests/support/random_case.h"

static const double tolerances[] = {1e-4, 1e-6, 1e-8, 1e-10, 1e-12, 1e-13};

/* As the command calls it; through a plan; as a C program with plain callbacks, without g' and
 * with. */
typedef enum { TYPED, PLANNED, BARE, WITH_SLOPE, ROUTE_COUNT } route;
static const char *const route_names[] = {"command", "plan", "C, no g'", "C, with g'"};

enum { TOLERANCES = COUNT(tolerances), TRUTH_DIGITS = 20 };

typedef struct {
    size_t routes; /* that were judged: none without a truth */
    bool certified, false_truth;
    double size, seconds;
    oq_result results[ROUTE_COUNT][TOLERANCES];
    double errors[ROUTE_COUNT][TOLERANCES];
} record;

static oq_result run_route(route way, const binding *bound, oq_split w, double rtol,
                           uint64_t seed) {
    oq_problem problem = binding_problem(bound, oq_method_find("auto"), w);
    if (way == BARE)
        problem.dg = NULL;
    if (way != PLANNED)
        return oq_auto(&problem, rtol, 0);
    const oq_options options = {.rtol = rtol, .simd = (oq_simd)(seed % 3)};
    const double max_w = fmin(1e12, fabs(w.high) * pow(30, (double)(seed % 4)));
    oq_plan *plan;
    oq_result result;
    if (oq_plan_create(&problem, &options, max_w, &plan, &result) == OQ_OK)
        oq_plan_evaluate_precise(plan, 1, &w.high, &w.low, &result);
    oq_plan_destroy(plan);
    return result;
}

/* F(to) - F(from) in MPC, which owes nothing to the enclosures. */
static void closed_form(truth *out, const char *antiderivative, const integral *typed) {
    enum { BITS = 1000 };
    formula_error error;
    formula *parsed = formula_parse(antiderivative, &error);
    formula_mp *evaluator = formula_mp_create(parsed, BITS);
    mpfr_t x;
    mpfr_init2(x, BITS);
    *out = (truth){.error = -INFINITY, .digits = TRUTH_DIGITS};
    mpc_init2(out->value, BITS);
    set_to_constant(typed->to.exact, x);
    mpc_set(out->value, formula_mp_evaluate_real(evaluator, x), MPC_RNDNN);
    const log2_size at_end = complex_size(out->value);
    set_to_constant(typed->from.exact, x);
    mpc_sub(out->value, out->value, formula_mp_evaluate_real(evaluator, x), MPC_RNDNN);
    if (!(complex_size(out->value) > at_end - BITS / 2.0 && at_end < INFINITY))
        out->digits = 0;
    mpfr_clear(x);
    formula_mp_free(evaluator);
    formula_free(parsed);
}

/* Where there is a closed form, it is the truth, and the reference is judged by it too. */
static void find_truth(truth *known, const random_integral *made, const random_case *posed,
                       record *out) {
    reference_compute(known, &posed->typed, posed->w.exact, TRUTH_DIGITS, NULL);
    out->certified = known->certified;
    if (!made->antiderivative[0])
        return;
    truth computed = *known;
    closed_form(known, made->antiderivative, &posed->typed);
    mpc_sub(computed.value, computed.value, known->value, MPC_RNDNN);
    out->false_truth = known->digits > 0 && complex_size(computed.value) > computed.error;
    truth_clear(&computed);
}

static void run_seed(const random_family *kind, uint64_t seed, record *out) {
    const double start = seconds_now();
    random_integral made;
    random_case posed;
    truth known;
    kind->make(&made, seed);
    random_case_open(&posed, &made);
    find_truth(&known, &made, &posed, out);
    out->size = truth_size(&known);
    out->routes = known.digits < TRUTH_DIGITS ? 0 : made.hides ? BARE : ROUTE_COUNT;
    for (route way = TYPED; way < out->routes; way++) {
        if (way == BARE)
            use_plain_callbacks(&posed.bound);
        for (size_t t = 0; t < TOLERANCES; t++) {
            out->results[way][t] =
                run_route(way, &posed.bound, split_of(&posed.w), tolerances[t], seed);
            out->errors[way][t] = truth_distance(&known, complex_of(out->results[way][t].value));
        }
    }
    truth_clear(&known);
    random_case_close(&posed);
    out->seconds = seconds_now() - start;
}

/* Says what the first fault of an integral is. */
static bool is_sound(const record *done) {
    if (done->false_truth)
        puts("FAULT: the reference misses the closed form by more than its error");
    for (route way = TYPED; way < done->routes && !done->false_truth; way++) {
        for (size_t t = 0; t < TOLERANCES; t++) {
            const oq_result *result = &done->results[way][t];
            const double error = done->errors[way][t];
            if (error <= result->estimate &&
                (result->status != OQ_OK || error <= tolerances[t] * done->size))
                continue;
            printf("FAULT (%s, rtol %g): %s, relative error %.1e, estimate %.1e\n",
                   route_names[way], tolerances[t], oq_status_name(result->status),
                   error / done->size, result->estimate / done->size);
            return false;
        }
    }
    return !done->false_truth;
}

static double quantile(double *values, size_t count, double share) {
    qsort(values, count, sizeof *values, ascending_doubles);
    return count ? values[(size_t)(share * (double)(count - 1))] : NAN;
}

/* Returns the share that is ok. `scratch` has two entries a record. */
static double summarise(const record *records, size_t count, route way, size_t t, double *scratch) {
    double *overshoot = scratch, *evaluations = scratch + count;
    size_t judged = 0, ok = 0, rounding = 0;
    for (const record *done = records; done < records + count; done++) {
        if (way >= done->routes)
            continue;
        const oq_result *result = &done->results[way][t];
        /* No double can be expected to do better than half an ulp. */
        if (result->status == OQ_OK && done->size > 0)
            overshoot[ok] = result->estimate / fmax(done->errors[way][t], 0x1p-53 * done->size);
        else
            overshoot[ok] = INFINITY;
        ok += result->status == OQ_OK;
        rounding += result->status == OQ_ROUNDING;
        evaluations[judged++] = (double)result->evaluations;
    }
    const double percent = 100 / (double)judged;
    printf("| %s | %zu | %g | %.1f%% | %.1f%% | %.1f%% | %.2g | %.0f | %.0f | %.0f |\n",
           route_names[way], judged, tolerances[t], (double)ok * percent,
           (double)rounding * percent, (double)(judged - ok - rounding) * percent,
           quantile(overshoot, ok, 0), quantile(overshoot, ok, 0.5),
           quantile(evaluations, judged, 0.5), quantile(evaluations, judged, 0.99));
    return judged ? (double)ok / (double)judged : 1;
}

/* Prints each integral that has a fault, has no truth, or was slow. Returns whether all is well. */
static bool report(const random_family *kind, uint64_t first, const record *records, size_t count) {
    size_t judged = 0, certified = 0, faults = 0;
    for (size_t k = 0; k < count; k++) {
        const bool sound = is_sound(&records[k]);
        judged += records[k].routes > 0;
        certified += records[k].certified;
        faults += !sound;
        if (sound && records[k].routes > 0 && records[k].seconds < 20)
            continue;
        random_integral made;
        kind->make(&made, first + k);
        random_integral_print(stdout,
                              !sound              ? "fault"
                              : records[k].routes ? "slow"
                                                  : "no truth",
                              first + k, &made);
    }
    puts("| route | integrals | rtol | ok | rounding | other | estimate/error: least | median | "
         "evaluations: median | 99% |\n"
         "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    double *scratch = calloc(2 * count + 1, sizeof *scratch);
    bool useful = scratch && 10 * judged >= 8 * count; /* refusing everything would be honest too */
    for (route way = TYPED; scratch && way < ROUTE_COUNT; way++)
        for (size_t t = 0; t < TOLERANCES; t++)
            useful &= summarise(records, count, way, t, scratch) >= 0.7 || t > 0;
    free(scratch);
    printf("%zu integrals, %zu with a truth, %zu certified, %zu with a fault\n", count, judged,
           certified, faults);
    return faults == 0 && useful;
}

int main(int argc, char **argv) {
    const random_family *kind = argc > 1 ? random_family_named(argv[1]) : NULL;
    const size_t count = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;
    const uint64_t first = argc > 3 ? strtoull(argv[3], NULL, 10) : 1;
    if (count == 0 || !kind) {
        fputs("usage: battery shapes|trees|derivatives|ordinary|saddles COUNT [FIRST_SEED]\n",
              stderr);
        return 2;
    }
    record *records = calloc(count, sizeof *records);
    if (!records)
        abort();
#pragma omp parallel for schedule(dynamic)
    for (size_t k = 0; k < count; k++)
        run_seed(kind, first + k, &records[k]);
    const bool passed = report(kind, first, records, count);
    free(records);
    return !passed;
}
