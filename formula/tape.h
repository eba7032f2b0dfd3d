/* A formula's inner form: a list of steps, each computed from earlier ones. */
#ifndef FORMULA_TAPE_H
#define FORMULA_TAPE_H

#include "formula/formula.h"
#include "formula/opcode.h"

#ifndef CMPLX /* glibc hides it from Clang */
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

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
