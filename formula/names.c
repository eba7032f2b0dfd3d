#include "formula/names.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "formula/special.h"
#include "formula/token.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static bool is_among(word name, const char *spellings,
                     int (*order)(const char *, const char *, size_t)) {
    /* On words this short, a plain loop is faster than strcspn. */
    for (const char *next = spellings, *end; *next; next = end + (*end == ' ')) {
        for (end = next; *end && *end != ' ';)
            end++;
        if ((size_t)(end - next) == name.length && order(next, name.start, name.length) == 0)
            return true;
    }
    return false;
}

bool word_is(word name, const char *spellings) {
    return is_among(name, spellings, strncasecmp);
}

bool word_is_exactly(word name, const char *spellings) {
    return is_among(name, spellings, strncmp);
}

bool text_is_one_of(const char *text, const char *spellings) {
    return word_is((word){text, strlen(text)}, spellings);
}

/* Case counts: J, Im and m_e are people's own names. */
bool append_constant(formula *tape, word name, bool has_prefix, size_t position, size_t *index) {
    static const struct {
        const char *names;
        double re, im;
        opcode op, scaling;
        int scale;
        bool needs_prefix;
    } constants[] = {
        {"i j im I", 0, 1, OP_I},
        {"e E M_E", M_E, 0, OP_E},
        {"pi Pi PI \u03c0 M_PI", M_PI, 0, OP_PI},
        {"M_PI_2", M_PI, 0, OP_PI, OP_DIVIDE, 2},
        {"M_PI_4", M_PI, 0, OP_PI, OP_DIVIDE, 4},
        {"tau", M_PI, 0, OP_PI, OP_MULTIPLY, 2, true},
    };
    size_t k = 0;
    while (k < COUNT(constants) && !word_is_exactly(name, constants[k].names))
        k++;
    if (k == COUNT(constants) || (constants[k].needs_prefix && !has_prefix))
        return false;
    if (tape)
        *index =
            tape_leaf(tape, constants[k].op, CMPLX(constants[k].re, constants[k].im), position);
    if (tape && constants[k].scale != 0)
        *index = tape_binary(tape, constants[k].scaling, *index,
                             tape_leaf(tape, OP_INTEGER, constants[k].scale, position), position);
    return true;
}

typedef struct {
    formula *tape;
    const named_function *called;
    size_t position;
} call;

typedef enum { ONE_ARGUMENT, TWO_ARGUMENTS, TWO_OR_MORE, ORDER_FIRST } signature;

struct named_function {
    const char *names; /* NULL if they and the signature are in a special function's row */
    /* With one argument, b is the whole number `parameter`. With an order, it is that. */
    size_t (*build)(const call *self, size_t a, size_t b);
    opcode op;
    signature takes;
    int parameter;
};

static size_t whole(const call *self, int value) {
    return tape_leaf(self->tape, OP_INTEGER, value, self->position);
}
static size_t apply(const call *self, opcode op, size_t a, size_t b) {
    return tape_binary(self->tape, op, a, b, self->position);
}
static size_t half_of(const call *self, size_t a) {
    return apply(self, OP_DIVIDE, a, whole(self, 2));
}
static size_t pi(const call *self) {
    return tape_leaf(self->tape, OP_PI, M_PI, self->position);
}

static size_t plain(const call *self, size_t a, size_t b) {
    const opcode op = self->called->op;
    return apply(self, op, a, is_special(op) ? b : a);
}

static size_t reciprocal(const call *self, size_t a, size_t b) {
    const size_t value = plain(self, a, b);
    return apply(self, OP_DIVIDE, whole(self, 1), value);
}

static size_t logarithm(const call *self, size_t a, size_t base) {
    const size_t natural = apply(self, OP_LOG, a, a);
    return apply(self, OP_DIVIDE, natural, apply(self, OP_LOG, base, base));
}

