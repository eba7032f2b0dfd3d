/* The operations of a tape, and their kinds. Their order means nothing. An arithmetic has a switch
 * without a default, so it does not compile until it knows a new one. */
#ifndef FORMULA_OPCODE_H
#define FORMULA_OPCODE_H

#include <stdbool.h>

#pragma GCC diagnostic error "-Wswitch"

/* Functions that C's real and complex libraries, MPFR and MPC all have under one name. */
#define ANALYTIC_FUNCTIONS(X)                                                                      \
    X(EXP, exp)                                                                                    \
    X(LOG, log)                                                                                    \
    X(SQRT, sqrt)                                                                                  \
    X(SIN, sin)                                                                                    \
    X(COS, cos)                                                                                    \
    X(TAN, tan)                                                                                    \
    X(SINH, sinh)                                                                                  \
    X(COSH, cosh)                                                                                  \
    X(TANH, tanh)                                                                                  \
    X(ASIN, asin)                                                                                  \
    X(ACOS, acos)                                                                                  \
    X(ATAN, atan)                                                                                  \
    X(ASINH, asinh)                                                                                \
    X(ACOSH, acosh)                                                                                \
    X(ATANH, atanh)

/* Functions of one operand and a constant order: see special.h. */
#define SPECIAL_FUNCTIONS(X)                                                                       \
    X(BESSEL_J, bessel_j)                                                                          \
    X(BESSEL_I, bessel_i)                                                                          \
    X(BESSEL_Y, bessel_y)                                                                          \
    X(BESSEL_K, bessel_k)                                                                          \
    X(ERF, erf)                                                                                    \
    X(ERFC, erfc)                                                                                  \
    X(RGAMMA, rgamma)                                                                              \
    X(AGM, agm)                                                                                    \
    X(HANKEL_SERIES, hankel_series)                                                                \
    X(ENTIRE_Y, entire_y)                                                                          \
    X(I_SERIES, i_series)                                                                          \
    X(ERFC_SERIES, erfc_series)                                                                    \
    X(GAMMA_SERIES, gamma_series)                                                                  \
    X(SININT, sinint)                                                                              \
    X(COSINT, cosint)                                                                              \
    X(ENTIRE_CI, entire_ci)                                                                        \
    X(E1_SERIES, e1_series)

/* The rest, each with its symbol and its kind. An integer is exact in a step's `value`; a decimal
 * only as text, at its `position`. */
#define BASIC_OPERATIONS(ROW)                                                                      \
    ROW(X, "x", KIND_LEAF)                                                                         \
    ROW(INTEGER, "", KIND_LEAF)                                                                    \
    ROW(DECIMAL, "", KIND_LEAF)                                                                    \
    ROW(I, "i", KIND_LEAF)                                                                         \
    ROW(PI, "pi", KIND_LEAF)                                                                       \
    ROW(E, "e", KIND_LEAF)                                                                         \
    ROW(ADD, " + ", KIND_SUM)                                                                      \
    ROW(SUBTRACT, " - ", KIND_SUM)                                                                 \
    ROW(MULTIPLY, "*", KIND_PRODUCT)                                                               \
    ROW(DIVIDE, "/", KIND_PRODUCT)                                                                 \
    ROW(POWER, "^", KIND_POWER)                                                                    \
    ROW(NEGATE, "-", KIND_NEGATION)                                                                \
    ROW(ABS, "abs", KIND_POLAR)                                                                    \
    ROW(SIGN, "sign", KIND_POLAR)                                                                  \
    ROW(REAL, "real", KIND_CARTESIAN)                                                              \
    ROW(IMAG, "imag", KIND_CARTESIAN)                                                              \
    ROW(CONJ, "conj", KIND_CARTESIAN)

#define AS_OPCODE(NAME, ...) OP_##NAME,
typedef enum {
    BASIC_OPERATIONS(AS_OPCODE) ANALYTIC_FUNCTIONS(AS_OPCODE) SPECIAL_FUNCTIONS(AS_OPCODE)
} opcode;

/* After `case`. No arithmetic is run on a leaf, and a special function answers through its row. */
#define AS_LABEL(NAME, name) OP_##NAME : case
#define ANY_SPECIAL_OR_LEAF                                                                        \
    SPECIAL_FUNCTIONS(AS_LABEL)                                                                    \
    OP_X:                                                                                          \
    case OP_INTEGER:                                                                               \
    case OP_DECIMAL:                                                                               \
    case OP_I:                                                                                     \
    case OP_PI:                                                                                    \
    case OP_E
#define ANY_INVERSE                                                                                \
    OP_ASIN:                                                                                       \
    case OP_ACOS:                                                                                  \
    case OP_ATAN:                                                                                  \
    case OP_ASINH:                                                                                 \
    case OP_ACOSH:                                                                                 \
    case OP_ATANH

/* Each is a bit, so that a set of them is their union. */
typedef enum {
    KIND_LEAF = 1,
    KIND_SUM = 2,
    KIND_PRODUCT = 4,
    KIND_POWER = 8,
    KIND_NEGATION = 16,
    KIND_POLAR = 32,     /* abs and sign */
    KIND_CARTESIAN = 64, /* real, imag and conj */
    KIND_ANALYTIC = 128,
    KIND_SPECIAL = 256,

    KINDS_BINARY = KIND_SUM | KIND_PRODUCT | KIND_POWER,
    KINDS_LINEAR = KIND_SUM | KIND_NEGATION | KIND_CARTESIAN,
    /* A positive factor of the operand comes out of these, or is lost in a sign. */
    KINDS_HOMOGENEOUS = KIND_NEGATION | KIND_POLAR | KIND_CARTESIAN
} opcode_kind;

static inline opcode_kind kind_of(opcode op) {
#define AS_OWN_KIND(NAME, symbol, kind) [OP_##NAME] = (kind),
#define AS_ANALYTIC(NAME, name) [OP_##NAME] = KIND_ANALYTIC,
#define AS_SPECIAL(NAME, name) [OP_##NAME] = KIND_SPECIAL,
#define KINDS                                                                                      \
    BASIC_OPERATIONS(AS_OWN_KIND) ANALYTIC_FUNCTIONS(AS_ANALYTIC) SPECIAL_FUNCTIONS(AS_SPECIAL)
    static const opcode_kind kinds[] = {KINDS};
#undef KINDS
    return kinds[op];
}

static inline bool is_of_kind(opcode op, unsigned kinds) {
    return (kind_of(op) & kinds) != 0;
}

static inline bool has_operands(opcode op) {
    return kind_of(op) != KIND_LEAF;
}

static inline bool is_special(opcode op) {
    return kind_of(op) == KIND_SPECIAL;
}

#endif
