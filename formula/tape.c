#include "formula/tape.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 8 };

formula *tape_create(const char *text) {
    formula *tape = calloc(1, sizeof *tape);
    if (!tape)
        return NULL;
    tape->text = strdup(text);
    tape->capacity = FIRST_CAPACITY;
    tape->steps = calloc(tape->capacity, sizeof *tape->steps);
    if (tape->text && tape->steps)
        return tape;
    formula_free(tape);
    return NULL;
}

void formula_free(formula *expression) {
    if (!expression)
        return;
    free(expression->text);
    free(expression->steps);
    free(expression);
}

static size_t append(formula *tape, step next) {
    if (tape->count == tape->capacity) {
        step *grown = realloc(tape->steps, 2 * tape->capacity * sizeof *grown);
        if (!grown) {
            tape->out_of_memory = true;
            return 0;
        }
        tape->steps = grown;
        tape->capacity *= 2;
    }
    tape->steps[tape->count] = next;
    return tape->count++;
}

size_t tape_leaf(formula *tape, opcode op, double complex value, size_t position) {
    return append(tape,
                  (step){.op = op, .varies = op == OP_X, .position = position, .value = value});
}

size_t tape_binary(formula *tape, opcode op, size_t left, size_t right, size_t position) {
    const step *a = &tape->steps[left], *b = &tape->steps[right];
    const bool varies = a->varies || b->varies;
    return append(tape, (step){op, varies, left, right, position,
                               varies ? 0 : tape_apply(op, a->value, b->value)});
}

size_t tape_unary(formula *tape, opcode op, size_t operand, size_t position) {
    return tape_binary(tape, op, operand, operand, position);
}

bool formula_is_x(const formula *expression) {
    return expression->steps[expression->result].op == OP_X;
}

bool formula_require_constant(const formula *expression, formula_error *error) {
    for (size_t k = 0; k < expression->count; k++)
        if (expression->steps[k].op == OP_X)
            return formula_fail(error, expression->text, expression->steps[k].position,
                                "this must be a constant, without x");
    return true;
}
