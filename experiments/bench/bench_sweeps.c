#include "experiments/bench/bench_sweeps.h"

#include <math.h>
#include <stdlib.h>

#include "io/array.h"

enum { FREQUENCIES = 100000, RADII = 1000, CHECKED = 5, FILTER_POINTS = 201 };

/* A virtual machine can take a tenth of a second to give a woken thread a core of its own. */
static const timing_effort threaded_effort = {
    .samples = 15, .sample_seconds = 20e-3, .settle_seconds = 0.25};

typedef struct {
    size_t count;
    double w[FREQUENCIES];
    oq_result results[2][FREQUENCIES]; /* ours and the baseline's, which share no cache lines */
    oq_result gsl_results[RADII];
    double sink[FREQUENCIES];
} sweep_arrays;

typedef struct {
    oq_problem problem;
    oq_options options;
    sweep_arrays *arrays;
    oq_result *results;
    oq_status status;
} sweep_call;

static void run_sweep(void *context) {
    sweep_call *call = context;
    oq_plan *plan;
    oq_result planned;
    const double *w = call->arrays->w;
    call->status =
        oq_plan_create(&call->problem, &call->options, w[call->arrays->count - 1], &plan, &planned);
    if (call->status == OQ_OK)
        call->status = oq_plan_evaluate(plan, call->arrays->count, w, call->results);
    oq_plan_destroy(plan);
}

static void run_calls(void *context) {
    sweep_call *call = context;
    for (size_t k = 0; k < call->arrays->count; k++) {
        call->problem.w = call->arrays->w[k];
        oq_integrate(&call->problem, &call->options, &call->results[k]);
    }
}

/* The least that any method must do for a frequency, done the plain way. */
static void run_libm(void *context) {
    sweep_arrays *arrays = context;
    for (size_t k = 0; k < FREQUENCIES; k++) {
        const double w = arrays->w[k]; /* the compiler makes one call of the first two */
        arrays->sink[k] = sin(w) + cos(w) + log(w);
    }
}

/* The least that a digital filter must do by lagged convolution: f once on its own grid in log x, a
 * dot product for each w of that spacing, and a cubic between those, which leaves some 6 digits. No
 * weights would be quicker than others, so these are no filter's, and the sums are no integral. */
static void run_filter(void *context) {
    enum { MOST_LAGS = 256 };
    const sweep_call *call = context;
    const double *w = call->arrays->w, spacing = 0.074;
    const size_t lags = 4 + (size_t)(log(w[call->arrays->count - 1] / w[0]) / spacing);
    double x[FILTER_POINTS + MOST_LAGS] = {5 / w[0]}, f[COUNT(x)] = {0}, lagged[MOST_LAGS] = {0};
    oq_complex sampled[COUNT(x)];
    for (size_t j = 1; j < FILTER_POINTS + lags; j++)
        x[j] = exp(-spacing) * x[j - 1];
    call->problem.f(FILTER_POINTS + lags, x, sampled, call->problem.data);
    for (size_t j = 0; j < FILTER_POINTS + lags; j++)
        f[j] = sampled[j].re;
    for (size_t j = 0; j < FILTER_POINTS; j++)
        for (size_t lag = 0; lag < lags; lag++)
            lagged[lag] += x[j] * f[j + lag];
    for (size_t k = 0; k < call->arrays->count; k++) {
        const double place = log(w[k] / w[0]) / spacing, t = place - floor(place);
        const double *y = lagged + (size_t)place;
        call->arrays->sink[k] = (y[0] + t * (y[1] + t * (y[2] + t * y[3]))) / w[k];
    }
}

/* Every status must be ok, and values across the range must match their truths. */
static bool verify_sweep(const benchmark *self, bench_session *session, sweep_call *call,
                         double *worst, failure *why) {
    *worst = 0;
    for (size_t j = 0; j < CHECKED; j++) {
        const size_t k = j * (call->arrays->count - 1) / (CHECKED - 1);
        const instance *subject =
            instance_get(&session->truths, self->subject, call->arrays->w[k], why);
        if (!subject)
            return false;
        if (j == 0) {
            call->problem = subject->bound.problem;
            run_sweep(call);
        }
        double error;
        if (call->status != OQ_OK)
            return FAIL(why, "%s: a status is %s", self->name, oq_status_name(call->status));
        if (!bench_verify(self, subject, call->results[k].value, &error, why))
            return false;
        *worst = fmax(*worst, error);
    }
    return true;
}

static oq_status first_failure(const oq_result *results, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (results[k].status != OQ_OK)
            return results[k].status;
    return OQ_OK;
}

typedef enum { LIBM_LOOP, ONE_THREAD, SINGLE_CALLS, FILTER } sweep_baseline;

static bool bench_sweep(const benchmark *self, bench_session *session, sweep_baseline against,
                        bench_result *out, failure *why) {
    sweep_arrays *arrays = malloc(sizeof *arrays);
    if (!arrays)
        return out_of_memory(why);
    const size_t count = arrays->count =
        against == SINGLE_CALLS || against == FILTER ? RADII : FREQUENCIES;
    for (size_t k = 0; k < count; k++)
        arrays->w[k] = self->w[0] * pow(self->w[1] / self->w[0], (double)k / (double)(count - 1));
    sweep_call ours = {.options = self->options, .arrays = arrays, .results = arrays->results[0]},
               serial = ours;
    serial.results = arrays->results[1];
    ours.options.threads = against == ONE_THREAD ? 2 : 1;
    serial.options.threads = 1;
    *out = bench_result_empty();
    const bool ok =
        verify_sweep(self, session, &ours, &out->ours_error, why) &&
        (against != ONE_THREAD || verify_sweep(self, session, &serial, &out->baseline_error, why));
    if (ok) {
        serial.problem = ours.problem;
        const timed_task baselines[] = {
            {run_libm, arrays}, {run_sweep, &serial}, {run_calls, &serial}, {run_filter, &serial}};
        /* One recipe serves the whole sweep, and must match the plan at every frequency. */
        bare_call bare = {bare_integral_of(self->subject),
                          self->accuracy,
                          count,
                          arrays->w,
                          ours.results,
                          arrays->gsl_results};
        const bool has_bare = against == SINGLE_CALLS && bare.form && bare_call_fastest(&bare);
        const timed_task tasks[] = {{run_sweep, &ours}, baselines[against], {bare_call_run, &bare}};
        timing taken[COUNT(tasks)];
        timing_measure(tasks, has_bare ? 3 : 2,
                       against == ONE_THREAD ? threaded_effort : bench_effort, taken);
        out->ours = taken[0];
        out->baseline = taken[1];
        if (has_bare && bench_offer_best(out, taken[2], first_failure(bare.results, count)))
            bare_call_name(&bare, out->best_baseline);
    }
    free(arrays);
    return ok;
}

bool bench_sweep_against_libm(const benchmark *self, bench_session *session, bench_result *out,
                              failure *why) {
    return bench_sweep(self, session, LIBM_LOOP, out, why);
}

bool bench_sweep_on_threads(const benchmark *self, bench_session *session, bench_result *out,
                            failure *why) {
    return bench_sweep(self, session, ONE_THREAD, out, why);
}

bool bench_sweep_against_calls(const benchmark *self, bench_session *session, bench_result *out,
                               failure *why) {
    return bench_sweep(self, session, SINGLE_CALLS, out, why);
}

bool bench_sweep_against_filter(const benchmark *self, bench_session *session, bench_result *out,
                                failure *why) {
    return bench_sweep(self, session, FILTER, out, why);
}