/* These two need no care of their own, because a formula may cancel. */
static size_t log_of_one_plus(const call *self, size_t a, size_t one) {
    const size_t sum = apply(self, OP_ADD, one, a);
    return apply(self, OP_LOG, sum, sum);
}
static size_t exp_minus_one(const call *self, size_t a, size_t one) {
    return apply(self, OP_SUBTRACT, apply(self, OP_EXP, a, a), one);
}

/* pow would magnify the rounding of e. */
size_t append_power(formula *tape, size_t base, size_t exponent, size_t position) {
    return tape->steps[base].op == OP_E ? tape_unary(tape, OP_EXP, exponent, position)
                                        : tape_binary(tape, OP_POWER, base, exponent, position);
}

static size_t power(const call *self, size_t a, size_t b) {
    return append_power(self->tape, a, b, self->position);
}

static size_t sign_of_difference(const call *self, size_t a, size_t b) {
    const size_t difference = apply(self, OP_SUBTRACT, a, b);
    const size_t real = apply(self, OP_REAL, difference, difference);
    return apply(self, OP_SIGN, real, real);
}

/* With s = sign(b - a), a < b is s (s + 1) / 2, and a <= b is 1 - (b < a). */
size_t append_less(formula *tape, size_t a, size_t b, bool or_equal, size_t position) {
    const call self = {tape, NULL, position};
    const size_t s = or_equal ? sign_of_difference(&self, a, b) : sign_of_difference(&self, b, a);
    const size_t one = whole(&self, 1);
    const size_t less = half_of(&self, apply(&self, OP_MULTIPLY, s, apply(&self, OP_ADD, s, one)));
    return or_equal ? apply(&self, OP_SUBTRACT, one, less) : less;
}

/* Each is weighted by 0 or 1. In (a + b + |a - b|) / 2, a huge loser would cancel. */
static size_t extreme(const call *self, size_t a, size_t b) {
    const size_t s = self->called->parameter > 0 ? sign_of_difference(self, a, b)
                                                 : sign_of_difference(self, b, a);
    const size_t one = whole(self, 1);
    const size_t first = apply(self, OP_MULTIPLY, a, apply(self, OP_ADD, one, s));
    return half_of(self, apply(self, OP_ADD, first,
                               apply(self, OP_MULTIPLY, b, apply(self, OP_SUBTRACT, one, s))));
}

/* (z / 2)^raised times the entire part of the order given. */
static size_t scaled_bessel(const call *self, opcode op, size_t z, size_t raised, size_t order) {
    const size_t entire = apply(self, op, z, order);
    const step *exponent = &self->tape->steps[raised];
    if (exponent->op == OP_INTEGER && exponent->value == 0)
        return entire;
    return apply(self, OP_MULTIPLY, apply(self, OP_POWER, half_of(self, z), raised), entire);
}

/* J_-n = (-1)^n J_n and I_-n = I_n spare a 0 / 0. Only an order that is typed as -n is seen. */
static size_t of_first_kind(const call *self, opcode op, size_t z, size_t order) {
    const step given = self->tape->steps[order], n = self->tape->steps[given.left];
    if (given.op != OP_NEGATE || n.op != OP_INTEGER || n.uses_w ||
        creal(n.value) != round(creal(n.value)))
        return scaled_bessel(self, op, z, order, order);
    const size_t value = scaled_bessel(self, op, z, given.left, given.left);
    return op == OP_BESSEL_J && fmod(creal(n.value), 2) != 0 ? apply(self, OP_NEGATE, value, value)
                                                             : value;
}

static size_t first_kind(const call *self, size_t z, size_t order) {
    return of_first_kind(self, self->called->op, z, order);
}

static size_t hankel(const call *self, size_t z, size_t order) {
    const size_t j = of_first_kind(self, OP_BESSEL_J, z, order);
    const size_t unit = tape_leaf(self->tape, OP_I, CMPLX(0, 1), self->position);
    return apply(self, self->called->op, j,
                 apply(self, OP_MULTIPLY, unit, apply(self, OP_BESSEL_Y, z, order)));
}

