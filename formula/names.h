/* The constants and functions that a formula may name, and the steps that each stands for. */
#ifndef FORMULA_NAMES_H
#define FORMULA_NAMES_H

#include "formula/tape.h"

/* Part of a text. */
typedef struct {
    const char *start;
    size_t length;
} word;

/* In any case. The spellings are separated by spaces. */
bool word_is(word name, const char *spellings);
bool text_is_one_of(const char *text, const char *spellings);
/* In this case only. */
bool word_is_exactly(word name, const char *spellings);

/* Appends the constant's steps. False if there is no such constant. `tape` may be NULL. Some are
 * known only after a library's name, as math.tau is. */
bool append_constant(formula *tape, word name, bool has_prefix, size_t position, size_t *index);

typedef struct named_function named_function;

/* NULL if there is none. */
const named_function *function_named(word name);

/* Returns NULL, or what is wrong with the arguments. */
const char *append_call(formula *tape, const named_function *called, const size_t *arguments,
                        size_t count, size_t position, size_t *index);

/* +-INFINITY if that is all of the text, and otherwise 0. */
double infinity_spelled(const char *text);

/* Why a name that is well known is refused; NULL for any other. */
const char *refusal_of(word name);

/* Likewise for a name that means something else after this prefix. */
const char *refusal_after(word prefix, word name);

/* 1 where a < b (or a <= b), and 0 elsewhere. */
size_t append_less(formula *tape, size_t a, size_t b, bool or_equal, size_t position);

size_t append_power(formula *tape, size_t base, size_t exponent, size_t position);

#endif
