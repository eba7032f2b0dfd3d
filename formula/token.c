#include "formula/token.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Longer spellings come before their prefixes. */
static const struct {
    const char *spelling;
    token_kind kind;
} symbols[] = {
    {"**", TOKEN_POWER},     {".^", TOKEN_POWER},     {"^", TOKEN_POWER},
    {".*", TOKEN_TIMES},     {"*", TOKEN_TIMES},      {"\u00d7", TOKEN_TIMES},
    {"\u00b7", TOKEN_TIMES}, {"\u22c5", TOKEN_TIMES}, {"./", TOKEN_DIVIDE},
    {"/", TOKEN_DIVIDE},     {"+", TOKEN_PLUS},       {"-", TOKEN_MINUS},
    {"\u2212", TOKEN_MINUS}, {"\u2013", TOKEN_MINUS}, {"(", TOKEN_OPEN},
    {"[", TOKEN_OPEN},       {")", TOKEN_CLOSE},      {"]", TOKEN_CLOSE},
    {",", TOKEN_COMMA},      {"<=", TOKEN_AT_MOST},   {"\u2264", TOKEN_AT_MOST},
    {"<", TOKEN_LESS},       {">=", TOKEN_AT_LEAST},  {"\u2265", TOKEN_AT_LEAST},
    {">", TOKEN_GREATER},    {".real", TOKEN_REAL},   {".imag", TOKEN_IMAG},
};

static bool is_digit(char c) {
    return isdigit((unsigned char)c) != 0;
}

static size_t digit_count(const char *text) {
    return strspn(text, "0123456789");
}

static size_t space_length(const char *text) {
    if (isspace((unsigned char)*text))
        return 1;
    return strncmp(text, "\u00a0", 2) == 0 ? 2 : 0;
}

static size_t number_length(const char *text) {
    size_t length = digit_count(text);
    if (text[length] == '.')
        length += 1 + digit_count(text + length + 1);
    if (text[length] && strchr("eEdD", text[length])) { /* Fortran writes 1.5D+03 */
        const size_t digits = length + (text[length + 1] == '+' || text[length + 1] == '-' ? 2 : 1);
        if (is_digit(text[digits]))
            length = digits + digit_count(text + digits);
    }
    return length;
}

/* The name of a library before one of its own. */
static size_t prefix_length(const char *text) {
    static const char *const prefixes[] = {"np.", "numpy.",  "math.",  "cmath.",
                                           "mp.", "mpmath.", "scipy.", "special.",
                                           "sp.", "sympy.",  "std::",  "numbers::"};
    for (size_t k = 0; k < sizeof prefixes / sizeof *prefixes; k++) {
        if (tolower((unsigned char)*text) != *prefixes[k])
            continue;
        const size_t length = strlen(prefixes[k]);
        if (strncasecmp(text, prefixes[k], length) == 0 && isalpha((unsigned char)text[length]))
            return length;
    }
    return 0;
}

static bool is_greek(const char *text) {
    return (text[0] == '\xCE' || text[0] == '\xCF') && ((unsigned char)text[1] & 0xC0U) == 0x80U;
}

token token_at(const char *text, size_t position) {
    while (space_length(text + position) > 0)
        position += space_length(text + position);
    const size_t first = position;
    while (prefix_length(text + position) > 0)
        position += prefix_length(text + position);
    const char *rest = text + position;
    if (is_greek(rest))
        return (token){TOKEN_NAME, position, 2};
    if (strncmp(rest, "\u221e", 3) == 0)
        return (token){TOKEN_NAME, position, 3};
    if (*rest == '\0')
        return (token){TOKEN_END, position, 0};
    if (is_digit(rest[0]) || (rest[0] == '.' && is_digit(rest[1])))
        return (token){TOKEN_NUMBER, position, number_length(rest)};
    if (isalpha((unsigned char)*rest)) {
        size_t length = 1;
        while (isalnum((unsigned char)rest[length]) || rest[length] == '_')
            length++;
        return (token){TOKEN_NAME, position, length, position - first};
    }
    for (size_t k = 0; k < sizeof symbols / sizeof *symbols; k++) {
        const char *spelling = symbols[k].spelling;
        if (*rest == *spelling && strncmp(rest, spelling, strlen(spelling)) == 0)
            return (token){symbols[k].kind, position, strlen(spelling)};
    }
    return (token){TOKEN_UNKNOWN, position, 1};
}
