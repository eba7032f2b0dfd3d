#include "tests/support/random_tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/array.h"

/* In a template, U and V are the operands, u and v their derivatives, and K a number. */
typedef enum { TAME, STEEP, TINY, FRACTION, FREQUENCY } number_kind;

typedef struct {
    const char *spellings[3];
    const char *derivative; /* NULL if it may jump or be singular */
    number_kind number;
    bool hides; /* from any sampling in doubles */
} operation;

/* Real operands give a real result. */
static const operation operations[] = {
    {{"(U+V)", "(V+U)", "((U+1e9)+(V-1e9))"}, "(u+v)"},
    {{"(U-K*V)", "(-(K*V-U))", "(U+(-K)*V)"}, "(u-K*v)"},
    {{"(U*V)", "(V*U)", "(((U+V)^2-(U-V)^2)/4)"}, "(u*V+U*v)"},
    {{"(U/(1+V^2))", "(U*(1+V*V)^(-1))", "(U*cos(atan(V))^2)"}, "((u-2*U*V*v/(1+V^2))/(1+V^2))"},
    {{"sin(K*U)", "imag(exp(i*K*U))", "cos(K*U-pi/2)"}, "(K*u*cos(K*U))", FREQUENCY},
    {{"cos(K+U)", "real(exp(i*(K+U)))", "(1-2*sin((K+U)/2)^2)"}, "(-u*sin(K+U))"},
    {{"exp(K*tanh(U))", "(2^(K*tanh(U)/log(2)))", "(1/exp(-K*tanh(U)))"},
     "(K*u*exp(K*tanh(U))/cosh(U)^2)"},
    {{"log(1+U^2)", "(2*log(abs(1+i*U)))", "(log2(1+U*U)*log(2))"}, "(2*U*u/(1+U^2))"},
    {{"asinh(K*U)", "log(K*U+sqrt(1+(K*U)^2))", "(-asinh(-K*U))"}, "(K*u/sqrt(1+(K*U)^2))"},
    {{"acos(U/(2+U^2))", "(pi/2-asin(U/(2+U^2)))", "imag(acosh(U/(2+U^2)))"},
     "(-u*(2-U^2)/(2+U^2)/sqrt(4+3*U^2+U^4))"},
    {{"(U^3)", "(U*U*U)", "((U+1)^3-3*U^2-3*U-1)"}, "(3*U^2*u)"},
    {{"abs(U)", "(U*sign(U))", "sqrt(U^2)"}, "(u*sign(U))", TAME, true},
    {{"(abs(U)^K)", "((U^2)^(K/2))", "exp(K*log(abs(U)))"}, NULL, FRACTION, true},
    {{"real(sqrt(U))", "sqrt((U+abs(U))/2)", "imag(sqrt(-U))"}, NULL, TAME, true},
    {{"sign(U-K)", "(abs(U-K)/(U-K))", "(1-2*imag(log(U-K))/pi)"}, NULL, FRACTION, true},
    {{"exp(-(K*U)^2)", "(1/exp((K*U)^2))", "(10^(-(K*U)^2/log(10)))"},
     "(-2*K^2*U*u*exp(-(K*U)^2))",
     STEEP,
     true},
    {{"sech(K*U)", "(2/(exp(K*U)+exp(-K*U)))", "(cosh(K*U)^(-1))"},
     "(-K*u*tanh(K*U)*sech(K*U))",
     STEEP,
     true},
    {{"tanh(K*U)", "(1-2/(exp(2*K*U)+1))", "(-tanh(-K*U))"}, "(K*u*sech(K*U)^2)", STEEP, true},
    {{"atan(K*U)", "imag(log(1+i*K*U))", "imag(atanh(i*K*U))"}, "(K*u/(1+(K*U)^2))", STEEP, true},
    {{"sqrt(K^-2+U^2)", "abs(U+i/K)", "((K^-2+U*U)^0.5)"}, "(U*u/sqrt(K^-2+U^2))", STEEP, true},
    {{"((exp(K*sin(U))-1)/K)", "(2*exp(K*sin(U)/2)*sinh(K*sin(U)/2)/K)", "(e^(K*sin(U))/K-1/K)"},
     "(u*cos(U)*exp(K*sin(U)))",
     TINY,
     true},
    {{"((1-cos(K*U))/K^2)", "(2*(sin(K*U/2)/K)^2)", "(K^-2-cos(K*U)/K^2)"},
     "(u*sin(K*U)/K)",
     TINY,
     true},
    {{"(sin(U)/U)", "(sin(U)*U^(-1))", "(1/U*sin(U))"}, "(u*(cos(U)-sin(U)/U)/U)", TAME, true},
};

