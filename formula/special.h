/* A special function of z and a real constant order is one row, from which every arithmetic takes
 * what it needs. The row and all that it names are in the file of the function's family. */
#ifndef FORMULA_SPECIAL_H
#define FORMULA_SPECIAL_H

#include "formula/algebra.h"

#if __has_include(<flint/acb_hypgeom.h>)
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

enum { SPECIAL_MOST_ORDER = 1000 };

/* A value, or the first `length` Taylor coefficients about z. */
typedef struct {
    opcode op;
    acb_srcptr z, order;
    slong precision, length;
    operand_side side;
    acb_ptr inner; /* the series that coefficients are composed with: z's, unless they replace it */
} special_request;

typedef void special_rule(acb_ptr out, const special_request *at);

/* (z / 2)^(raised - order) times the function in its usual form. Only J has them differ. */
typedef struct {
    opcode op;
    node z, order, raised;
} special_call;

/* Where an argument lies, far from 0. */
typedef struct {
    double complex direction;
    bool is_real;
} heading;

typedef enum { NO_ORDER, REAL_ORDER, WHOLE_ORDER, COUNTS_DERIVATIVES } order_use;

/* An entire function is real on the real axis, and any other on its positive half. */
typedef enum {
    ENTIRE,
    CUT_FROM_ABOVE,  /* on the negative axis it takes the upper side */
    CUT_AVOIDED,     /* no ball may meet that axis */
    CUT_BEYOND_ZERO, /* likewise, but it is continuous up to 0 from the right */
    IN_SECTOR        /* that of its asymptotic series */
} special_domain;

typedef enum { NOWHERE, ALONG_REAL_AXIS, ALONG_IMAGINARY_AXIS } oscillation_axis;

typedef struct asymptotic_series asymptotic_series;

typedef struct {
    const char *name;     /* as it is printed */
    const char *typed_as; /* spellings; none if only names.c or an identity builds on it */
    order_use order;
    special_domain domain;
    oscillation_axis oscillates;
    log2_size real_bound; /* wherever it is real */

    /* Appends the derivative of step y by its operand: see derivative.h. */
    size_t (*slope)(formula *t, size_t y);
    /* NULL, or NaN, where the C library has no such function. */
    double (*in_libm)(double x, double order);
    /* Of at_point if the length is 1, and else of taylor: see special_work. */
    double (*work)(const special_request *at);
    /* It may lose bits, and is then asked again with more. */
    special_rule *at_point;
    /* Of use however wide z is. The domain has been checked. */
    special_rule *on_ball;
    /* Coefficient 0 is given. */
    special_rule *taylor;

    /* Each of the rest may be NULL. An integral that needs it then ends as unresolved. */

    /* If it is an amplitude: see amplitude.h. */
    const asymptotic_series *asymptotic;
    /* The |z| beyond which far_form shows a large exponent, and its series begins to hold. */
    double (*large_from)(algebra *nodes, step now);
    /* Node a through exponentials and amplitudes; or a itself. In a direction that is too
     * different, the form has no value; but one in waves is wrong if the argument turns by more
     * than 135 degrees. */
    node (*far_form)(algebra *nodes, node a, heading towards);
    /* Through amplitudes times exp(+-i z), where Re z has the given sign. A negative z is real. */
    node (*as_waves)(algebra *nodes, const special_call *call, int sign, bool is_real);
    /* Through entire functions, powers of z and its logarithm. It holds everywhere. */
    node (*near_zero)(algebra *nodes, const special_call *call);
} special_function;

/* A row has as many entries as there are fields, and no two alike. So none can be left out. */
#pragma GCC diagnostic error "-Woverride-init"
#define SPECIAL_ROW(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)                             \
    { a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q }

#define AS_DECLARATION(NAME, name) extern const special_function special_##name;
SPECIAL_FUNCTIONS(AS_DECLARATION)

/* For any other operation, a row with nothing in it. */
const special_function *special_of(opcode op);

static inline bool is_amplitude(opcode op) {
    return special_of(op)->asymptotic != NULL;
}

static inline bool has_cut(opcode op) {
    return special_of(op)->domain != ENTIRE && special_of(op)->domain != IN_SECTOR;
}

/* Whether it oscillates as its operand moves along the real axis. */
static inline bool is_circular(opcode op) {
    return op == OP_SIN || op == OP_COS || special_of(op)->oscillates == ALONG_REAL_AXIS;
}

/* Likewise along the imaginary axis. */
static inline bool is_hyperbolic(opcode op) {
    return op == OP_EXP || op == OP_SINH || op == OP_COSH ||
           special_of(op)->oscillates == ALONG_IMAGINARY_AXIS;
}

/* As ball_step. It is not finite unless the function is analytic on all of z. */
void special_ball(acb_t out, opcode op, const acb_t z, const acb_t order, operand_side side,
                  slong precision);

/* Coefficients 1 to length - 1 of the function of the series u, given y[0]. */
void special_series(acb_ptr y, opcode op, acb_srcptr u, const acb_t order, slong length,
                    operand_side side, slong precision);

/* At a point, to the precision if that can be had. */
void special_at_point(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision);

double complex special_in_doubles(opcode op, double complex z, double order);

/* For COUNTS_DERIVATIVES: the rule of the derivative, from that of the function's coefficients. */
void special_differentiate(acb_ptr out, const special_request *at,
                           void (*taylor)(acb_ptr c, const acb_t z, slong length, slong precision));

/* The request's work, from `usual`: that at a real z and near 300 bits, fitted to measured times.
 */
double special_work(const special_request *at, double usual);

/* A factor of the work. A power series grows longer with `size`, until an asymptotic one takes
 * over; from there on the factor is `beyond`. */
double length_of_series(const special_request *at, log2_size size, double beyond);

#endif
