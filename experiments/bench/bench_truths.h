/* The truths against Arb's own integrator, on one thread. Ours start from the text. */
#ifndef EXPERIMENTS_BENCH_TRUTHS_H
#define EXPERIMENTS_BENCH_TRUTHS_H

#include "experiments/bench/bench.h"

/* One truth of 50 digits for each integral and each w; the times are geometric means. */
bench_fn bench_truths;

/* One truth of 50 digits at w[0]. */
bench_fn bench_high_truth;

/* The truths that `check` needs at the benchmark's rtol, for w[2] rows from w[0] to w[1]. */
bench_fn bench_rational_rows;
bench_fn bench_bessel_rows;

#endif