/* sqrt(pi / 2z) J_(n + 1/2)(z) */
static size_t spherical(const call *self, size_t z, size_t n) {
    const size_t order = apply(self, OP_ADD, n, half_of(self, whole(self, 1))), circle = pi(self);
    const size_t factor = half_of(self, apply(self, OP_SQRT, circle, circle));
    return apply(self, OP_MULTIPLY, factor, scaled_bessel(self, OP_BESSEL_J, z, n, order));
}

/* With z = sqrt(1 - m) and M = agm(1, z): K = pi / 2M, and E = K (1 - m + m z M' / M). */
static size_t elliptic(const call *self, size_t m, size_t derivative) {
    const size_t rest = apply(self, OP_SUBTRACT, whole(self, 1), m),
                 z = apply(self, OP_SQRT, rest, rest);
    const size_t mean = apply(self, OP_AGM, z, whole(self, 0));
    const size_t first_kind_value = apply(self, OP_DIVIDE, half_of(self, pi(self)), mean);
    if (self->called->parameter == 0)
        return first_kind_value;
    const size_t ratio = apply(self, OP_DIVIDE, apply(self, OP_AGM, z, derivative), mean);
    const size_t change = apply(self, OP_MULTIPLY, apply(self, OP_MULTIPLY, m, z), ratio);
    return apply(self, OP_MULTIPLY, first_kind_value, apply(self, OP_ADD, rest, change));
}

#define AS_FUNCTION(NAME, spelling) {#spelling, plain, OP_##NAME},
#define AS_IN_ROW(NAME, name) {NULL, plain, OP_##NAME},
static const named_function functions[] = {
    {"abs fabs absolute", plain, OP_ABS},
    {"sign sgn", plain, OP_SIGN},
    {"real re", plain, OP_REAL},
    {"imag im", plain, OP_IMAG},
    {"conj conjugate", plain, OP_CONJ},
    {"ln", plain, OP_LOG},
    {"log10", logarithm, .parameter = 10},
    {"log2", logarithm, .parameter = 2},
    {"log1p", log_of_one_plus, .parameter = 1},
    {"expm1", exp_minus_one, .parameter = 1},
    {"sec", reciprocal, OP_COS},
    {"csc", reciprocal, OP_SIN},
    {"cot", reciprocal, OP_TAN},
    {"sech", reciprocal, OP_COSH},
    {"csch", reciprocal, OP_SINH},
    {"coth", reciprocal, OP_TANH},
    {"arcsin", plain, OP_ASIN},
    {"arccos", plain, OP_ACOS},
    {"arctan", plain, OP_ATAN},
    {"arcsinh", plain, OP_ASINH},
    {"arccosh", plain, OP_ACOSH},
    {"arctanh", plain, OP_ATANH},
    {"pow power", power, .takes = TWO_ARGUMENTS},
    {"min minimum fmin", extreme, .takes = TWO_OR_MORE, -1},
    {"max maximum fmax", extreme, .takes = TWO_OR_MORE, 1},
    {"gamma tgamma", reciprocal, OP_RGAMMA},
    {"ellipk", elliptic},
    {"ellipe", elliptic, .parameter = 1},
    {"besselj jv jn cyl_bessel_j", first_kind, OP_BESSEL_J, ORDER_FIRST},
    {"besseli iv cyl_bessel_i", first_kind, OP_BESSEL_I, ORDER_FIRST},
    {"hankel1 hankelh1", hankel, OP_ADD, ORDER_FIRST},
    {"hankel2 hankelh2", hankel, OP_SUBTRACT, ORDER_FIRST},
    {"sphericalj spherical_jn sph_bessel sphericalbesselj", spherical, .takes = ORDER_FIRST},
    {"j0", first_kind, OP_BESSEL_J},
    {"j1", first_kind, OP_BESSEL_J, .parameter = 1},
    {"y0", plain, OP_BESSEL_Y},
    {"y1", plain, OP_BESSEL_Y, .parameter = 1},
    ANALYTIC_FUNCTIONS(AS_FUNCTION) SPECIAL_FUNCTIONS(AS_IN_ROW)};

