/* The benchmarks of plans. Making the plan is part of what is timed. */
#ifndef EXPERIMENTS_BENCH_SWEEPS_H
#define EXPERIMENTS_BENCH_SWEEPS_H

#include "experiments/bench/bench.h"

bool bench_sweep_against_libm(const benchmark *self, instance_cache *truths, bench_result *out,
                              failure *why);
bool bench_sweep_on_threads(const benchmark *self, instance_cache *truths, bench_result *out,
                            failure *why);
/* A plan at 1,000 frequencies, against a call for each, and against the best bare GSL. */
bool bench_sweep_against_calls(const benchmark *self, instance_cache *truths, bench_result *out,
                               failure *why);
/* The same plan, against what a digital filter of 201 points must at least cost. */
bool bench_sweep_against_filter(const benchmark *self, instance_cache *truths, bench_result *out,
                                failure *why);

#endif
