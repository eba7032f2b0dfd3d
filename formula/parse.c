/* Recursive descent:
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | atom ["^" signed]
 *     atom    = number ["i"] | constant | function group | group
 *     group   = "(" sum ")"
 * After the first error the parser sees only the end of the text, and unwinds. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formula/tape.h"
#include "formula/token.h"

typedef struct {
    formula *tape;
    token next;
    size_t depth;
    bool failed;
    formula_error *error;
} parser;

static const struct {
    const char *name;
    opcode op;
    double re, im;
} constants[] = {
    {"x", OP_X, 0, 0},      {"i", OP_I, 0, 1},          {"e", OP_E, M_E, 0},
    {"pi", OP_PI, M_PI, 0}, {"\u03c0", OP_PI, M_PI, 0},
};

typedef struct {
    const char *name;
    opcode op;
    bool reciprocal;
    unsigned base; /* of a logarithm, unless it is e */
} function;

#define AS_FUNCTION(NAME, spelling) {.name = #spelling, .op = OP_##NAME},
static const function functions[] = {
    {"abs", OP_ABS, false, 0},     {"sign", OP_SIGN, false, 0},    {"real", OP_REAL, false, 0},
    {"imag", OP_IMAG, false, 0},   {"conj", OP_CONJ, false, 0},    {"log10", OP_LOG, false, 10},
    {"log2", OP_LOG, false, 2},    {"sec", OP_COS, true, 0},       {"csc", OP_SIN, true, 0},
    {"cot", OP_TAN, true, 0},      {"sech", OP_COSH, true, 0},     {"csch", OP_SINH, true, 0},
    {"coth", OP_TANH, true, 0},    {"arcsin", OP_ASIN, false, 0},  {"arccos", OP_ACOS, false, 0},
    {"arctan", OP_ATAN, false, 0}, ANALYTIC_FUNCTIONS(AS_FUNCTION)};

static const struct {
    const char *name, *hint;
} near_misses[] = {
    {"ln", "unknown name 'ln': the natural logarithm is log"},
    {"pow", "unknown name 'pow': write a power as a^b"},
    {"j", "unknown name 'j': the imaginary unit is i"},
    {"w", "unknown name 'w': a formula cannot use the frequency, and g is written without it"},
    {"inf", "infinite values and limits are not supported"},
    {"infinity", "infinite values and limits are not supported"},
    {"nan", "NaN is not a number that can be used"},
};

#define COUNT(array) (sizeof(array) / sizeof *(array))

static size_t fail(parser *p, size_t position, const char *hint) {
    if (!p->failed)
        formula_fail(p->error, p->tape->text, position, hint);
    p->failed = true;
    p->next.kind = TOKEN_END;
    return 0;
}

static token take(parser *p) {
    const token taken = p->next;
    if (!p->failed)
        p->next = token_at(p->tape->text, taken.start + taken.length);
    return taken;
}

static bool spells(const parser *p, token name, const char *word) {
    return name.kind == TOKEN_NAME && strlen(word) == name.length &&
           strncasecmp(p->tape->text + name.start, word, name.length) == 0;
}

static size_t unexpected(parser *p, const char *expected) {
    if (p->next.kind != TOKEN_UNKNOWN)
        return fail(p, p->next.start, expected);
    switch (p->tape->text[p->next.start]) {
    case ',':
        return fail(p, p->next.start,
                    "unexpected comma: decimals take a point, and functions take one argument");
    case '|':
        return fail(p, p->next.start, "write an absolute value as abs(...)");
    default:
        return fail(p, p->next.start, "this character has no meaning in a formula");
    }
}

static size_t parse_sum(parser *p);

static size_t parse_group(parser *p) {
    const token open = take(p);
    const size_t inside = parse_sum(p);
    if (p->next.kind == TOKEN_END)
        return fail(p, open.start, "this bracket is never closed");
    if ((p->tape->text[open.start] == '(') != (p->tape->text[p->next.start] == ')'))
        return fail(p, p->next.start, "this bracket does not match the opening one");
    take(p);
    return inside;
}

static size_t parse_number(parser *p) {
    const token number = take(p);
    char digits[FORMULA_MAX_LENGTH + 1];
    memcpy(digits, p->tape->text + number.start, number.length);
    digits[number.length] = '\0';
    const double value = strtod(digits, NULL);
    if (isinf(value))
        return fail(p, number.start, "this number is too large for a double");
    const size_t real = tape_leaf(p->tape, OP_DECIMAL, value, number.start);
    const bool adjacent = p->next.start == number.start + number.length;
    if (!adjacent || !(spells(p, p->next, "i") || spells(p, p->next, "j")))
        return real;
    const size_t unit = tape_leaf(p->tape, OP_I, CMPLX(0, 1), take(p).start);
    return tape_binary(p->tape, OP_MULTIPLY, real, unit, number.start);
}

