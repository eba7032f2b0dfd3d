/* Splits a formula's text into tokens, and maps pasted spellings to the plain ones. */
#ifndef FORMULA_TOKEN_H
#define FORMULA_TOKEN_H

#include <stddef.h>

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
    TOKEN_POWER,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
    TOKEN_LESS,
    TOKEN_AT_MOST,
    TOKEN_GREATER,
    TOKEN_AT_LEAST,
    TOKEN_REAL, /* .real */
    TOKEN_IMAG,
    TOKEN_UNKNOWN
} token_kind;

typedef struct {
    token_kind kind;
    size_t start, length;
    size_t prefix_length; /* of a library's name just before `start`, as in np.pi */
} token;

/* The first token at or after byte `position`. */
token token_at(const char *text, size_t position);

static inline token token_after(const char *text, token before) {
    return token_at(text, before.start + before.length);
}

#endif