const named_function *function_named(word name) {
    for (size_t k = 0; k < COUNT(functions); k++)
        if (word_is(name, functions[k].names ? functions[k].names
                                             : special_of(functions[k].op)->typed_as))
            return &functions[k];
    return NULL;
}

static signature signature_of(const named_function *called) {
    if (called->names)
        return called->takes;
    return special_of(called->op)->order == NO_ORDER ? ONE_ARGUMENT : ORDER_FIRST;
}

static const char *fault_in(const formula *tape, const named_function *called,
                            const size_t *arguments, size_t count) {
    const signature takes = signature_of(called);
    if (takes == ONE_ARGUMENT && count > 1 && called->op == OP_LOG)
        return "log of two arguments has two meanings: write log(a)/log(b), with b the base";
    if (takes == ONE_ARGUMENT)
        return count > 1
                   ? "unexpected comma: decimals take a point, and this function takes one argument"
                   : NULL;
    if (takes == TWO_OR_MORE)
        return count < 2 ? "this function takes two arguments or more" : NULL;
    if (count != 2)
        return takes == ORDER_FIRST
                   ? "this function takes an order and an argument, as in besselj(0, x)"
                   : "this function takes two arguments";
    const step *order = &tape->steps[arguments[0]];
    if (takes == ORDER_FIRST && (order->varies || cimag(order->value) != 0 ||
                                 !(fabs(creal(order->value)) <= SPECIAL_MOST_ORDER)))
        return "the order comes first, and must be a real constant from -1000 to 1000";
    return NULL;
}

const char *append_call(formula *tape, const named_function *called, const size_t *arguments,
                        size_t count, size_t position, size_t *index) {
    const char *fault = fault_in(tape, called, arguments, count);
    if (fault)
        return fault;
    const call self = {tape, called, position};
    const signature takes = signature_of(called);
    *index = arguments[0];
    if (takes == ONE_ARGUMENT) {
        const bool has_parameter = called->build != plain || is_special(called->op);
        *index =
            called->build(&self, *index, has_parameter ? whole(&self, called->parameter) : *index);
    } else if (takes == ORDER_FIRST) {
        *index = called->build(&self, arguments[1], arguments[0]);
    } else {
        for (size_t k = 1; k < count; k++)
            *index = called->build(&self, *index, arguments[k]);
    }
    return NULL;
}

static const char infinity_spellings[] = "inf infinity infty oo \u221e";

double infinity_spelled(const char *text) {
    token next = token_at(text, 0);
    const double sign = next.kind == TOKEN_MINUS ? -1 : 1;
    if (next.kind == TOKEN_MINUS || next.kind == TOKEN_PLUS)
        next = token_after(text, next);
    return word_is((word){text + next.start, next.length}, infinity_spellings) &&
                   token_after(text, next).kind == TOKEN_END
               ? sign * INFINITY
               : 0;
}

const char *refusal_of(word name) {
    static const struct {
        const char *names, *reason;
    } refused[] = {
        {"sinc", "sinc has two meanings: write sin(x)/x, or sin(pi*x)/(pi*x)"},
        {"elliptick elliptice", "this has two meanings: write ellipk(m) or ellipe(m) of the "
                                "parameter m, or ellipk(k^2) of the modulus k"},
        {"lg", "lg has two meanings: write log10, or log2"},
        {infinity_spellings, "infinity can only be a whole limit, inf or -inf"},
        {"nan", "NaN is not a number that can be used"},
    };
    for (size_t k = 0; k < COUNT(refused); k++)
        if (word_is(name, refused[k].names))
            return refused[k].reason;
    return NULL;
}

const char *refusal_after(word prefix, word name) {
    return word_is(prefix, "sympy. sp.") && word_is(name, "jn yn")
               ? "SymPy's jn and yn are spherical, and SciPy's are not: write sphericalj, besselj "
                 "or bessely"
               : NULL;
}
