/* Recursive descent:
 *     formula = sum [("<" | "<=" | ">" | ">=") sum]
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | part ["^" signed]
 *     part    = atom {".real" | ".imag"}
 *     atom    = number ["i"] | name | name "(" formula {"," formula} ")" | "(" formula ")"
 * A definition is parsed where it is first used, and its steps are shared by every use. After the
 * first error the parser sees only the end of the text, and unwinds. */
#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formula/scope.h"
#include "formula/token.h"

enum { MOST_ARGUMENTS = 8 };

/* A definition, or w, once it is on the tape. */
typedef struct {
    size_t index, tokens; /* the second is 0 until then */
} known_name;

/* Of the formula, or of a definition. */
typedef struct {
    const char *text;
    size_t offset;  /* of the text within the tape's */
    size_t visible; /* definitions */
    token next;
    size_t depth;
} source;

typedef struct {
    formula *tape;
    const formula_scope *scope;
    source in;
    known_name definitions[FORMULA_MAX_DEFINITIONS], w;
    word variable, frequency; /* as they have been spelled so far */
    size_t tokens;
    bool failed;
    formula_error *error;
} parser;

static size_t fail(parser *p, size_t position, const char *hint) {
    if (!p->failed)
        formula_fail(p->error, p->in.text, position, hint);
    p->failed = true;
    p->in.next.kind = TOKEN_END;
    return 0;
}

static void count_tokens(parser *p, size_t count, size_t position) {
    p->tokens += count;
    if (p->tokens > FORMULA_MAX_TOKENS)
        fail(p, position, "with its definitions written out, the formula has over 8192 tokens");
}

static token take(parser *p) {
    const token taken = p->in.next;
    count_tokens(p, 1, taken.start);
    if (!p->failed)
        p->in.next = token_after(p->in.text, taken);
    return taken;
}

static size_t place_of(const parser *p, token taken) {
    return p->in.offset + taken.start;
}

static word word_of(const parser *p, token name) {
    return (word){p->in.text + name.start, name.kind == TOKEN_NAME ? name.length : 0};
}

static size_t unexpected(parser *p, const char *expected) {
    const token next = p->in.next;
    const char first = p->in.text[next.start];
    if (next.kind == TOKEN_COMMA)
        return fail(p, next.start, "unexpected comma: decimals take a point");
    if (next.kind != TOKEN_UNKNOWN)
        return fail(p, next.start, expected);
    return fail(p, next.start,
                first == '|'   ? "write an absolute value as abs(...)"
                : first == '&' ? "to require both comparisons, multiply them"
                               : "this character has no meaning in a formula");
}

static size_t parse_formula(parser *p);

/* Returns how many formulas the brackets hold. */
static size_t parse_list(parser *p, size_t *items, size_t most) {
    const token open = take(p);
    size_t count = 0;
    items[count++] = parse_formula(p);
    while (p->in.next.kind == TOKEN_COMMA && count < most) {
        take(p);
        items[count++] = parse_formula(p);
    }
    if (p->in.next.kind == TOKEN_END)
        fail(p, open.start, "this bracket is never closed");
    else if (p->in.next.kind != TOKEN_CLOSE)
        unexpected(p, "");
    else if ((p->in.text[open.start] == '(') != (p->in.text[p->in.next.start] == ')'))
        fail(p, p->in.next.start, "this bracket does not match the opening one");
    take(p);
    return count;
}

static size_t parse_group(parser *p) {
    size_t inside;
    parse_list(p, &inside, 1);
    return inside;
}

static bool is_users_name(const parser *p, word name) {
    return scope_find(p->scope, p->in.visible, name) != SIZE_MAX ||
           scope_is_variable(p->scope, name);
}

/* Nobody writes a product as 1j or 1E. */
static bool is_one(word digits) {
    return word_is(digits, "1 1. 1.0");
}

/* Whether 2d-1 may be 2*d - 1, and not Fortran's 0.2; or 2E-1 a product with the variable E. `rest`
 * is the number from that letter on. */
