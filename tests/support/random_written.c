#include "tests/support/random_written.h"

#include <stdio.h>
#include <string.h>

#include "io/array.h"

#define ONE_OF(r, ...)                                                                             \
    ((const char *const[]){__VA_ARGS__})[pick(r, COUNT(((const char *const[]){__VA_ARGS__})))]

static void put(char *text, const char *more) {
    strncat(text, more, TEXT_SIZE - 1 - strlen(text));
}

static void put_phase(rng *r, char *text) {
    put(text, ONE_OF(r, "w*", "w*", "2*w*", "-w/3*", "(w+5)*", "0.1*w*", "37*", "sqrt(2)*w*"));
    put(text, ONE_OF(r, "x", "x", "x", "(x-0.25)", "x^2", "(x+x^3)", "cos(x)", "x*(1-x)",
                     "abs(x-1/3)", "sqrt(1+x^2)"));
    put(text, ONE_OF(r, "", "", "", "+0.3", "-x", "+x^2", "+pi/4", "+i*x/2"));
}

static void put_wave(rng *r, char *text) {
    static const char *const shapes[][2] = {{"sin(", ")"},
                                            {"cos(", ")"},
                                            {"exp(i*(", "))"},
                                            {"sin(", ")^2"},
                                            {"cos(", ")^3"},
                                            {"(1-cos(", "))"},
                                            {"exp(-x-i*(", "))"},
                                            {"real((1+i*x)*exp(i*(", ")))"},
                                            {"conj(sin(", "))"},
                                            {"(1/exp(2*i*(", ")))"},
                                            {"imag(exp(i*(", "))^2)"},
                                            {"(x+i*sin(", "))^2"}};
    const char *const *shape = shapes[pick(r, COUNT(shapes))];
    put(text, shape[0]);
    put_phase(r, text);
    put(text, shape[1]);
}

/* Each is weak enough that two of them on one point are integrable. */
static void put_singular(rng *r, char *text) {
    static const char *const shapes[][2] = {{"log(abs(", "))"},
                                            {"abs(", ")^-0.2"},
                                            {"sqrt(", ")"},
                                            {"log(", ")^2"},
                                            {"(1+abs(", ")^0.3)"},
                                            {"(", ")^(-1/7)"},
                                            {"(1/(2+sqrt(abs(", "))))"}};
    const char *const *shape = shapes[pick(r, COUNT(shapes))];
    put(text, shape[0]);
    put(text, ONE_OF(r, "x", "x", "1-x", "1-x^2", "sin(x)", "x-1/3", "cos(x)-x", "1-cos(x)",
                     "x*(2-x)", "tan(x/2)", "sin(pi*x)", "exp(x)-2"));
    put(text, shape[1]);
}

static void put_product(rng *r, char *text) {
    put(text, ONE_OF(r, "1", "exp(x)", "1/(2+x)", "x", "(x<0.6)", "cos(3*x)", "(1+i*x)", "erf(x)",
                     "max(x,0.2)"));
    for (size_t k = pick(r, 3); k > 0; k--) {
        put(text, "*");
        put_singular(r, text);
    }
    for (size_t k = 1 + pick(r, 3) / 2; k > 0; k--) {
        put(text, "*");
        put_wave(r, text);
    }
    put(text, ONE_OF(r, "", "", "", "", "*sin(w*x)/x", "*(1-cos(w*(x-0.5)))/(x-0.5)^2"));
}

void random_written_make(random_integral *out, uint64_t seed) {
    rng r = {seed};
    *out = (random_integral){0};
    put_product(&r, out->f);
    if (pick(&r, 4) == 0) {
        put(out->f, ONE_OF(&r, "+", "-"));
        put_product(&r, out->f);
    }
    snprintf(out->w, sizeof out->w, "%.3g",
             (pick(&r, 5) ? 1 : -1) * (seed % 2 ? magnitude(&r, 0, 1.7) : magnitude(&r, 2, 8)));
    put(out->from, ONE_OF(&r, "0", "0", "-1", "1"));
    put(out->to, strcmp(out->from, "1") == 0 ? "0" : ONE_OF(&r, "1", "1", "0.9"));
}
