/* The integrals of the paper. */
#ifndef EXPERIMENTS_EXAMPLES_H
#define EXPERIMENTS_EXAMPLES_H

#include "io/failure.h"
#include "problem/binding.h"
#include "reference/reference.h"

typedef struct {
    const char *name;
    integral_text text;
    /* Compiled copies of the formulas, for the integrals that are timed; else NULL. */
    oq_complex_fn f;
    oq_real_fn g, dg;
    bool has_k;       /* f oscillates by itself, at the frequency k, and w is 0 */
    oq_problem posed; /* for a whole integrand, which then only gives the truth */
} example;

extern const example example_log, example_two_waves, example_chebyshev[5];
extern const example example_linear, example_nonlinear, example_4_3, example_4_4, example_rough;

/* Not in the paper: for the benchmarks. */
extern const example example_smooth, example_stationary, example_tail, example_hankel,
    example_transform, example_cosine_transform;

/* An example at one frequency, ready to integrate and to judge. */
typedef struct instance {
    const example *source;
    double w;
    integral typed;
    binding bound;
    truth known;
    struct instance *next;
} instance;

/* Computes each truth once. Start with {.digits}. */
typedef struct {
    size_t digits;
    instance *first; /* in the order of first use */
} instance_cache;

/* NULL on failure. `source` must outlive the cache. */
const instance *instance_get(instance_cache *cache, const example *source, double w, failure *why);
void instance_cache_clear(instance_cache *cache);

#endif
