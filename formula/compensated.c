/* Arithmetic is double-double (Dekker). A library function is taken at the high part and corrected
 * to first order, so its own ulp is all that it adds. */
#include "formula/compensated.h"

#include <float.h>
#include <stdlib.h>

#include "formula/formula_ball.h"
#include "formula/work.h"
#include "methods/numerics/scalar.h"

struct compensated_formula {
    const formula *tape;
    compensated constants[];
};

/* The relative error of a double-double operation; 16 u^2 covers division (Joldes, Muller and
 * Popescu, 2017). */
static const double double_double = 0x1p-102;

/* Underflow in a low part. */
static const double least_error = 0x1p-1070;

/* Below this relative change of an argument, first order in it is exact to well under an ulp. */
static const double first_order = 0x1p-30;

static const compensated unknown = {NAN, 0, 0, INFINITY};

static inline compensated two_sum(double a, double b, double error) {
    const double sum = a + b;
    return (compensated){sum, OQ_SUM_ERROR(a, b, sum), 0, error};
}

static inline compensated add(compensated a, compensated b) {
    const compensated high = two_sum(a.re, b.re, 0);
    const double lows = a.low + b.low, low = high.low + lows;
    const double rounding = lows == 0 ? 0 : DBL_EPSILON * (fabs(lows) + fabs(low));
    return two_sum(high.re, low, a.error + b.error + rounding);
}

static inline compensated multiply(compensated a, compensated b) {
    const double product = a.re * b.re;
    const bool exact_zero = (a.re == 0 && a.error == 0) || (b.re == 0 && b.error == 0);
    return two_sum(product, fma(a.re, b.re, -product) + (a.re * b.low + a.low * b.re),
                   a.error * (fabs(b.re) + b.error) + b.error * fabs(a.re) +
                       double_double * fabs(product) + (exact_zero ? 0 : least_error));
}

static inline compensated divide(compensated a, compensated b) {
    if (!(b.error <= first_order * fabs(b.re)))
        return unknown;
    const double quotient = a.re / b.re, size = fabs(quotient);
    const double lost = a.re == 0 ? 0 : least_error;
    return two_sum(quotient, (fma(-quotient, b.re, a.re) + a.low - quotient * b.low) / b.re,
                   (a.error + size * b.error + lost) / fabs(b.re) + double_double * size + lost);
}

static inline compensated negate(compensated a) {
    return (compensated){-a.re, -a.low, -a.im, a.error};
}

static compensated whole_power(compensated base, double n) {
    compensated power = {1, 0, 0, 0};
    for (unsigned bits = (unsigned)fabs(n); bits > 0; bits /= 2) {
        power = bits % 2 ? multiply(power, base) : power;
        base = bits > 1 ? multiply(base, base) : base;
    }
    return n < 0 ? divide((compensated){1, 0, 0, 0}, power) : power;
}

/* What is known of a library function at a point. */
typedef struct {
    double slope;
    double radius; /* within this distance the slope hardly changes, and no cut is crossed */
    double ulps;   /* of the C library; from glibc's table of known errors */
} local_behaviour;

static local_behaviour real_behaviour(opcode op, double u, double y) {
    const double to_ones = fabs(fabs(u) - 1);
    switch (op) {
    case OP_EXP:
        return (local_behaviour){y, 1, 1};
    case OP_LOG:
        return (local_behaviour){1 / u, u, 1};
    case OP_SIN:
        return (local_behaviour){cos(u), 1, 1};
    case OP_COS:
        return (local_behaviour){-sin(u), 1, 1};
    case OP_TAN:
        return (local_behaviour){1 + y * y, 1 / (1 + fabs(y)), 1};
    case OP_SINH:
        return (local_behaviour){hypot(1, y), 1, 2};
    case OP_COSH:
        return (local_behaviour){sinh(u), 1, 2};
    case OP_TANH:
        return (local_behaviour){(1 - y) * (1 + y), 1, 2};
    case OP_ASIN:
    case OP_ACOS:
        return (local_behaviour){(op == OP_ASIN ? 1 : -1) / sqrt((1 - u) * (1 + u)), to_ones, 1};
    case OP_ATAN:
        return (local_behaviour){1 / (1 + u * u), 1 + fabs(u), 1};
    case OP_ASINH:
        return (local_behaviour){1 / hypot(1, u), 1 + fabs(u), 2};
    case OP_ACOSH:
        return (local_behaviour){1 / (sqrt(u - 1) * sqrt(u + 1)), to_ones, 2};
    case OP_ATANH:
        return (local_behaviour){1 / ((1 - u) * (1 + u)), to_ones, 2};
    default: /* no radius, so balls take over */
        return (local_behaviour){NAN, NAN, NAN};
    }
}