typedef struct {
    char value[TEXT_SIZE], slope[TEXT_SIZE];
} node;

/* Every choice is drawn in a statement of its own: C leaves the order of arguments open. */
typedef struct {
    rng shape, spelling;
    bool respell, differentiable, gentle;
    const char *x;
    double from, length;
    bool hides, too_long;
} grower;

/* `parts` are the texts of U, V, u, v and K. */
static void expand(grower *self, char *out, const char *template, const char *const parts[5]) {
    size_t length = 0;
    for (const char *c = template; *c; c++) {
        const char *slot = strchr("UVuvK", *c), letter[] = {*c, '\0'};
        const char *text = slot ? parts[strcspn("UVuvK", letter)] : letter;
        self->too_long |= length + strlen(text) >= TEXT_SIZE;
        length +=
            self->too_long ? 0 : (size_t)snprintf(out + length, TEXT_SIZE - length, "%s", text);
    }
    out[length] = '\0';
}

static double draw_number(rng *r, number_kind kind) {
    switch (kind) {
    case STEEP:
        return magnitude(r, 0.5, 8);
    case TINY:
        return magnitude(r, -14, -2);
    case FRACTION:
        return uniform(r, 0.05, 0.95);
    case FREQUENCY:
        return magnitude(r, 0, 1.5);
    default:
        return uniform(r, 0.2, 3);
    }
}

/* A line that vanishes at an end, at a point of every grid, or anywhere. */
static void grow_leaf(grower *self, node *out) {
    const size_t kind = pick(&self->shape, 5);
    const double anywhere = uniform(&self->shape, -0.2, 1.2);
    const double root = self->from + self->length * (kind < 3 ? 0.5 * (double)kind : anywhere);
    const double slope = uniform(&self->shape, 0.5, 3) / self->length;
    snprintf(out->value, TEXT_SIZE, "(%.2g*(%s-(%.8g)))", slope, self->x, root);
    snprintf(out->slope, TEXT_SIZE, "%.2g", slope);
}

static void grow(grower *self, node *out, size_t depth) {
    if (depth == 0 || pick(&self->shape, 8) == 0) {
        grow_leaf(self, out);
        return;
    }
    const operation *chosen;
    do /* the first four, which have two operands, as often as the rest */
        chosen = &operations[pick(&self->shape, pick(&self->shape, 3) ? COUNT(operations) : 4)];
    while ((self->differentiable && !chosen->derivative) || (self->gentle && chosen->hides));
    self->hides |= chosen->hides;
    node *operands = calloc(2, sizeof *operands);
    if (!operands)
        abort();
    grow(self, &operands[0], depth - 1);
    if (strchr(chosen->spellings[0], 'V'))
        grow(self, &operands[1], depth - 1);
    char number[32];
    snprintf(number, sizeof number, "%.3g", draw_number(&self->shape, chosen->number));
    const char *const parts[] = {operands[0].value, operands[1].value, operands[0].slope,
                                 operands[1].slope, number};
    expand(self, out->value, chosen->spellings[self->respell ? pick(&self->spelling, 3) : 0],
           parts);
    if (self->differentiable)
        expand(self, out->slope, chosen->derivative, parts);
    free(operands);
}

typedef struct {
    node f, g;
    double w;
} drawing;

static grower begin(uint64_t seed, const char *x) {
    static const double starts[] = {0, 0, 0, -1, -0.3, 2, 1000};
    static const double lengths[] = {1, 1, 1, 2, 0.7, 3.5, 1e-4, 1e5};
    grower self = {.shape = {seed * 0x9FB21C651E98DF25U}, .spelling = {~seed}, .x = x};
    self.from = starts[pick(&self.shape, COUNT(starts))];
    self.length = lengths[pick(&self.shape, COUNT(lengths))];
    self.gentle = pick(&self.shape, 4) == 0;
    return self;
}