static bool may_be_product(const parser *p, token number, word rest) {
    const char *text = p->in.text, *start = text + number.start;
    const bool is_signed = !isdigit((unsigned char)rest.start[1]);
    const word name = {rest.start, is_signed ? 1 : rest.length};
    const size_t lead = strspn(text, " +-");
    const bool is_alone = (lead == number.start || start[-1] == '=') &&
                          token_at(start, number.length).kind == TOKEN_END;
    const bool is_plainly_a_number = is_alone || memchr(start, '.', number.length);
    if (tolower((unsigned char)*rest.start) == 'e')
        return scope_is_variable(p->scope, name) && !is_plainly_a_number &&
               !is_one((word){start, number.length - rest.length});
    return is_users_name(p, name) || (is_signed && !is_plainly_a_number);
}

/* The i of 2i, which is the next token. */
static size_t parse_unit(parser *p, token number) {
    const token unit = take(p);
    const word name = word_of(p, unit);
    if (is_users_name(p, name) && !is_one((word){p->in.text + number.start, number.length}))
        return fail(p, unit.start,
                    "this has two meanings: write a product with *, as in 2*j or 2*1j");
    /* In Julia and Mathematica the power binds first; in Python and MATLAB, which have 2j, last. */
    if (p->in.next.kind == TOKEN_POWER && word_is_exactly(name, "im I"))
        return fail(p, unit.start, "2im^2 has two meanings: write (2im)^2, or 2*im^2");
    return tape_leaf(p->tape, OP_I, CMPLX(0, 1), place_of(p, unit));
}

static size_t parse_number(parser *p) {
    const token number = take(p);
    char digits[FORMULA_MAX_LENGTH + 1];
    memcpy(digits, p->in.text + number.start, number.length);
    digits[number.length] = '\0';
    const size_t mark = strcspn(digits, "dDeE");
    if (digits[mark] && may_be_product(p, number, (word){digits + mark, number.length - mark}))
        return fail(p, number.start + mark,
                    "this has two meanings: write a product with *, or an exponent as in 2*10^-1");
    if (digits[mark] && !p->tape->out_of_memory) /* the tape's text is read again, exactly */
        digits[mark] = p->tape->text[place_of(p, number) + mark] = 'e';
    const double value = strtod(digits, NULL);
    if (isinf(value))
        return fail(p, number.start, "this number is too large for a double");
    const bool is_whole = number.length < 16 && strspn(digits, "0123456789") == number.length;
    const size_t real =
        tape_leaf(p->tape, is_whole ? OP_INTEGER : OP_DECIMAL, value, place_of(p, number));
    if (p->in.next.start != number.start + number.length ||
        !word_is_exactly(word_of(p, p->in.next), "i j im I J"))
        return real;
    return tape_binary(p->tape, OP_MULTIPLY, real, parse_unit(p, number), place_of(p, number));
}

static size_t parse_call(parser *p, const named_function *called, token name) {
    size_t arguments[MOST_ARGUMENTS], value = 0;
    const size_t count = parse_list(p, arguments, MOST_ARGUMENTS);
    const char *fault =
        p->failed ? NULL
                  : append_call(p->tape, called, arguments, count, place_of(p, name), &value);
    return fault ? fail(p, name.start, fault) : value;
}

static size_t parse_text(parser *p, source text, size_t start) {
    const source outer = p->in;
    p->in = text;
    p->in.next = token_at(text.text, start);
    if (strnlen(text.text, FORMULA_MAX_LENGTH + 1) > FORMULA_MAX_LENGTH)
        fail(p, FORMULA_MAX_LENGTH, "the formula is longer than 4096 bytes");
    if (p->in.next.kind == TOKEN_END)
        fail(p, start, "the formula is empty");
    const size_t value = parse_formula(p);
    if (p->in.next.kind != TOKEN_END)
        unexpected(p, "this bracket was never opened");
    if (p->tape->out_of_memory)
        fail(p, 0, "out of memory");
    p->in = outer;
    p->in.next.kind = p->failed ? TOKEN_END : outer.next.kind;
    return value;
}

static size_t use_definition(parser *p, size_t k, token name) {
    known_name *known = &p->definitions[k];
    if (known->tokens > 0) {
        count_tokens(p, known->tokens, name.start);
        return known->index;
    }
    const char *text = p->scope->definitions[k];
    const size_t before = p->tokens;
    size_t body;
    definition_name(text, &body);
    known->index =
        parse_text(p, (source){text, tape_add_text(p->tape, text, strlen(text)), k}, body);
    known->tokens = p->tokens - before;
    return known->index;
}

