#include "experiments/bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "experiments/bench/bench_everyday.h"
#include "experiments/bench/bench_sweeps.h"
#include "experiments/bench/bench_truths.h"
#include "experiments/compare/compare.h"
#include "experiments/compare/contenders.h"
#include "experiments/peers/boost_rules.h"
#include "io/array.h"

const timing_effort bench_effort = {.samples = 21, .sample_seconds = 8e-3};

bool bench_verify(const benchmark *self, const instance *subject, oq_complex value, double *error,
                  failure *why) {
    *error = relative_error(&subject->known, value);
    return *error <= self->accuracy ||
           FAIL(why, "%s: at w = %g a result is off by %.1e, more than the %.0e asked", self->name,
                subject->w, *error, self->accuracy);
}

static void call_of(sum_call *call, const benchmark *self, const char *method,
                    const instance *subject) {
    const bound_terms sum = view_of(&subject->bound);
    sum_call_make(call, &sum, oq_method_find(method), (oq_split){subject->w}, self->options);
}

bench_result bench_result_empty(void) {
    return (bench_result){.w = NAN,
                          .ours_error = NAN,
                          .baseline_error = NAN,
                          .best_w = NAN,
                          .best_seconds = NAN,
                          .best_speedup = NAN};
}

bool bench_offer_best(bench_result *result, timing taken, oq_status status) {
    if (taken.seconds >= result->best_seconds)
        return false;
    result->best_w = result->w;
    result->best_seconds = taken.seconds;
    result->best_speedup = taken.seconds / result->ours.seconds;
    result->best_status = status;
    return true;
}

/* One routine of GSL through the peers' driver: as a method, it would also check the problem. */
typedef struct {
    gsl_recipe recipe;
    oq_problem problem;
    oq_options options;
    oq_result result;
} gsl_call;

static void run_gsl(void *context) {
    gsl_call *call = context;
    call->result = (oq_result){.value = {NAN, NAN}, .message = "ok", .where = NAN};
    call->result.status = gsl_run(call->recipe, &call->problem, &call->options, &call->result);
}

static gsl_call gsl_call_of(const benchmark *self, const instance *subject) {
    static const char *const names[] = {[BY_QAG] = "gsl-qag",
                                        [BY_QAGS] = "gsl-qags",
                                        [BY_QAWS] = "gsl-qaws",
                                        [BY_QAWO] = "gsl-qawo",
                                        [BY_SPLIT] = "gsl-qawf"};
    gsl_call call = {{BY_QAG, 0, 4},
                     subject->bound.problem,
                     {.rtol = self->options.rtol, .max_evaluations = GSL_AMPLE_BUDGET}};
    while (call.recipe.routine < BY_SPLIT &&
           strcmp(self->baseline, names[call.recipe.routine]) != 0)
        call.recipe.routine++;
    call.problem.w = subject->w;
    run_gsl(&call);
    return call;
}

static bool time_sides(const benchmark *self, const instance *subject, bench_result *out,
                       failure *why) {
    const bool against_gsl = is_gsl_name(self->baseline);
    sum_call ours, rival;
    call_of(&ours, self, self->ours, subject);
    gsl_call named;
    timed_task tasks[3] = {{sum_call_run, &ours}, {sum_call_run, &rival}};
    if (against_gsl) {
        named = gsl_call_of(self, subject);
        tasks[1] = (timed_task){run_gsl, &named};
    } else {
        call_of(&rival, self, self->baseline, subject);
    }
    const oq_result *theirs = against_gsl ? &named.result : &rival.result;
    *out = bench_result_empty();
    if (ours.result.status != OQ_OK)
        return FAIL(why, "%s: %s", self->name, ours.result.message);
    if (!bench_verify(self, subject, ours.result.value, &out->ours_error, why) ||
        !bench_verify(self, subject, theirs->value, &out->baseline_error, why))
        return false;
    const double complex truth_value = mpc_get_dc(subject->known.value, MPC_RNDNN);
    const oq_result known = {.value = {creal(truth_value), cimag(truth_value)}};
    oq_result bare_result;
    bare_call bare = {
        bare_integral_of(self->subject), self->accuracy, 1, &subject->w, &known, &bare_result};
    const bool has_bare = against_gsl && bare.form && bare_call_fastest(&bare);
    tasks[2] = (timed_task){bare_call_run, &bare};
    timing taken[COUNT(tasks)];
    timing_measure(tasks, has_bare ? 3 : 2, bench_effort, taken);
    out->w = subject->w;
    out->ours = taken[0];
    out->baseline = taken[1];
    out->baseline_status = theirs->status;
    if (against_gsl && bench_offer_best(out, taken[1], theirs->status))
        snprintf(out->best_baseline, sizeof out->best_baseline, "%s", self->baseline);
    if (has_bare && bench_offer_best(out, taken[2], bare_result.status))
        bare_call_name(&bare, out->best_baseline);
    return true;
}

static void take_best(bench_result *to, const bench_result *from) {
    memcpy(to->best_baseline, from->best_baseline, sizeof to->best_baseline);
    to->best_w = from->best_w;
    to->best_seconds = from->best_seconds;
    to->best_speedup = from->best_speedup;
    to->best_status = from->best_status;
}

#ifdef OSCQUAD_HAVE_BOOST
/* It is example_tail. */
static double hyperbola(double x, void *data) {
    (void)data;
    return 1 / (1 + x);
}

typedef struct {
    boost_call call;
    oq_complex value;
} ooura_call;

static void run_ooura(void *context) {
    ooura_call *self = context;
    double error;
    self->call.rule = BOOST_OOURA_COSINE;
    self->value.re = boost_real(&self->call, hyperbola, NULL, &error);
    self->call.rule = BOOST_OOURA_SINE;
    self->value.im = boost_real(&self->call, hyperbola, NULL, &error);
}