static void draw(grower *self, drawing *out, size_t depth) {
    grow(self, &out->f, 1 + pick(&self->shape, depth));
    grow(self, &out->g, pick(&self->shape, 3));
    const size_t band = pick(&self->shape, 10);
    const double size = magnitude(&self->shape, -1, band < 7 ? 3 : 10);
    out->w = band == 0 ? 0 : band % 3 ? size : -size;
}

/* The variable of each disguise, and the point where that variable is U. */
static const char *const variables[DISGUISE_COUNT] = {
    [SHIFTED] = "(x-12345.678)", [SCALED] = "(x*3e7)", [REFLECTED] = "(-x)"};
static const char *const places[DISGUISE_COUNT] = {
    [SHIFTED] = "(U)+12345.678", [SCALED] = "(U)/3e7", [REFLECTED] = "-(U)"};

static void put_place(grower *self, char *out, disguise as, double share, const char *suffix) {
    char place[80], template[40];
    snprintf(place, sizeof place, "%.8g+%g*%g", self->from, self->length, share);
    snprintf(template, sizeof template, "%s%s", places[as] ? places[as] : "U", suffix);
    expand(self, out, template, (const char *const[]){place, "", "", "", ""});
}

static bool try_tree(random_integral *out, uint64_t seed, disguise as, drawing *drawn) {
    grower self = begin(seed, variables[as] ? variables[as] : "x");
    self.respell = as == RESPELLED;
    draw(&self, drawn, 3);
    const size_t factor = pick(&self.shape, 4);
    const double at = (double)pick(&self.shape, 11) / 10;
    const double cut = (double)(1 + pick(&self.shape, 999)) / 1000;
    const bool complex_valued = pick(&self.shape, 4) == 0;

    /* Under a scaling, dx and |x - c|^-0.75 give a constant, and a logarithm would not. */
    const char *jacobian = as != SCALED ? "1" : factor == 0 ? "3e7^0.25" : "3e7";
    const char *const parts[] = {drawn->f.value, drawn->g.value, "", "", jacobian};
    expand(&self, out->f, complex_valued ? "K*U/(V+2*i)" : "K*U", parts);
    expand(&self, out->g, "V", parts);
    snprintf(out->w, TEXT_SIZE, "%.4g", drawn->w);
    put_place(&self, as == REFLECTED ? out->to : out->from, as, as == UPPER_PART ? cut : 0, "");
    put_place(&self, as == REFLECTED ? out->from : out->to, as, as == LOWER_PART ? cut : 1, "");
    if (factor == 0)
        put_place(&self, out->power, as, at, ":-0.75");
    if (factor == 1)
        put_place(&self, out->log, as, at, "");
    out->hides = self.hides;
    return !self.too_long && !(as == SCALED && factor == 1);
}

void random_tree_make(random_integral *out, uint64_t seed, disguise as) {
    drawing *drawn = malloc(sizeof *drawn);
    if (!drawn)
        abort();
    *out = (random_integral){0};
    if (!try_tree(out, seed, as, drawn)) { /* this disguise does not fit */
        *out = (random_integral){0};
        try_tree(out, seed, as == LOWER_PART || as == UPPER_PART ? as : AS_DRAWN, drawn);
    }
    free(drawn);
}

static bool try_derivative(random_integral *out, uint64_t seed, drawing *drawn) {
    grower self = begin(seed, "x");
    self.differentiable = true;
    draw(&self, drawn, 3);
    snprintf(out->w, TEXT_SIZE, "(%.4g)", drawn->w);
    const char *const parts[] = {drawn->f.value, drawn->g.value, drawn->f.slope, drawn->g.slope,
                                 out->w};
    expand(&self, out->f, "u+i*K*v*U", parts);
    expand(&self, out->g, "V", parts);
    expand(&self, out->antiderivative, "U*exp(i*K*V)", parts);
    /* Off the roots of the leaves, where the antiderivative might be 0/0. */
    put_place(&self, out->from, AS_DRAWN, -0.0123, "");
    put_place(&self, out->to, AS_DRAWN, 1.0456, "");
    out->hides = self.hides;
    return !self.too_long;
}

void random_derivative_make(random_integral *out, uint64_t seed) {
    drawing *drawn = malloc(sizeof *drawn);
    if (!drawn)
        abort();
    *out = (random_integral){0};
    while (!try_derivative(out, seed, drawn))
        seed += 0x100000000U;
    free(drawn);
}