static size_t use_frequency(parser *p, token name) {
    if (!p->scope->w)
        return fail(p, name.start,
                    p->scope->why_no_w ? p->scope->why_no_w
                                       : "unknown name 'w': only a whole integrand can use the "
                                         "frequency, and g is written without it");
    if (p->w.tokens == 0) {
        p->w = (known_name){
            tape_unary(p->tape, OP_REAL, tape_graft(p->tape, p->scope->w), place_of(p, name)), 1};
        p->tape->steps[p->w.index].uses_w = true;
    }
    return p->w.index;
}

/* Where x and X both appear, one of them is a parameter; and so for w, W and omega. */
static void hold_to_one_spelling(parser *p, word *first, token name) {
    const word spelled = word_of(p, name);
    *first = first->length > 0 ? *first : spelled;
    if (same_word(*first, spelled))
        return;
    char hint[200];
    snprintf(hint, sizeof hint,
             "%.*s and %.*s are different names: spell them alike, or give one a value with %slet",
             (int)first->length, first->start, (int)spelled.length, spelled.start,
             scope_prefix(p->scope));
    fail(p, name.start, hint);
}

static size_t fail_at_unknown(parser *p, token name) {
    char hint[240];
    const int shown = (int)(name.length < 40 ? name.length : 40);
    const char *spelled = p->in.text + name.start;
    if (p->in.next.kind == TOKEN_OPEN || name.prefix_length > 0)
        snprintf(hint, sizeof hint, "unknown name '%.*s': the manual lists the %s",
                 shown + (int)name.prefix_length, spelled - name.prefix_length,
                 name.prefix_length > 0 ? "constants and functions"
                                        : "functions, and a product needs *");
    else if (p->scope->option_prefix)
        snprintf(hint, sizeof hint,
                 "unknown name '%.*s': give it a value first, as in %slet %.*s=2, or name it with "
                 "%svariable",
                 shown, spelled, p->scope->option_prefix, shown, spelled, p->scope->option_prefix);
    else
        snprintf(hint, sizeof hint,
                 "unknown name '%.*s': give it a value in `let`, or name it as the `variable`",
                 shown, spelled);
    return fail(p, name.start, hint);
}

static size_t parse_name(parser *p) {
    const token name = take(p);
    const word spelled = word_of(p, name),
               prefix = {spelled.start - name.prefix_length, name.prefix_length};
    const named_function *called = p->in.next.kind == TOKEN_OPEN ? function_named(spelled) : NULL;
    const bool is_own = name.prefix_length == 0; /* it may be the user's */
    const size_t defined = is_own ? scope_find(p->scope, p->in.visible, spelled) : SIZE_MAX;
    size_t value;
    if (refusal_after(prefix, spelled))
        return fail(p, name.start, refusal_after(prefix, spelled));
    if (called)
        return parse_call(p, called, name);
    if (defined != SIZE_MAX && !p->failed)
        return use_definition(p, defined, name);
    if (is_own && scope_is_variable(p->scope, spelled)) {
        hold_to_one_spelling(p, &p->variable, name);
        return tape_leaf(p->tape, OP_X, 0, place_of(p, name));
    }
    if (is_own && scope_is_frequency(p->scope, spelled)) {
        hold_to_one_spelling(p, &p->frequency, name);
        return use_frequency(p, name);
    }
    if (append_constant(p->tape, spelled, !is_own, place_of(p, name), &value))
        return value;
    if (function_named(spelled))
        return fail(p, p->in.next.start, "a function's argument goes in brackets, as in sin(x)");
    return refusal_of(spelled) ? fail(p, name.start, refusal_of(spelled))
                               : fail_at_unknown(p, name);
}

static size_t parse_atom(parser *p) {
    if (p->in.next.kind == TOKEN_NUMBER)
        return parse_number(p);
    if (p->in.next.kind == TOKEN_NAME)
        return parse_name(p);
    if (p->in.next.kind == TOKEN_OPEN)
        return parse_group(p);
    return unexpected(p, "expected a number, a name or a bracket here");
}

static size_t parse_part(parser *p) {
    size_t value = parse_atom(p);
    while (p->in.next.kind == TOKEN_REAL || p->in.next.kind == TOKEN_IMAG) {
        const token part = take(p);
        value = tape_unary(p->tape, part.kind == TOKEN_REAL ? OP_REAL : OP_IMAG, value,
                           place_of(p, part));
    }
    return value;
}

