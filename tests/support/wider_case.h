/* One of wider_shapes.h with random parameters: typed whole, or as a C program would pose it. */
#ifndef TESTS_WIDER_CASE_H
#define TESTS_WIDER_CASE_H

#include <stdio.h>

#include "problem/bound_terms.h"
#include "tests/support/random.h"
#include "tests/support/wider_shapes.h"

enum { WIDER_DEFINITIONS = 10, WIDER_TEXT = 400 };

/* The last two add up to the first. */
typedef enum { PLAIN, STRETCHED_AND_MOVED, BELOW_A_POINT, ABOVE_A_POINT } wider_disguise;

/* It points into itself. */
typedef struct {
    const wider_shape *shape;
    char texts[WIDER_DEFINITIONS][WIDER_TEXT], w_text[64];
    const char *definitions[WIDER_DEFINITIONS];
    formula_scope scope;
    constant w;
    char stretch[32], shift[64], point[64];
    bool hides; /* a peak that no sampling in doubles could be sure to see */

    formula *f, *g;
    oq_factor factors[SHAPE_FACTORS];
    oq_problem problem; /* with plain callbacks and no g' */
} wider_case;

/* These abort if a text does not parse. */
void wider_open(wider_case *self, const wider_family *family, uint64_t seed);
void wider_close(wider_case *self);
void wider_type(wider_case *self, wider_disguise as, integral *out, FILE *echo);

typedef struct {
    char integrand[WIDER_TEXT], from[WIDER_TEXT], to[WIDER_TEXT];
} wider_spelling;

/* The text that wider_type parses. It points into `out`. */
integral_text wider_spell(const wider_case *self, wider_disguise as, wider_spelling *out);

/* For wider_type and wider_value. */
void wider_set_w(wider_case *self, double w);

/* To some 100 bits, in balls. NaN if the integral diverges. */
void wider_value(const wider_case *self, acb_t out);

#endif
