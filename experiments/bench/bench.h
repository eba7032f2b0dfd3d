/* Speed as ratios within one run. Each side's result is checked against the truth first. */
#ifndef EXPERIMENTS_BENCH_H
#define EXPERIMENTS_BENCH_H

#include "experiments/bench/best_bare.h"
#include "experiments/compare/timing.h"
#include "experiments/paper/examples.h"

typedef struct {
    double w; /* of the case shown; NaN for a sweep */
    timing ours, baseline;
    double ours_error, baseline_error; /* relative; NaN where the side is no integral */
    oq_status baseline_status;
    /* The fastest use of GSL, at the w where it does best. NaN and empty if none is tried. */
    char best_baseline[RECIPE_NAME_SIZE];
    double best_w, best_seconds, best_speedup;
    oq_status best_status;
} bench_result;

/* With nothing measured. */
bench_result bench_result_empty(void);

typedef struct benchmark benchmark;

typedef struct {
    instance_cache truths;
    /* Or NULL. It gets what a result is the mean of. */
    void (*show_detail)(const benchmark *entry, const bench_result *result);
} bench_session;

/* False if a result is wrong. */
typedef bool bench_fn(const benchmark *self, bench_session *session, bench_result *out,
                      failure *why);

struct benchmark {
    const char *name;
    double target; /* the speedup aimed at, or NaN */
    bench_fn *run;
    const example *subject;
    const char *ours, *baseline; /* methods, which the build must have; or NULL */
    oq_options options;
    double accuracy;    /* the relative error that both sides must reach */
    double w[3];        /* the worst ratio among these is shown; the list ends early at a 0 */
    double best_target; /* the best_speedup aimed at, or 0 */
};

/* NULL past the end. */
const benchmark *benchmark_at(size_t index);

/* False if this build lacks its baseline. */
bool benchmark_available(const benchmark *self);

static inline double speedup_of(const bench_result *result) {
    return result->baseline.seconds / result->ours.seconds;
}

/* For the files that define a `run`. */
extern const timing_effort bench_effort;
bool bench_verify(const benchmark *self, const instance *subject, oq_complex value, double *error,
                  failure *why);
/* Takes a use of GSL as the best, if it is the fastest so far. Then the caller names it. */
bool bench_offer_best(bench_result *result, timing taken, oq_status status);

#endif
