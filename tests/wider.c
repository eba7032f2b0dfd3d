/* wider FAMILY COUNT [FIRST_SEED]: random tails, Bessel kernels or poles, judged by closed forms.
 * Fails if an ok result misses its tolerance, if an estimate is below the error, or if `divergent`
 * is said of the wrong integrals. Two of the routes are metamorphic: a change of variable, and a
 * split at a random point. */
#include <stdlib.h>

#include "experiments/compare/timing.h"
#include "reference/reference.h"
#include "tests/support/wider_case.h"

typedef enum { TYPED, CHANGED, SPLIT, BARE, PLANNED, REFERENCE, ROUTE_COUNT } route;
static const char *const route_names[] = {
    "command",  "command, changed variable", "command, in two parts", "C, no g'", "C, by a plan",
    "reference"};

/* The reference takes a second or so, and gets one seed in this many. */
enum { REFERENCE_STRIDE = 23, DIGITS = 22 };

typedef struct {
    size_t runs, right, faults;
} score;

static oq_result solve_typed(wider_case *drawn, wider_disguise as, double rtol) {
    integral typed;
    bound_terms sum;
    formula_error error;
    oq_result result = {{NAN, NAN}, NAN, 0, OQ_INVALID, .message = "its terms were not found"};
    wider_type(drawn, as, &typed, NULL);
    if (bound_terms_init(&sum, &typed, FOR_ANY_METHOD, &error)) {
        result = bound_terms_solve(&sum, oq_method_auto(), split_of(&drawn->w),
                                   (oq_options){.rtol = rtol});
        bound_terms_clear(&sum);
    }
    integral_clear(&typed);
    return result;
}

static oq_result solve_in_two_parts(wider_case *drawn, double rtol) {
    const oq_result below = solve_typed(drawn, BELOW_A_POINT, rtol),
                    above = solve_typed(drawn, ABOVE_A_POINT, rtol);
    oq_result sum = below.status == OQ_OK || above.status == OQ_DIVERGENT ? above : below;
    sum.value = (oq_complex){below.value.re + above.value.re, below.value.im + above.value.im};
    sum.estimate = below.estimate + above.estimate + 2e-16 * cabs(complex_of(sum.value));
    return sum;
}

static oq_result solve_by_plan(const oq_problem *problem, double rtol, uint64_t seed) {
    oq_plan *plan;
    oq_result result;
    const double max_w = fabs(problem->w) * pow(30, (double)(seed / 7 % 3));
    if (oq_plan_create(problem, &(const oq_options){.rtol = rtol}, max_w, &plan, &result) == OQ_OK)
        oq_plan_evaluate(plan, 1, &problem->w, &result);
    oq_plan_destroy(plan);
    return result;
}

static double distance(const acb_t known, acb_t value) {
    acb_sub(value, value, known, 128);
    return acb_is_finite(value) ? exp2(ball_lower(value)) : NAN;
}

static oq_result solve_exactly(wider_case *drawn, acb_t value) {
    integral typed;
    truth found;
    wider_type(drawn, PLAIN, &typed, NULL);
    reference_compute(&found, &typed, drawn->w.exact, DIGITS, NULL);
    arf_set_mpfr(arb_midref(acb_realref(value)), mpc_realref(found.value));
    arf_set_mpfr(arb_midref(acb_imagref(value)), mpc_imagref(found.value));
    const oq_result result = {.estimate = exp2(found.error),
                              .status = found.diverges           ? OQ_DIVERGENT
                                        : found.digits == DIGITS ? OQ_OK
                                                                 : OQ_ROUNDING,
                              .message = "too few digits"};
    truth_clear(&found);
    integral_clear(&typed);
    return result;
}

static oq_result solve_in_doubles(wider_case *drawn, route way, double rtol, uint64_t seed,
                                  acb_t value) {
    const oq_result result =
        way == PLANNED ? solve_by_plan(&drawn->problem, rtol, seed)
        : way == BARE  ? oq_auto(&drawn->problem, rtol, 0)
        : way == SPLIT ? solve_in_two_parts(drawn, rtol)
                       : solve_typed(drawn, way == TYPED ? PLAIN : STRETCHED_AND_MOVED, rtol);
    acb_set_d_d(value, result.value.re, result.value.im);
    return result;
}

