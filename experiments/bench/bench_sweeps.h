/* The benchmarks of plans. Making the plan is part of what is timed. */
#ifndef EXPERIMENTS_BENCH_SWEEPS_H
#define EXPERIMENTS_BENCH_SWEEPS_H

#include "experiments/bench/bench.h"

bench_fn bench_sweep_against_libm;
bench_fn bench_sweep_on_threads;
/* A plan at 1,000 frequencies, against a call for each, and against the best bare GSL. */
bench_fn bench_sweep_against_calls;
/* The same plan, against what a digital filter of 201 points must at least cost. */
bench_fn bench_sweep_against_filter;

#endif