static compensated real_function(opcode op, compensated u) {
    const double complex value = tape_apply(op, u.re, u.re);
    const double y = creal(value), moved = fabs(u.low) + u.error;
    const local_behaviour local = real_behaviour(op, u.re, y);
    const double slope = local.slope;
    if (cimag(value) != 0 || !(moved <= first_order * local.radius))
        return unknown;
    /* The last term is second order: it matters only where the slope and the value both vanish. */
    const bool exact_zero = y == 0 && op != OP_EXP;
    const double second = moved * (moved / local.radius) * (fabs(slope) + fabs(y) / local.radius);
    return two_sum(y, slope * u.low,
                   fabs(slope) * u.error + local.ulps * DBL_EPSILON * fabs(y) + second +
                       (exact_zero ? 0 : least_error));
}

static compensated square_root(compensated u) {
    if (u.re == 0 && u.error == 0)
        return u;
    if (!(u.error <= first_order * u.re))
        return unknown;
    const double root = sqrt(u.re);
    return two_sum(root, (fma(-root, root, u.re) + u.low) / (2 * root),
                   (u.error + least_error) / root + double_double * root);
}

static compensated real_power(compensated a, compensated b) {
    if (b.low == 0 && b.error == 0 && b.re == floor(b.re) && fabs(b.re) <= 1024)
        return whole_power(a, b.re);
    if (a.re == 0 && a.error == 0 && b.re > 2 * b.error)
        return a;
    const double y = pow(a.re, b.re), by_base = b.re / a.re, by_exponent = log(a.re);
    const double change = by_base * a.low + by_exponent * b.low;
    const double error = fabs(by_base) * a.error + fabs(by_exponent) * b.error;
    if (!(fabs(change) + error <= first_order && a.error <= first_order * a.re))
        return unknown;
    return two_sum(y, y * change, y * (error + DBL_EPSILON) + least_error);
}

static inline compensated real_step(opcode op, compensated a, compensated b) {
    switch (op) {
    case OP_ADD:
        return add(a, b);
    case OP_SUBTRACT:
        return add(a, negate(b));
    case OP_MULTIPLY:
        return multiply(a, b);
    case OP_DIVIDE:
        return divide(a, b);
    case OP_POWER:
        return real_power(a, b);
    case OP_NEGATE:
        return negate(a);
    case OP_ABS:
        return a.re < 0 ? negate(a) : a;
    case OP_SIGN:
        return fabs(a.re) >= 2 * a.error ? (compensated){(a.re > 0) - (a.re < 0), 0, 0, 0}
                                         : unknown;
    case OP_IMAG:
        return (compensated){0, 0, 0, a.error};
    case OP_REAL:
    case OP_CONJ:
        return a;
    case OP_SQRT:
        return square_root(a);
    case OP_EXP:
    case OP_LOG:
    case OP_SIN:
    case OP_COS:
    case OP_TAN:
    case OP_SINH:
    case OP_COSH:
    case OP_TANH:
    case ANY_INVERSE:
        return real_function(op, a);
    case ANY_SPECIAL_OR_LEAF:
        break;
    }
    return unknown;
}

