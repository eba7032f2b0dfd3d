#include "formula/tape.h"

#include <stdlib.h>
#include <string.h>

#include "formula/work.h"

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
    return append(tape,
                  (step){op, varies, left, right, position,
                         varies ? 0 : tape_apply(op, a->value, b->value), a->uses_w || b->uses_w});
}

size_t tape_unary(formula *tape, opcode op, size_t operand, size_t position) {
    return tape_binary(tape, op, operand, operand, position);
}

size_t tape_add_text(formula *tape, const char *text, size_t length) {
    const size_t position = strlen(tape->text) + 2;
    char *grown = realloc(tape->text, position + length + 1);
    if (!grown) {
        tape->out_of_memory = true;
        return 0;
    }
    tape->text = grown;
    grown[position - 2] = ';';
    grown[position - 1] = ' ';
    memcpy(grown + position, text, length);
    grown[position + length] = '\0';
    return position;
}

size_t tape_graft(formula *tape, const formula *other) {
    const size_t position = tape_add_text(tape, other->text, strlen(other->text)),
                 first = tape->count;
    for (size_t k = 0; k < other->count && !tape->out_of_memory; k++) {
        step copy = other->steps[k];
        copy.left += first;
        copy.right += first;
        copy.position += position;
        append(tape, copy);
    }
    return tape->out_of_memory ? 0 : first + other->result;
}

formula *tape_extract(const formula *tape, size_t result) {
    size_t *index = calloc(result + 1, sizeof *index);
    formula *copy = index && !tape->out_of_memory ? tape_create(tape->text) : NULL;
    work_add(0.3 + 0.004 * (double)result);
    if (copy) {
        index[result] = 1;
        for (size_t k = result; k > 0; k--)
            if (index[k] && has_operands(tape->steps[k].op))
                index[tape->steps[k].left] = index[tape->steps[k].right] = 1;
        for (size_t k = 0; k <= result; k++) {
            step moved = tape->steps[k];
            moved.left = has_operands(moved.op) ? index[moved.left] : 0;
            moved.right = has_operands(moved.op) ? index[moved.right] : 0;
            index[k] = index[k] ? append(copy, moved) : 0;
        }
        copy->result = index[result];
    }
    free(index);
    if (!copy || !copy->out_of_memory)
        return copy;
    formula_free(copy);
    return NULL;
}

formula *formula_copy(const formula *expression) {
    return tape_extract(expression, expression->result);
}

bool formula_uses_w(const formula *expression) {
    return expression->steps[expression->result].uses_w;
}

const char *formula_text(const formula *expression) {
    return expression->text;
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