static void run_route(wider_case *drawn, route way, uint64_t seed, const acb_t known,
                      score *total) {
    const double rtol = (const double[]){1e-10, 1e-6, 1e-10, 1e-12, 1e-10, 1e-3}[seed / 3 % 6];
    const double start = seconds_now();
    acb_t value;
    acb_init(value);
    const oq_result result = way == REFERENCE ? solve_exactly(drawn, value)
                                              : solve_in_doubles(drawn, way, rtol, seed, value);
    const double error = distance(known, value), size = exp2(ball_upper(known));
    acb_clear(value);
    const bool exists = drawn->shape->value != NULL, is_ok = result.status == OQ_OK;
    const bool is_right = result.status == (exists ? OQ_OK : OQ_DIVERGENT);
    const bool is_fault = !exists ? is_ok
                                  : result.status == OQ_DIVERGENT || error > result.estimate ||
                                        (is_ok && way != SPLIT && !(error <= rtol * size));
    total->runs++;
    total->right += is_right && !is_fault;
    total->faults += is_fault;
    const double seconds = seconds_now() - start;
    if (!is_fault && (is_right || result.status == OQ_ROUNDING) && seconds < 10)
        return;
#pragma omp critical
    {
        integral typed;
        printf("%s seed %llu (%s, rtol %g, %.0f s): %s, relative error %.1e, estimate %.1e: %s\n  ",
               is_fault ? "FAULT" : "weak", (unsigned long long)seed, route_names[way], rtol,
               seconds, oq_status_name(result.status), error / size, result.estimate / size,
               result.message);
        wider_type(drawn, way == CHANGED ? STRETCHED_AND_MOVED : PLAIN, &typed, stdout);
        integral_clear(&typed);
        fflush(stdout);
    }
}

static void run_seed(const wider_family *family, uint64_t seed, score totals[ROUTE_COUNT]) {
    wider_case drawn;
    acb_t known;
    acb_init(known);
    wider_open(&drawn, family, seed);
    wider_value(&drawn, known);
    const bool fits = !drawn.shape->value || fabs(ball_upper(known)) < 900;
    const bool by_callbacks = !(drawn.shape->needs & TYPED_ONLY) && !drawn.hides;
    const bool takes[ROUTE_COUNT] = {
        true,         seed / family->count % 2 == 0, seed / family->count % 2 == 1, by_callbacks,
        by_callbacks, seed % REFERENCE_STRIDE == 1};
    for (route way = TYPED; way < ROUTE_COUNT; way++)
        if (fits && takes[way])
            run_route(&drawn, way, seed, known, &totals[way]);
    wider_close(&drawn);
    acb_clear(known);
}

int main(int argc, char **argv) {
    const wider_family *family = argc > 2 ? wider_family_named(argv[1]) : NULL;
    const size_t count = family ? strtoul(argv[2], NULL, 10) : 0;
    const uint64_t first = argc > 3 ? strtoull(argv[3], NULL, 10) : 1;
    score(*scores)[ROUTE_COUNT] = count ? calloc(count, sizeof *scores) : NULL;
    if (!scores) {
        fputs("usage: wider tails|bessel|poles COUNT [FIRST_SEED]\n", stderr);
        return 2;
    }
#pragma omp parallel for schedule(dynamic)
    for (size_t k = 0; k < count; k++)
        run_seed(family, first + k, scores[k]);
    bool passed = true;
    for (route way = TYPED; way < ROUTE_COUNT; way++) {
        score total = {0};
        for (size_t k = 0; k < count; k++) {
            total.runs += scores[k][way].runs;
            total.right += scores[k][way].right;
            total.faults += scores[k][way].faults;
        }
        printf("%s: %zu runs, %zu ok or rightly divergent, %zu with a fault\n", route_names[way],
               total.runs, total.right, total.faults);
        /* Refusing everything would be honest too. */
        passed &= total.faults == 0 && (total.runs < 10 || 10 * total.right >= 6 * total.runs);
    }
    free(scores);
    return !passed;
}
