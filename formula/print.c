/* A tape as text, for people or for other programs. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formula/special.h"
#include "formula/token.h"

typedef enum { OF_SUM, OF_PRODUCT, OF_SIGN, OF_POWER, OF_ATOM } precedence;

typedef struct {
    const formula *tape;
    char *text;
    size_t length, size;
    bool is_for_programs;
} printer;

static void put(printer *self, const char *text) {
    if (self->length < self->size)
        self->length +=
            (size_t)snprintf(self->text + self->length, self->size - self->length, "%s", text);
}

static const char *name_of(opcode op) {
#define AS_SYMBOL(NAME, symbol, kind) [OP_##NAME] = (symbol),
#define AS_NAME(NAME, name) [OP_##NAME] = #name,
    static const char *const names[] = {BASIC_OPERATIONS(AS_SYMBOL) ANALYTIC_FUNCTIONS(AS_NAME)};
    return is_special(op) ? special_of(op)->name : names[op];
}

static precedence precedence_of(const step *now) {
    if (now->op == OP_NEGATE || (now->op == OP_INTEGER && creal(now->value) < 0))
        return OF_SIGN;
    const opcode_kind kind = kind_of(now->op);
    return kind == KIND_SUM       ? OF_SUM
           : kind == KIND_PRODUCT ? OF_PRODUCT
           : kind == KIND_POWER   ? OF_POWER
                                  : OF_ATOM;
}

static void put_number(printer *self, double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.16g", value);
    if (self->is_for_programs && strtod(digits, NULL) != value)
        snprintf(digits, sizeof digits, "%.17g", value);
    put(self, digits);
}

static void put_step(printer *self, size_t index, precedence least, size_t depth);

static void put_operation(printer *self, const step *now, size_t depth) {
    const precedence own = precedence_of(now);
    const step *right = &self->tape->steps[now->right];
    /* MATLAB reads 2^x^2 as (2^x)^2. */
    const precedence least_on_right = own == OF_SUM                              ? OF_PRODUCT
                                      : own == OF_POWER && self->is_for_programs ? OF_ATOM
                                                                                 : OF_POWER;
    const bool subtracts = now->op == OP_ADD && precedence_of(right) == OF_SIGN;
    put_step(self, now->left, own == OF_POWER ? OF_ATOM : own, depth);
    put(self, name_of(subtracts ? OP_SUBTRACT : now->op));
    if (subtracts && right->op == OP_INTEGER)
        put_number(self, -creal(right->value));
    else
        put_step(self, subtracts ? right->left : now->right, least_on_right, depth);
}

/* (z/2)^-v J_v(z), or the same of I. */
static void put_reduced_bessel(printer *self, const step *now, size_t depth) {
    put(self, now->op == OP_BESSEL_J ? "(besselj(" : "(besseli(");
    put_step(self, now->right, OF_SUM, depth);
    put(self, ", ");
    put_step(self, now->left, OF_SUM, depth);
    put(self, ")/(");
    put_step(self, now->left, OF_PRODUCT, depth);
    put(self, "/2)^");
    put_step(self, now->right, OF_ATOM, depth);
    put(self, ")");
}

static void put_step(printer *self, size_t index, precedence least, size_t depth) {
    const step *now = &self->tape->steps[index];
    if (self->length >= self->size || ++depth > self->size) {
        put(self, "...");
        return;
    }
    const bool brackets = precedence_of(now) < least;
    put(self, brackets ? "(" : "");
    if (now->op == OP_INTEGER || now->op == OP_DECIMAL) {
        put_number(self, creal(now->value));
    } else if (self->is_for_programs && tape_is_w(self->tape, index)) {
        put_step(self, now->left, OF_ATOM, depth);
    } else if (self->is_for_programs && (now->op == OP_BESSEL_J || now->op == OP_BESSEL_I)) {
        put_reduced_bessel(self, now, depth);
    } else if (!has_operands(now->op) || tape_is_w(self->tape, index)) {
        put(self, has_operands(now->op) ? "w" : name_of(now->op));
    } else if (is_of_kind(now->op, KINDS_BINARY)) {
        put_operation(self, now, depth);
    } else if (now->op == OP_NEGATE) {
        put(self, "-");
        put_step(self, now->left, OF_PRODUCT, depth);
    } else {
        put(self, name_of(now->op));
        put(self, "(");
        if (special_of(now->op)->order != NO_ORDER) {
            put_step(self, now->right, OF_SUM, depth);
            put(self, ", ");
        }
        put_step(self, now->left, OF_SUM, depth);
        put(self, ")");
    }
    put(self, brackets ? ")" : "");
}

static const char *print(const formula *expression, char *text, size_t size, bool is_for_programs) {
    printer self = {expression, text, 0, size - 3, is_for_programs};
    put_step(&self, expression->result, OF_SUM, 0);
    if (self.length >= self.size)
        memcpy(text + self.size - 1, "...", 4);
    return text;
}

const char *formula_print(const formula *expression, char text[FORMULA_PRINT_SIZE]) {
    return print(expression, text, FORMULA_PRINT_SIZE, false);
}

const char *formula_export(const formula *expression, char text[FORMULA_EXPORT_SIZE]) {
    return print(expression, text, FORMULA_EXPORT_SIZE, true);
}
