/* `auto` on a set of everyday integrals, each at five frequencies, against the quickest plain
 * routine on each. The times are geometric means. */
#ifndef EXPERIMENTS_BENCH_EVERYDAY_H
#define EXPERIMENTS_BENCH_EVERYDAY_H

#include "experiments/bench/bench.h"

bench_fn bench_everyday, bench_held_back;

#endif
