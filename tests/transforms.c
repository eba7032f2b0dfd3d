/* transforms COUNT [FIRST_SEED]: random transforms by a plan, judged by closed forms at frequencies
 * over eight decades. Fails if an ok result misses its tolerance, or if an estimate is below the
 * error: that of the result, or that of the plan's table even where the driver took over. */
#include <float.h>
#include <stdlib.h>

#include "auto/plan/plan.h"
#include "tests/support/wider_case.h"

enum { FREQUENCIES = 24 };

typedef enum { CALLBACKS, TYPED, ROUTE_COUNT } route;
static const char *const route_names[] = {"C", "typed"};

typedef struct {
    size_t plans, outputs, ok, from_table, faults;
    double worst; /* error over estimate, in a table */
} score;

typedef struct {
    uint64_t seed;
    wider_case drawn;
    double w[FREQUENCIES], peak;
    double complex known[FREQUENCIES];
    oq_options options;
} trial;

/* Half of them lie within a decade of the highest. */
static void draw_frequencies(trial *self, rng *r) {
    const double max_w = fabs(self->drawn.w.value);
    acb_t known;
    acb_init(known);
    for (size_t k = 0; k < FREQUENCIES; k++) {
        const bool is_negative = !(self->drawn.shape->needs & POSITIVE_W) && pick(r, 3) == 0;
        self->w[k] = (is_negative ? -max_w : max_w) * (k ? magnitude(r, k % 2 ? -1 : -8, 0) : 1);
        wider_set_w(&self->drawn, self->w[k]);
        wider_value(&self->drawn, known);
        self->known[k] = CMPLX(arf_get_d(arb_midref(acb_realref(known)), ARF_RND_NEAR),
                               arf_get_d(arb_midref(acb_imagref(known)), ARF_RND_NEAR));
        self->peak = fmax(self->peak, cabs(self->known[k]));
    }
    acb_clear(known);
    wider_set_w(&self->drawn, max_w);
}

static void draw_tolerance(trial *self, rng *r) {
    const double tolerance = (const double[]){1e-3, 1e-6, 1e-8, 1e-10, 1e-10, 1e-12}[pick(r, 6)];
    const size_t kind = pick(r, 3);
    self->options = (oq_options){.rtol = kind == 0 ? tolerance : 0,
                                 .atol = kind == 1 ? tolerance * self->peak : 0,
                                 .peak_rtol = kind == 2 ? tolerance : 0,
                                 .threads = 1};
}

static void report(trial *self, route way, size_t k, const char *source, oq_result result) {
#pragma omp critical
    {
        integral typed;
        printf(
            "FAULT seed %llu (%s, %s) at w = %.17g: %s, size %.1e, error %.1e, estimate %.1e\n  ",
            (unsigned long long)self->seed, route_names[way], source, self->w[k],
            oq_status_name(result.status), cabs(self->known[k]),
            cabs(complex_of(result.value) - self->known[k]), result.estimate);
        wider_type(&self->drawn, PLAIN, &typed, stdout);
        integral_clear(&typed);
    }
}

static void judge_plan(trial *self, route way, const oq_problem *problem, score *total) {
    oq_plan *plan;
    oq_result results[FREQUENCIES], tabulated[FREQUENCIES] = {0};
    if (oq_plan_create(problem, &self->options, self->drawn.w.value, &plan, results) != OQ_OK)
        return;
    oq_plan_evaluate(plan, FREQUENCIES, self->w, results);
    oq_transform_evaluate(&plan->surrogate.transform, FREQUENCIES, self->w, tabulated);
    oq_plan_destroy(plan);
    total->plans++;
    const oq_options *asked = &self->options;
    for (size_t k = 0; k < FREQUENCIES; k++) {
        const double error = cabs(complex_of(results[k].value) - self->known[k]);
        const double allowed =
            asked->atol + asked->peak_rtol * self->peak + asked->rtol * cabs(self->known[k]);
        const double ratio =
            cabs(complex_of(tabulated[k].value) - self->known[k]) / tabulated[k].estimate;
        const bool is_wrong = error > results[k].estimate + DBL_MIN ||
                              results[k].status == OQ_DIVERGENT ||
                              (results[k].status == OQ_OK && !(error <= allowed + DBL_MIN));
        if (is_wrong || ratio > 1)
            report(self, way, k, is_wrong ? "the result" : "the table",
                   is_wrong ? results[k] : tabulated[k]);
        total->outputs++;
        total->ok += results[k].status == OQ_OK;
        total->from_table += results[k].estimate == tabulated[k].estimate;
        total->faults += is_wrong || ratio > 1;
        total->worst = fmax(total->worst, ratio);
    }
}

/* As the command plans it, if it is one term at the frequency w. */
static void judge_typed(trial *self, score *total) {
    integral typed;
    bound_terms sum;
    formula_error error;
    wider_type(&self->drawn, PLAIN, &typed, NULL);
    if (bound_terms_init(&sum, &typed, FOR_ANY_METHOD, &error)) {
        const term *only = sum.terms.items;
        const oq_problem problem = term_problem(&sum, 0, oq_method_auto(), (oq_split){0});
        if (sum.count == 1 && sum.terms.for_every_w && only->multiple.value == 1 &&
            only->offset.value == 0)
            judge_plan(self, TYPED, &problem, total);
        bound_terms_clear(&sum);
    }
    integral_clear(&typed);
}

static void run_seed(uint64_t seed, score totals[ROUTE_COUNT]) {
    trial self = {seed};
    rng r = {seed};
    wider_open(&self.drawn, wider_family_named("transforms"), seed);
    draw_frequencies(&self, &r);
    draw_tolerance(&self, &r);
    if (self.peak > 1e-300 && self.peak < 1e300) {
        judge_plan(&self, CALLBACKS, &self.drawn.problem, &totals[CALLBACKS]);
        judge_typed(&self, &totals[TYPED]);
    }
    wider_close(&self.drawn);
}

int main(int argc, char **argv) {
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    const uint64_t first = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    score(*scores)[ROUTE_COUNT] = count ? calloc(count, sizeof *scores) : NULL;
    if (!scores) {
        fputs("usage: transforms COUNT [FIRST_SEED]\n", stderr);
        return 2;
    }
#pragma omp parallel for schedule(dynamic)
    for (size_t k = 0; k < count; k++)
        run_seed(first + k, scores[k]);
    bool passed = true;
    for (route way = CALLBACKS; way < ROUTE_COUNT; way++) {
        score total = {0};
        for (size_t k = 0; k < count; k++) {
            const score *one = &scores[k][way];
            total = (score){total.plans + one->plans,   total.outputs + one->outputs,
                            total.ok + one->ok,         total.from_table + one->from_table,
                            total.faults + one->faults, fmax(total.worst, one->worst)};
        }
        printf("%s: %zu plans, %zu outputs, %zu ok, %zu from a table, %zu with a fault; a table's "
               "error is at most %.2f of its estimate\n",
               route_names[way], total.plans, total.outputs, total.ok, total.from_table,
               total.faults, total.worst);
        /* Sending everything to the driver would be honest too. */
        passed &= total.faults == 0 && (count < 50 || 2 * total.from_table > total.outputs);
    }
    free(scores);
    return !passed;
}