/* Whether it is MATLAB's .^, whose point a number may have taken. */
static bool is_dotted(const parser *p, token power) {
    return p->in.text[power.start] == '.' ||
           (power.start > 0 && p->in.text[power.start - 1] == '.');
}

/* `outer` is the power whose exponent this is, or NULL. */
static size_t parse_signed(parser *p, const token *outer) {
    if (p->in.depth > FORMULA_MAX_DEPTH)
        return fail(p, p->in.next.start, "the formula is nested more than 64 deep");
    p->in.depth++;
    size_t value;
    if (p->in.next.kind == TOKEN_PLUS || p->in.next.kind == TOKEN_MINUS) {
        const token sign = take(p);
        value = parse_signed(p, outer);
        if (sign.kind == TOKEN_MINUS)
            value = tape_unary(p->tape, OP_NEGATE, value, place_of(p, sign));
    } else {
        value = parse_part(p);
        if (p->in.next.kind == TOKEN_POWER) {
            const token power = take(p);
            if (outer && (is_dotted(p, *outer) || is_dotted(p, power)))
                fail(p, power.start, "a.^b.^c has two meanings: write (a^b)^c, or a^(b^c)");
            value = append_power(p->tape, value, parse_signed(p, &power), place_of(p, power));
        }
    }
    p->in.depth--;
    return value;
}

static size_t parse_product(parser *p) {
    size_t value = parse_signed(p, NULL);
    while (p->in.next.kind == TOKEN_TIMES || p->in.next.kind == TOKEN_DIVIDE) {
        const token sign = take(p);
        value = tape_binary(p->tape, sign.kind == TOKEN_TIMES ? OP_MULTIPLY : OP_DIVIDE, value,
                            parse_signed(p, NULL), place_of(p, sign));
        const token_kind after = p->in.next.kind;
        if (sign.kind == TOKEN_DIVIDE && (after == TOKEN_NAME || after == TOKEN_OPEN))
            return fail(
                p, p->in.next.start,
                "an operator is missing, and 1/2x has two meanings: write (1/2)*x, or 1/(2*x)");
    }
    return value;
}

static size_t parse_sum(parser *p) {
    size_t value = parse_product(p);
    while (p->in.next.kind == TOKEN_PLUS || p->in.next.kind == TOKEN_MINUS) {
        const token sign = take(p);
        value = tape_binary(p->tape, sign.kind == TOKEN_PLUS ? OP_ADD : OP_SUBTRACT, value,
                            parse_product(p), place_of(p, sign));
    }
    return value;
}

static bool is_comparison(token_kind kind) {
    return kind >= TOKEN_LESS && kind <= TOKEN_AT_LEAST;
}

static size_t parse_formula(parser *p) {
    size_t value = parse_sum(p);
    if (is_comparison(p->in.next.kind)) {
        const token sign = take(p);
        const size_t other = parse_sum(p);
        const bool reversed = sign.kind == TOKEN_GREATER || sign.kind == TOKEN_AT_LEAST;
        value = append_less(p->tape, reversed ? other : value, reversed ? value : other,
                            sign.kind == TOKEN_AT_MOST || sign.kind == TOKEN_AT_LEAST,
                            place_of(p, sign));
    }
    const token_kind after = p->in.next.kind;
    if (is_comparison(after))
        return fail(p, p->in.next.start, "a<x<b has two meanings: write (a<x)*(x<b), or (a<x)<b");
    if (after != TOKEN_END && after != TOKEN_CLOSE && after != TOKEN_COMMA)
        return unexpected(p, "an operator is missing: write a product with *, as in 2*x");
    return value;
}

formula *formula_parse_in(const char *text, const formula_scope *scope, formula_error *error) {
    static const formula_scope no_names = {0};
    parser p = {.tape = tape_create(text), .scope = scope ? scope : &no_names, .error = error};
    if (!p.tape || p.scope->count > FORMULA_MAX_DEFINITIONS) {
        formula_fail(error, text, 0,
                     p.tape ? "there are more than 64 definitions" : "out of memory");
        formula_free(p.tape);
        return NULL;
    }
    p.frequency = (word){p.scope->frequency, strlen(p.scope->frequency)};
    p.tape->result = parse_text(&p, (source){text, 0, p.scope->count}, 0);
    if (!p.failed)
        return p.tape;
    formula_free(p.tape);
    return NULL;
}

formula *formula_parse(const char *text, formula_error *error) {
    return formula_parse_in(text, NULL, error);
}
