/* The truths against Arb's own integrator, on one thread. Ours start from the text. */
#ifndef EXPERIMENTS_BENCH_TRUTHS_H
#define EXPERIMENTS_BENCH_TRUTHS_H

#include "experiments/bench/bench.h"

/* One truth of 50 digits for each integral and each w; the times are geometric means. */
bool bench_truths(const benchmark *self, instance_cache *unused, bench_result *out, failure *why);

/* One truth of 50 digits at w[0]. */
bool bench_high_truth(const benchmark *self, instance_cache *unused, bench_result *out,
                      failure *why);

/* The truths that `check` needs at the benchmark's rtol, for w[2] rows from w[0] to w[1]. */
bool bench_rational_rows(const benchmark *self, instance_cache *unused, bench_result *out,
                         failure *why);
bool bench_bessel_rows(const benchmark *self, instance_cache *unused, bench_result *out,
                       failure *why);

#endif
