#include "experiments/bench/bench.h"

#include <math.h>

#include "experiments/bench/bench_gsl.h"
#include "experiments/bench/bench_sweeps.h"
#include "experiments/compare/compare.h"
#include "experiments/peers/peers.h"
#include "io/array.h"

const timing_effort bench_effort = {.samples = 21, .sample_seconds = 8e-3};

bool bench_verify(const benchmark *self, const instance *subject, oq_complex value, double *error,
                  failure *why) {
    *error = relative_error(&subject->known, value);
    return *error <= self->accuracy ||
           FAIL(why, "%s: at w = %g a result is off by %.1e, more than the %.0e asked", self->name,
                subject->w, *error, self->accuracy);
}

static method_call call_of(const benchmark *self, const char *method, const instance *subject) {
    return binding_call(&subject->bound, oq_method_find(method), (oq_split){subject->w},
                        self->options);
}

static bool time_pair(const benchmark *self, const instance *subject, bench_result *out,
                      failure *why) {
    method_call ours = call_of(self, self->ours, subject), rival = {0};
    timed_task tasks[] = {{method_call_run, &ours}, {method_call_run, &rival}};
    bare_gsl *gsl = NULL;
    if (is_peer_name(self->baseline)) {
        gsl = bare_gsl_create(self->baseline, self->subject, subject->w, self->options.rtol);
        if (!gsl)
            return FAIL(why, "%s: cannot set up GSL", self->name);
        tasks[1] = (timed_task){bare_gsl_run, gsl};
        bare_gsl_run(gsl);
        rival.result.value = bare_gsl_value(gsl);
    } else {
        rival = call_of(self, self->baseline, subject);
    }
    const bool ok =
        (ours.result.status == OQ_OK || FAIL(why, "%s: %s", self->name, ours.result.message)) &&
        bench_verify(self, subject, ours.result.value, &out->ours_error, why) &&
        bench_verify(self, subject, rival.result.value, &out->baseline_error, why);
    if (ok) {
        timing taken[2];
        timing_measure(tasks, 2, bench_effort, taken);
        out->w = subject->w;
        out->ours = taken[0];
        out->baseline = taken[1];
    }
    bare_gsl_free(gsl);
    return ok;
}

static bool single_calls(const benchmark *self, instance_cache *truths, bench_result *out,
                         failure *why) {
    for (size_t k = 0; k < COUNT(self->w) && self->w[k] != 0; k++) {
        const instance *subject = instance_get(truths, self->subject, self->w[k], why);
        bench_result result;
        if (!subject || !time_pair(self, subject, &result, why))
            return false;
        if (k == 0 || speedup_of(&result) < speedup_of(out))
            *out = result;
    }
    return true;
}

#define TO(tolerance) .options.rtol = (tolerance), .accuracy = (tolerance)

static const benchmark benchmarks[] = {
    {"linear-vs-qawo",
     20,
     single_calls,
     &example_linear,
     "auto",
     "gsl-qawo",
     TO(1e-12),
     {1e2, 1e4, 1e6}},
    {"nonlinear-vs-qaws", 500, single_calls, &example_4_4, "auto", "gsl-qaws", TO(1e-10), {1e4}},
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
    /* Where `auto` is weakest, against the routine of GSL's that suits each best. */
    {"near-zero-vs-qaws",
     NAN,
     single_calls,
     &example_linear,
     "auto",
     "gsl-qaws",
     TO(1e-12),
     {1e-3}},
    {"smooth-low-vs-qags", NAN, single_calls, &example_smooth, "auto", "gsl-qags", TO(1e-12), {1}},
    {"smooth-high-vs-qawo",
     NAN,
     single_calls,
     &example_smooth,
     "auto",
     "gsl-qawo",
     TO(1e-12),
     {1e4}},
    {"stationary-low-vs-qags",
     NAN,
     single_calls,
     &example_stationary,
     "auto",
     "gsl-qags",
     TO(1e-10),
     {10}},
    {"stationary-mid-vs-qags",
     NAN,
     single_calls,
     &example_stationary,
     "auto",
     "gsl-qags",
     TO(1e-10),
     {300}},
    {"stationary-high-vs-qags",
     NAN,
     single_calls,
     &example_stationary,
     "auto",
     "gsl-qags",
     TO(1e-10),
     {1e4}},
};

const benchmark *benchmark_at(size_t index) {
    return index < COUNT(benchmarks) ? &benchmarks[index] : NULL;
}

bool benchmark_available(const benchmark *self) {
    return !self->baseline || contender_find(self->baseline);
}
