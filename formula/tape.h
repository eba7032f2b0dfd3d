/* A formula's inner form: a list of steps, each computed from earlier ones. */
#ifndef FORMULA_TAPE_H
#define FORMULA_TAPE_H

#include "formula/formula.h"

#ifndef CMPLX /* glibc hides it from Clang */
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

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

typedef enum {
    /* no operand */
    OP_X,
    OP_INTEGER, /* exact in `value` */
    OP_DECIMAL, /* exact only as text, at `position` */
    OP_I,
    OP_PI,
    OP_E,
    /* two operands */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    /* one operand */
    OP_NEGATE,
    OP_ABS,
    OP_SIGN,
    OP_REAL,
    OP_IMAG,
    OP_CONJ,
#define AS_OPCODE(NAME, name) OP_##NAME,
    ANALYTIC_FUNCTIONS(AS_OPCODE)
#undef AS_OPCODE
    /* one operand and a constant order: see special.h */
    OP_BESSEL_J,
    OP_BESSEL_I,
    OP_BESSEL_Y,
    OP_BESSEL_K,
    OP_ERF,
    OP_ERFC,
    OP_RGAMMA,
    OP_AGM,
    OP_HANKEL_SERIES,
    OP_ENTIRE_Y,
    OP_I_SERIES,
    OP_ERFC_SERIES,
    OP_GAMMA_SERIES
} opcode;

static inline bool is_special(opcode op) {
    return op >= OP_BESSEL_J;
}

typedef struct {
    opcode op;
    bool varies;          /* with x */
    size_t left, right;   /* operands; equal where there is only one */
    size_t position;      /* in the text */
    double complex value; /* unless it varies */
    bool uses_w;          /* w itself is an OP_REAL of a constant that does not */
} step;

struct formula {
    char *text;
    step *steps;
    size_t count, capacity;
    size_t result;
    bool out_of_memory; /* sticks, so builders check once, at the end */
};

static inline bool tape_is_w(const formula *tape, size_t index) {
    const step *now = &tape->steps[index];
    return now->op == OP_REAL && now->uses_w && !tape->steps[now->left].uses_w;
}

formula *tape_create(const char *text);

/* Each appends a step and returns its index. */
size_t tape_leaf(formula *tape, opcode op, double complex value, size_t position);
size_t tape_binary(formula *tape, opcode op, size_t left, size_t right, size_t position);
size_t tape_unary(formula *tape, opcode op, size_t operand, size_t position);

/* Adds to the tape's text, after a semicolon, and returns the position. */
size_t tape_add_text(formula *tape, const char *text, size_t length);

/* Appends all of another formula, and returns the index of its result. */
size_t tape_graft(formula *tape, const formula *other);

/* A formula of the steps that step `result` depends on. NULL if memory ran out, now or before. */
formula *tape_extract(const formula *tape, size_t result);

/* One operation in doubles. Real operands give a real result wherever one exists. */
double complex tape_apply(opcode op, double complex left, double complex right);

/* Fills `error` with a hint and a caret at byte `position` of the text. Returns false. */
bool formula_fail(formula_error *error, const char *text, size_t position, const char *hint);

#endif
