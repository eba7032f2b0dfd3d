/* A random integral, parsed and bound. */
#ifndef TESTS_RANDOM_CASE_H
#define TESTS_RANDOM_CASE_H

#include <stdio.h>

#include "problem/binding.h"
#include "tests/support/random_integral.h"

typedef struct {
    const char *name;
    void (*make)(random_integral *out, uint64_t seed);
} random_family;

/* shapes, trees, derivatives, ordinary or saddles; else NULL. */
const random_family *random_family_named(const char *name);

/* It points into itself. */
typedef struct {
    integral typed;
    constant w;
    binding bound;
} random_case;

/* Aborts if the integral does not parse. */
void random_case_open(random_case *self, const random_integral *made);
void random_case_close(random_case *self);

/* As a row of a problem file. */
void random_integral_print(FILE *file, const char *name, uint64_t seed,
                           const random_integral *made);

#endif