static size_t parse_call(parser *p, const function *called, size_t at) {
    if (p->next.kind != TOKEN_OPEN)
        return fail(p, p->next.start, "a function's argument goes in brackets, as in sin(x)");
    formula *tape = p->tape;
    const size_t value = tape_unary(tape, called->op, parse_group(p), at);
    if (called->reciprocal)
        return tape_binary(tape, OP_DIVIDE, tape_leaf(tape, OP_INTEGER, 1, at), value, at);
    if (called->base == 0)
        return value;
    const size_t base = tape_leaf(tape, OP_INTEGER, called->base, at);
    return tape_binary(tape, OP_DIVIDE, value, tape_unary(tape, OP_LOG, base, at), at);
}

static size_t parse_name(parser *p) {
    const token name = take(p);
    for (size_t k = 0; k < COUNT(constants); k++)
        if (spells(p, name, constants[k].name))
            return tape_leaf(p->tape, constants[k].op, CMPLX(constants[k].re, constants[k].im),
                             name.start);
    for (size_t k = 0; k < COUNT(functions); k++)
        if (spells(p, name, functions[k].name))
            return parse_call(p, &functions[k], name.start);
    for (size_t k = 0; k < COUNT(near_misses); k++)
        if (spells(p, name, near_misses[k].name))
            return fail(p, name.start, near_misses[k].hint);
    char hint[160];
    snprintf(hint, sizeof hint,
             "unknown name '%.*s': use x, i, pi, e, and functions such as exp, log, sqrt, sin, abs",
             (int)(name.length < 40 ? name.length : 40), p->tape->text + name.start);
    return fail(p, name.start, hint);
}

static size_t parse_atom(parser *p) {
    if (p->next.kind == TOKEN_NUMBER)
        return parse_number(p);
    if (p->next.kind == TOKEN_NAME)
        return parse_name(p);
    if (p->next.kind == TOKEN_OPEN)
        return parse_group(p);
    return unexpected(p, "expected a number, a name or a bracket here");
}

static size_t parse_signed(parser *p) {
    if (p->depth > FORMULA_MAX_DEPTH)
        return fail(p, p->next.start, "the formula is nested more than 64 deep");
    p->depth++;
    size_t value;
    if (p->next.kind == TOKEN_PLUS || p->next.kind == TOKEN_MINUS) {
        const token sign = take(p);
        value = parse_signed(p);
        if (sign.kind == TOKEN_MINUS)
            value = tape_unary(p->tape, OP_NEGATE, value, sign.start);
    } else {
        value = parse_atom(p);
        if (p->next.kind == TOKEN_POWER) {
            const size_t at = take(p).start, exponent = parse_signed(p);
            /* pow would magnify the rounding of e. */
            value = p->tape->steps[value].op == OP_E
                        ? tape_unary(p->tape, OP_EXP, exponent, at)
                        : tape_binary(p->tape, OP_POWER, value, exponent, at);
        }
    }
    p->depth--;
    return value;
}

static size_t parse_product(parser *p) {
    size_t value = parse_signed(p);
    while (p->next.kind == TOKEN_TIMES || p->next.kind == TOKEN_DIVIDE) {
        const token sign = take(p);
        value = tape_binary(p->tape, sign.kind == TOKEN_TIMES ? OP_MULTIPLY : OP_DIVIDE, value,
                            parse_signed(p), sign.start);
    }
    return value;
}

static size_t parse_sum(parser *p) {
    size_t value = parse_product(p);
    while (p->next.kind == TOKEN_PLUS || p->next.kind == TOKEN_MINUS) {
        const token sign = take(p);
        value = tape_binary(p->tape, sign.kind == TOKEN_PLUS ? OP_ADD : OP_SUBTRACT, value,
                            parse_product(p), sign.start);
    }
    if (p->next.kind != TOKEN_END && p->next.kind != TOKEN_CLOSE)
        return unexpected(p, "an operator is missing: write a product with *, as in 2*x");
    return value;
}

formula *formula_parse(const char *text, formula_error *error) {
    if (strnlen(text, FORMULA_MAX_LENGTH + 1) > FORMULA_MAX_LENGTH) {
        formula_fail(error, text, FORMULA_MAX_LENGTH, "the formula is longer than 4096 bytes");
        return NULL;
    }
    parser p = {.tape = tape_create(text), .next = token_at(text, 0), .error = error};
    if (!p.tape) {
        formula_fail(error, text, 0, "out of memory");
        return NULL;
    }
    if (p.next.kind == TOKEN_END)
        fail(&p, 0, "the formula is empty");
    p.tape->result = parse_sum(&p);
    if (p.next.kind == TOKEN_CLOSE)
        fail(&p, p.next.start, "this bracket was never opened");
    if (p.tape->out_of_memory)
        fail(&p, 0, "out of memory");
    if (!p.failed)
        return p.tape;
    formula_free(p.tape);
    return NULL;
}
