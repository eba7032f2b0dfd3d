#include "experiments/bench/bench_truths.h"

#include <stdio.h>
#include <stdlib.h>

#include "experiments/bench/arb_peer.h"
#include "experiments/compare/known.h"
#include "io/array.h"

enum { MOST_ROWS = 200 };

/* One integral at some frequencies. */
typedef struct {
    size_t count, our_digits;
    double w[MOST_ROWS];
    arb_call peers[MOST_ROWS];
} truth_rows;

/* Clear `out` if this succeeds. */
static bool compute_ours(truth *out, const truth_rows *rows, size_t k) {
    char w_text[32];
    snprintf(w_text, sizeof w_text, "%.17g", rows->w[k]);
    formula_error error;
    formula *w = formula_parse(w_text, &error);
    const integral_text text = {.from = "0",
                                .to = "1",
                                .integrand = arb_integral_text(rows->peers[k].which),
                                .scope = &(const formula_scope){.w = w}};
    integral typed;
    const bool ok = w && integral_parse(&typed, &text, &error);
    if (ok) {
        reference_compute(out, &typed, w, rows->our_digits, NULL);
        integral_clear(&typed);
    }
    formula_free(w);
    return ok;
}

static void run_ours(void *context) {
    const truth_rows *rows = context;
    truth known;
    for (size_t k = 0; k < rows->count; k++)
        if (compute_ours(&known, rows, k))
            truth_clear(&known);
}

static void run_peer(void *context) {
    truth_rows *rows = context;
    for (size_t k = 0; k < rows->count; k++)
        arb_call_run(&rows->peers[k]);
}

/* Between the two sides' values, relative; NaN if ours lacks digits. */
static double disagreement(truth_rows *rows, size_t k) {
    truth known;
    if (!compute_ours(&known, rows, k))
        return NAN;
    arb_call_run(&rows->peers[k]);
    truth other;
    truth_init(&other);
    const bool has_both = known.digits == rows->our_digits &&
                          truth_take_ball(&other, rows->peers[k].value, rows->our_digits);
    const double found = has_both ? truths_apart(&known, &other) : NAN;
    truth_clear(&other);
    truth_clear(&known);
    return found;
}

static void time_on_one_thread(truth_rows *rows, size_t samples, timing taken[2]) {
    static const char name[] = "OMP_NUM_THREADS";
    char before[32];
    const char *given = getenv(name);
    snprintf(before, sizeof before, "%s", given ? given : ""); /* empty is as good as unset */
    setenv(name, "1", true);
    timing_measure((const timed_task[]){{run_ours, rows}, {run_peer, rows}}, 2,
                   (timing_effort){samples, bench_effort.sample_seconds}, taken);
    setenv(name, before, true);
}

/* The two sides must agree to the digits that Arb is asked for. */
static bool time_rows(const benchmark *self, truth_rows *rows, arb_integral which,
                      size_t arb_digits, size_t samples, bench_result *out, failure *why) {
    *out = bench_result_empty();
    bool ok = true;
    for (size_t k = 0; k < rows->count; k++) {
        arb_call_tune(&rows->peers[k], which, rows->w[k], arb_digits);
        const double off = disagreement(rows, k);
        out->baseline_error = fmax(out->baseline_error, off);
        ok = ok && (off <= 2 * pow(10, -(double)arb_digits) ||
                    FAIL(why, "%s: on %s at w = %g, Arb and the truth differ by %.1e", self->name,
                         arb_integral_text(which), rows->w[k], off));
    }
    timing taken[2] = {{0}};
    if (ok)
        time_on_one_thread(rows, samples, taken);
    out->ours = taken[0];
    out->baseline = taken[1];
    for (size_t k = 0; k < rows->count; k++)
        arb_call_clear(&rows->peers[k]);
    return ok;
}

static bool time_one_truth(const benchmark *self, arb_integral which, double w, size_t samples,
                           bench_result *out, failure *why) {
    truth_rows one = {1, REFERENCE_DEFAULT_DIGITS, {w}};
    const bool ok = time_rows(self, &one, which, one.our_digits, samples, out, why);
    out->w = w;
    return ok;
}

static void add_to_mean(timing *mean, timing one, double share) {
    mean->seconds *= pow(one.seconds, share);
    mean->spread += one.spread * share;
}

bool bench_truths(const benchmark *self, bench_session *unused, bench_result *out, failure *why) {
    (void)unused;
    const size_t frequencies = COUNT(self->w), count = ARB_INTEGRAL_COUNT * frequencies;
    *out = bench_result_empty();
    out->ours.seconds = out->baseline.seconds = 1;
    for (size_t k = 0; k < count; k++) {
        bench_result one;
        if (!time_one_truth(self, (arb_integral)(k / frequencies), self->w[k % frequencies], 5,
                            &one, why))
            return false;
        add_to_mean(&out->ours, one.ours, 1 / (double)count);
        add_to_mean(&out->baseline, one.baseline, 1 / (double)count);
        out->baseline_error = fmax(out->baseline_error, one.baseline_error);
    }
    return true;
}

bool bench_high_truth(const benchmark *self, bench_session *unused, bench_result *out,
                      failure *why) {
    (void)unused;
    return time_one_truth(self, ARB_RATIONAL, self->w[0], 1, out, why);
}

/* Arb gets two digits more than the tolerance, and we as many as `check` asks for. */
static bool time_check(const benchmark *self, arb_integral which, bench_result *out, failure *why) {
    const double rtol = self->options.rtol;
    truth_rows rows = {(size_t)fmin(self->w[2], MOST_ROWS), need_for_tolerance(rtol).digits};
    for (size_t k = 0; k < rows.count; k++)
        rows.w[k] = round(self->w[0] + (self->w[1] - self->w[0]) * (double)k / (self->w[2] - 1));
    return time_rows(self, &rows, which, (size_t)lround(2 - log10(rtol)), 5, out, why);
}

bool bench_rational_rows(const benchmark *self, bench_session *unused, bench_result *out,
                         failure *why) {
    (void)unused;
    return time_check(self, ARB_RATIONAL, out, why);
}

bool bench_bessel_rows(const benchmark *self, bench_session *unused, bench_result *out,
                       failure *why) {
    (void)unused;
    return time_check(self, ARB_BESSEL, out, why);
}
