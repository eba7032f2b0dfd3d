/* Evaluation in doubles, a step at a time over a batch of points. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formula/special.h"
#include "formula/work.h"

enum { STACK_REGISTERS = 1024, BATCH = 64 };

static inline double apply_real(opcode op, double a, double b) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return b == 2 ? a * a : pow(a, b);
    case OP_NEGATE:
        return -a;
    case OP_ABS:
        return fabs(a);
    case OP_SIGN:
        return a == 0 ? 0 : a / fabs(a);
    case OP_IMAG:
        return 0;
#define AS_REAL_CASE(NAME, name)                                                                   \
    case OP_##NAME:                                                                                \
        return name(a);
        ANALYTIC_FUNCTIONS(AS_REAL_CASE)
    case OP_REAL:
    case OP_CONJ:
        return a;
    case ANY_SPECIAL_OR_LEAF:
        break;
    }
    return NAN;
}

/* Small whole exponents by squaring, which keeps i^2 real. */
static double complex complex_power(double complex base, double complex exponent) {
    const double n = creal(exponent);
    if (cimag(exponent) != 0 || n != floor(n) || fabs(n) > 64)
        return cpow(base, exponent);
    double complex power = 1;
    for (unsigned bits = (unsigned)fabs(n); bits > 0; bits /= 2, base *= base)
        if (bits % 2)
            power *= base;
    return n < 0 ? 1 / power : power;
}

static double complex apply_complex(opcode op, double complex a, double complex b) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return complex_power(a, b);
    case OP_NEGATE:
        return -a;
    case OP_ABS:
        return cabs(a);
    case OP_SIGN:
        return a / cabs(a);
    case OP_REAL:
        return creal(a);
    case OP_IMAG:
        return cimag(a);
    case OP_CONJ:
        return conj(a);
#define AS_COMPLEX_CASE(NAME, name)                                                                \
    case OP_##NAME:                                                                                \
        return c##name(a);
        ANALYTIC_FUNCTIONS(AS_COMPLEX_CASE)
    case ANY_SPECIAL_OR_LEAF:
        break;
    }
    return NAN;
}

static inline double complex apply(opcode op, double complex left, double complex right) {
    if (is_special(op))
        return special_in_doubles(op, left, creal(right));
    if (cimag(left) == 0 && cimag(right) == 0) {
        const double real = apply_real(op, creal(left), creal(right));
        if (!isnan(real))
            return real;
    }
    /* Adding 0 clears the sign of a zero, so a branch cut is always met from the same side. */
    const double complex z = apply_complex(op, CMPLX(creal(left) + 0.0, cimag(left)), right);
    return CMPLX(creal(z), cimag(z) + 0.0);
}

double complex tape_apply(opcode op, double complex left, double complex right) {
    return apply(op, left, right);
}

/* Every step at `width` points: row k of `registers` gets step k, for k <= index. Each point is
 * `parts` doubles: 1 if it is real, and 2 if it is complex. */
static void tape_run(const formula *tape, size_t index, size_t width, const double *x, size_t parts,
                     double complex *registers) {
    for (size_t k = 0; k <= index; k++) {
        const step *now = &tape->steps[k];
        const double complex *left = registers + now->left * width;
        const double complex *right = registers + now->right * width;
        double complex *row = registers + k * width;
        for (size_t j = 0; j < width; j++) {
            if (!now->varies)
                row[j] = now->value;
            else if (now->op == OP_X)
                row[j] = parts == 1 ? x[j] : CMPLX(x[2 * j], x[2 * j + 1]);
            else
                row[j] = apply(now->op, left[j], right[j]);
        }
    }
}

/* formula_evaluate for any step. */
static bool tape_evaluate(const formula *tape, size_t index, size_t count, const double *x,
                          size_t parts, double complex *out) {
    double complex on_stack[STACK_REGISTERS];
    const size_t rows = index + 1;
    const bool fits = rows <= STACK_REGISTERS;
    const size_t batch = fits ? STACK_REGISTERS / rows : 1;
    double complex *registers = fits ? on_stack : calloc(rows, sizeof *registers);
    if (!registers)
        return false;
    work_add(0.02 * (double)(count * rows));
    for (size_t done = 0; done < count; done += batch) {
        const size_t width = count - done < batch ? count - done : batch;
        tape_run(tape, index, width, x + done * parts, parts, registers);
        memcpy(out + done, registers + index * width, width * sizeof *out);
    }
    if (!fits)
        free(registers);
    return true;
}

bool formula_evaluate(const formula *expression, size_t count, const double *x,
                      double complex *out) {
    return tape_evaluate(expression, expression->result, count, x, 1, out);
}

bool formula_evaluate_complex(const formula *expression, size_t count, const double complex *z,
                              double complex *out) {
    return tape_evaluate(expression, expression->result, count, (const double *)z, 2, out);
}

/* Allows for the rounding in a form such as exp(i*x) * exp(-i*x). */
static bool has_imaginary_part(double complex z) {
    return fabs(cimag(z)) > 8 * DBL_EPSILON * fabs(creal(z));
}

bool formula_evaluate_real(const formula *expression, size_t count, const double *x, double *out) {
    double complex values[BATCH];
    for (size_t done = 0; done < count; done += BATCH) {
        const size_t width = count - done < BATCH ? count - done : BATCH;
        if (!formula_evaluate(expression, width, x + done, values))
            return false;
        for (size_t j = 0; j < width; j++)
            out[done + j] = has_imaginary_part(values[j]) ? NAN : creal(values[j]);
    }
    return true;
}

static bool is_complex_at(const formula *tape, size_t index, double x) {
    double complex value = 0;
    return tape_evaluate(tape, index, 1, &x, 1, &value) && has_imaginary_part(value);
}

bool formula_require_real(const formula *expression, double x, formula_error *error) {
    if (!is_complex_at(expression, expression->result, x))
        return true;
    /* Follow the imaginary part down to the step that made it from real operands. */
    const step *cause = &expression->steps[expression->result];
    while (has_operands(cause->op)) {
        if (is_complex_at(expression, cause->left, x))
            cause = &expression->steps[cause->left];
        else if (is_complex_at(expression, cause->right, x))
            cause = &expression->steps[cause->right];
        else
            break;
    }
    return formula_fail(error, expression->text, cause->position,
                        cause->op == OP_I ? "the value must be real, and this i makes it complex"
                                          : "the value must be real, and this makes it complex");
}