/* Plain complex doubles. Only arithmetic and the exponential are bounded; balls do the rest. */
static compensated complex_step(opcode op, compensated a, compensated b) {
    const double complex u = CMPLX(a.re, a.im), v = CMPLX(b.re, b.im), y = tape_apply(op, u, v);
    const double size = cabs(y), in_u = a.error + fabs(a.low), in_v = b.error + fabs(b.low);
    double error = INFINITY;
    if (op == OP_ADD || op == OP_SUBTRACT)
        error = in_u + in_v + DBL_EPSILON / 2 * size;
    else if (op == OP_MULTIPLY) /* sqrt 5 u: Brent, Percival and Zimmermann */
        error = in_u * (cabs(v) + in_v) + in_v * cabs(u) + 1.12 * DBL_EPSILON * size;
    else if (op == OP_DIVIDE && in_v <= first_order * cabs(v))
        error = (in_u + size * in_v + least_error) / cabs(v) + 2.5 * DBL_EPSILON * size;
    else if (op == OP_EXP && in_u <= first_order)
        error = size * (in_u + 2 * DBL_EPSILON);
    else if (op == OP_NEGATE || op == OP_CONJ || op == OP_REAL || op == OP_IMAG)
        error = in_u;
    else if (op == OP_ABS)
        error = in_u + DBL_EPSILON * size;
    /* A rounded imaginary part of 0 could lie on either side of a branch cut. */
    const bool surely_real = op == OP_REAL || op == OP_IMAG || op == OP_ABS;
    const double im = cimag(y) == 0 && !surely_real ? DBL_TRUE_MIN : cimag(y);
    return (compensated){creal(y), 0, im, error + least_error};
}

static compensated round_ball(const acb_t ball) {
    compensated out;
    split_arf(arb_midref(acb_realref(ball)), &out.re, &out.low);
    out.im = arf_get_d(arb_midref(acb_imagref(ball)), ARF_RND_NEAR);
    acb_t rest;
    acb_init(rest);
    join_arf(arb_midref(acb_realref(rest)), out.re, out.low);
    arb_set_d(acb_imagref(rest), out.im);
    acb_sub(rest, rest, ball, MAG_BITS);
    out.error = from_log2(ball_upper(rest));
    acb_clear(rest);
    if (out.im == 0 && !acb_is_real(ball))
        out.im = DBL_TRUE_MIN;
    return out;
}

compensated_formula *compensated_create(const formula *expression) {
    compensated_formula *self = calloc(1, sizeof *self + expression->count * sizeof(compensated));
    if (!self)
        return NULL;
    self->tape = expression;
    formula_ball balls;
    formula_ball_init(&balls, expression);
    formula_ball_constants(&balls, 256);
    for (size_t k = 0; k < expression->count; k++)
        if (!expression->steps[k].varies)
            self->constants[k] = round_ball(balls.registers + k);
    formula_ball_clear(&balls);
    return self;
}

void compensated_free(compensated_formula *self) {
    free(self);
}

void compensated_evaluate(const compensated_formula *self, size_t count, compensated *x) {
    enum { STACK_REGISTERS = 256 };
    const formula *tape = self->tape;
    const size_t bytes = tape->count * sizeof(compensated);
    compensated on_stack[STACK_REGISTERS];
    compensated *registers = tape->count <= STACK_REGISTERS ? on_stack : mp_allocate(bytes);
    for (size_t k = 0; k < tape->count; k++)
        registers[k] = self->constants[k];
    work_add((double)count *
             (0.5 + 0.03 * (double)tape->count)); /* the method's own is in the 0.5 */
    for (size_t j = 0; j < count; j++) {
        for (size_t k = 0; k < tape->count; k++) {
            const step *now = &tape->steps[k];
            if (!now->varies)
                continue;
            const compensated a = registers[now->left], b = registers[now->right];
            if (now->op == OP_X)
                registers[k] = x[j];
            else if (is_special(now->op) ||
                     !(a.error + b.error + fabs(a.re) + fabs(b.re) < INFINITY))
                registers[k] = unknown;
            else
                registers[k] = (a.im == 0 && b.im == 0 ? real_step : complex_step)(now->op, a, b);
        }
        x[j] = registers[tape->result];
    }
    if (registers != on_stack)
        mp_release(registers, bytes);
}
