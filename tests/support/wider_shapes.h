/* Integrals with infinite limits, Bessel kernels or poles, and their closed forms. */
#ifndef TESTS_WIDER_SHAPES_H
#define TESTS_WIDER_SHAPES_H

#include <oscquad/oscquad.h>

typedef struct {
    oq_factor_kind kind;
    const char *at, *alpha;
} shape_factor;

enum { SHAPE_FACTORS = 3 };

/* What a shape needs, or cannot have. */
enum { NO_W = 1, POSITIVE_W = 2, TYPED_ONLY = 4, HAS_PEAK = 8 };

/* The variable is u. The parameters are a length a, from 1e-9 to 1e9; b, a few times a; a place c;
 * s and p in (0, 1); q in (1, 4); and orders: n whole, m up to 6, v up to 100. */
typedef struct {
    const char *f, *g; /* g may be NULL */
    const char *from, *to;
    const char *value;   /* NULL if it diverges */
    double most_decades; /* w a is at most 10 to this power */
    unsigned needs;
    oq_kernel kernel;
    const char *order;
    shape_factor factors[SHAPE_FACTORS];
} wider_shape;

typedef struct {
    const char *name;
    const wider_shape *shapes;
    size_t count;
} wider_family;

/* NULL for an unknown name. */
const wider_family *wider_family_named(const char *name);

#endif