/* Boost's default tolerance of 2^-26 gives the 12 digits. */
static bool time_against_ooura(const benchmark *self, const instance *subject, bench_result *out,
                               failure *why) {
    sum_call ours;
    call_of(&ours, self, self->ours, subject);
    ooura_call rival = {{.w = subject->w, .tolerance = 0x1p-26}};
    run_ooura(&rival);
    rival.call.resumes = true;
    *out = bench_result_empty();
    timing taken[2];
    timing_measure((const timed_task[]){{sum_call_run, &ours}, {run_ooura, &rival}}, 2,
                   bench_effort, taken);
    out->w = subject->w;
    out->ours = taken[0];
    out->baseline = taken[1];
    return bench_verify(self, subject, ours.result.value, &out->ours_error, why) &&
           bench_verify(self, subject, rival.value, &out->baseline_error, why);
}
#endif

static bool single_calls(const benchmark *self, bench_session *session, bench_result *out,
                         failure *why) {
    bool (*measure)(const benchmark *, const instance *, bench_result *, failure *) = time_sides;
#ifdef OSCQUAD_HAVE_BOOST
    measure = strcmp(self->baseline, "boost-de") == 0 ? time_against_ooura : measure;
#endif
    bench_result least_best = bench_result_empty();
    for (size_t k = 0; k < COUNT(self->w) && self->w[k] != 0; k++) {
        const instance *subject = instance_get(&session->truths, self->subject, self->w[k], why);
        bench_result result;
        if (!subject || !measure(self, subject, &result, why))
            return false;
        if (k == 0 || speedup_of(&result) < speedup_of(out))
            *out = result;
        if (k == 0 || result.best_speedup < least_best.best_speedup)
            least_best = result;
    }
    take_best(out, &least_best);
    return true;
}

#define TO(tolerance) .options.rtol = (tolerance), .accuracy = (tolerance)

#define AUTO_ON(example, baseline) single_calls, &(example), "auto", (baseline)

static const benchmark benchmarks[] = {
    {"linear-vs-qawo", 20, AUTO_ON(example_linear, "gsl-qawo"), TO(1e-12), {1e2, 1e4, 1e6}, 4},
    {"nonlinear-vs-qaws", 500, AUTO_ON(example_4_4, "gsl-qaws"), TO(1e-10), {1e4}, 6},
    {"levin-fast-vs-tsvd",
     15,
     single_calls,
     &example_4_4,
     "levin-fast",
     "levin",
     {.n = 24},
     2e-14,
     {1e3}},
    {"sweep-vs-libm", 1, bench_sweep_against_libm, &example_linear, TO(1e-12), {1e2, 1e6}},
    {"sweep-threads", 1.7, bench_sweep_on_threads, &example_4_4, TO(1e-10), {1e2, 1e6}},
    /* Where `auto` is weakest, against the routine that a user would first reach for. */
    {"near-zero-vs-qaws", NAN, AUTO_ON(example_linear, "gsl-qaws"), TO(1e-12), {1e-3}},
    {"smooth-low-vs-qags", NAN, AUTO_ON(example_smooth, "gsl-qags"), TO(1e-12), {1}, 1},
    {"smooth-high-vs-qawo", NAN, AUTO_ON(example_smooth, "gsl-qawo"), TO(1e-12), {1e4}, 1},
    {"stationary-low-vs-qags", NAN, AUTO_ON(example_stationary, "gsl-qags"), TO(1e-10), {10}},
    {"stationary-mid-vs-qags", NAN, AUTO_ON(example_stationary, "gsl-qags"), TO(1e-10), {300}},
    {"stationary-high-vs-qags", NAN, AUTO_ON(example_stationary, "gsl-qags"), TO(1e-10), {1e4}, 3},
    {"tail-vs-qawf", NAN, AUTO_ON(example_tail, "gsl-qawf"), TO(1e-12), {1, 100}},
    {"tail-vs-ooura", NAN, AUTO_ON(example_tail, "boost-de"), TO(1e-12), {1, 100}},
    {"hankel-vs-qag", NAN, AUTO_ON(example_hankel, "gsl-qag"), TO(1e-12), {1e4}, 7},
    {"hankel-sweep", NAN, bench_sweep_against_calls, &example_transform, TO(1e-10), {0.1, 1e3}},
    {"tail-sweep", NAN, bench_sweep_against_calls, &example_tail, TO(1e-10), {0.1, 1e3}},
    {"hankel-sweep-vs-filter",
     NAN,
     bench_sweep_against_filter,
     &example_transform,
     TO(1e-10),
     {0.01, 100}},
    {"fourier-sweep-vs-filter",
     NAN,
     bench_sweep_against_filter,
     &example_cosine_transform,
     TO(1e-10),
     {0.01, 100}},
    {"truth-vs-arb", 0.5, bench_truths, .w = {10, 55, 300}},
    {"truth-high-vs-arb", 5, bench_high_truth, .w = {1e6}},
    {"check-vs-arb", 0.1, bench_rational_rows, TO(1e-8), {1, 300, 200}},
    {"check-bessel-vs-arb", 0.1, bench_bessel_rows, TO(1e-8), {1, 300, 40}},
    {"everyday", 1, bench_everyday, .baseline = "gsl-qag", TO(1e-10)},
    {"held-back", 1, bench_held_back, .baseline = "gsl-qag", TO(1e-10)},
};

const benchmark *benchmark_at(size_t index) {
    return index < COUNT(benchmarks) ? &benchmarks[index] : NULL;
}

bool benchmark_available(const benchmark *self) {
    return !self->baseline || contender_find(self->baseline);
}
