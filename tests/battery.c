/* battery COUNT [FIRST_SEED]: runs `auto` on random integrals and judges it by reference/.
 * Fails if an ok result misses its tolerance, or any estimate is below the true error. */
#include <stdio.h>
#include <stdlib.h>

#include "experiments/binding.h"
#include "io/array.h"
#include "reference/reference.h"
#include "tests/support/random_integral.h"

static const double tolerances[] = {1e-4, 1e-6, 1e-8, 1e-10, 1e-12, 1e-13};

/* As the command calls it; as a C program with no g' and no marks; through a plan. */
typedef enum { TYPED, BARE, PLANNED, ROUTE_COUNT } route;
static const char *const route_names[] = {"command", "C, no g'", "plan"};

enum { TOLERANCES = COUNT(tolerances), TRUTH_DIGITS = 20 };

typedef struct {
    bool judged;
    double size;
    oq_result results[ROUTE_COUNT][TOLERANCES];
    double errors[ROUTE_COUNT][TOLERANCES];
} record;

static oq_result run_route(route way, const binding *bound, bool keep_marks, double w, double rtol,
                           uint64_t seed) {
    oq_problem problem = binding_problem(bound, oq_method_find("auto"), w);
    if (way == BARE) {
        problem.dg = NULL;
        problem.factor_count -= keep_marks ? 0 : bound->landmark_count;
    }
    if (way != PLANNED)
        return oq_auto(&problem, rtol, 0);
    const oq_options options = {.rtol = rtol, .simd = (oq_simd)(seed % 3)};
    const double max_w = fmin(1e12, (fabs(w) + 1) * pow(30, (double)(seed % 4)));
    oq_plan *plan;
    oq_result result;
    if (oq_plan_create(&problem, &options, max_w, &plan, &result) == OQ_OK)
        oq_plan_evaluate(plan, 1, &w, &result);
    oq_plan_destroy(plan);
    return result;
}

static void run_seed(uint64_t seed, record *out) {
    random_integral made;
    random_integral_make(&made, seed);
    const integral_text text = {made.f, made.g, made.from, made.to, made.log, made.power};
    integral typed;
    constant w;
    formula_error error;
    if (!integral_parse(&typed, &text, &error) || !constant_parse(&w, "w", made.w, &error)) {
        fprintf(stderr, "seed %llu: %s\n", (unsigned long long)seed, error.message);
        abort();
    }
    truth known;
    binding bound;
    reference_compute(&known, &typed, w.exact, TRUTH_DIGITS);
    binding_init(&bound, &typed);
    out->size = truth_size(&known);
    out->judged = known.digits == TRUTH_DIGITS;
    for (route way = TYPED; out->judged && way < ROUTE_COUNT; way++) {
        for (size_t t = 0; t < TOLERANCES; t++) {
            out->results[way][t] =
                run_route(way, &bound, made.needs_landmarks, w.value, tolerances[t], seed);
            out->errors[way][t] = truth_distance(&known, complex_of(out->results[way][t].value));
        }
    }
    truth_clear(&known);
    formula_free(w.exact);
    integral_clear(&typed);
}

/* Prints the first fault of an integral, as a row of a problem file. */
static bool is_sound(uint64_t seed, const record *done) {
    for (route way = TYPED; way < ROUTE_COUNT; way++) {
        for (size_t t = 0; t < TOLERANCES; t++) {
            const oq_result *result = &done->results[way][t];
            const double error = done->errors[way][t];
            if (error <= result->estimate &&
                (result->status != OQ_OK || error <= tolerances[t] * done->size))
                continue;
            random_integral made;
            random_integral_make(&made, seed);
            printf("FAULT (%s, rtol %g): %s, relative error %.1e, estimate %.1e\n"
                   "  seed %llu,%s,%s,%s,%s,%s,%s,%s\n",
                   route_names[way], tolerances[t], oq_status_name(result->status),
                   error / done->size, result->estimate / done->size, (unsigned long long)seed,
                   made.f, made.g, made.w, made.from, made.to, made.log, made.power);
            return false;
        }
    }
    return true;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double quantile(double *values, size_t count, double share) {
    qsort(values, count, sizeof *values, ascending);
    return count ? values[(size_t)(share * (double)(count - 1))] : NAN;
}

/* Returns the share that is ok. `scratch` has two entries a record. */
static double summarise(const record *records, size_t count, route way, size_t t, double *scratch) {
    double *overshoot = scratch, *evaluations = scratch + count;
    size_t judged = 0, ok = 0, rounding = 0;
    for (const record *done = records; done < records + count; done++) {
        if (!done->judged)
            continue;
        const oq_result *result = &done->results[way][t];
        /* No double can be expected to do better than half an ulp. */
        if (result->status == OQ_OK)
            overshoot[ok++] = result->estimate / fmax(done->errors[way][t], 0x1p-53 * done->size);
        rounding += result->status == OQ_ROUNDING;
        evaluations[judged++] = (double)result->evaluations;
    }
    const double percent = 100 / (double)judged;
    printf("| %s | %g | %.1f%% | %.1f%% | %.1f%% | %.2g | %.0f | %.2g | %.0f | %.0f |\n",
           route_names[way], tolerances[t], (double)ok * percent, (double)rounding * percent,
           (double)(judged - ok - rounding) * percent, quantile(overshoot, ok, 0),
           quantile(overshoot, ok, 0.5), quantile(overshoot, ok, 0.9),
           quantile(evaluations, judged, 0.5), quantile(evaluations, judged, 0.99));
    return (double)ok / (double)judged;
}

int main(int argc, char **argv) {
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    const uint64_t first = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    if (count == 0) {
        fputs("usage: battery COUNT [FIRST_SEED]\n", stderr);
        return 2;
    }
    record *records = calloc(count, sizeof *records);
    double *scratch = calloc(2 * count, sizeof *scratch);
    if (!records || !scratch)
        abort();
#pragma omp parallel for schedule(dynamic)
    for (size_t k = 0; k < count; k++)
        run_seed(first + k, &records[k]);

    size_t judged = 0, faults = 0;
    for (size_t k = 0; k < count; k++) {
        judged += records[k].judged;
        faults += records[k].judged && !is_sound(first + k, &records[k]);
    }
    puts("| route | rtol | ok | rounding | other | estimate/error: least | median | 90% | "
         "evaluations: median | 99% |\n"
         "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    bool useful = 10 * judged >= 9 * count; /* refusing everything would be honest, too */
    for (route way = TYPED; way < ROUTE_COUNT; way++)
        for (size_t t = 0; t < TOLERANCES; t++)
            useful &= summarise(records, count, way, t, scratch) >= 0.7 || t > 0;
    printf("%zu integrals, %zu with a truth, %zu with a fault\n", count, judged, faults);
    free(records);
    free(scratch);
    return faults > 0 || !useful;
}
