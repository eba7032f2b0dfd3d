/* written COUNT [FIRST_SEED]: random whole integrands. Their terms must add up to them. At low w,
 * `auto` on the terms must agree with the truth of the integrand left whole, and so must the truth
 * of the terms. At high w, `auto` must agree with the latter. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/array.h"
#include "reference/numbers.h"
#include "reference/reference.h"
#include "reference/split_check.h"
#include "tests/support/random.h"
#include "tests/support/written_case.h"

enum { TEXT_SIZE = 2048, DIGITS = 18 };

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

typedef struct {
    size_t judged, solved, faults;
} score;

static bool is_within_estimate(const truth *known, oq_result result) {
    return !truth_can_judge(known) ||
           (result.status != OQ_DIVERGENT && result.status != OQ_NOT_FINITE &&
            !(truth_distance(known, complex_of(result.value)) >
              result.estimate + exp2(known->error)));
}

static bool agrees_with_whole(const written_case *posed, const truth *of_terms, oq_result result) {
    term_list whole;
    formula_error error;
    truth plain;
    terms_find(&whole, &posed->typed, FIND_NOTHING, &error);
    reference_of_terms(&plain, &whole, &posed->typed, posed->w.exact, DIGITS, NULL);
    bool agrees = is_within_estimate(&plain, result);
    mpc_sub(plain.value, plain.value, of_terms->value, MPC_RNDNN);
    agrees &= !(complex_size(plain.value) > log2_sum(plain.error, of_terms->error));
    truth_clear(&plain);
    terms_clear(&whole);
    return agrees;
}

static void run_seed(uint64_t seed, score *total) {
    rng r = {seed};
    char text[TEXT_SIZE] = "", w[32];
    put_product(&r, text);
    if (pick(&r, 4) == 0) {
        put(text, ONE_OF(&r, "+", "-"));
        put_product(&r, text);
    }
    const bool is_low = seed % 2;
    snprintf(w, sizeof w, "%.3g",
             (pick(&r, 5) ? 1 : -1) * (is_low ? magnitude(&r, 0, 1.7) : magnitude(&r, 2, 8)));
    const char *from = ONE_OF(&r, "0", "0", "-1", "1"),
               *to = strcmp(from, "1") == 0 ? "0" : ONE_OF(&r, "1", "1", "0.9");
    written_case posed;
    written_open(&posed, text, w, from, to);
    term_list terms;
    formula_error error;
    if (terms_find(&terms, &posed.typed, FIND_BOTH, &error)) {
        truth known;
        double where;
        reference_of_terms(&known, &terms, &posed.typed, posed.w.exact, DIGITS, NULL);
        const oq_result result = written_solve(&posed, 1e-10);
        const bool holds = terms_add_up(&terms, &posed.typed, posed.w.exact, 200, &where) &&
                           is_within_estimate(&known, result) &&
                           (!is_low || agrees_with_whole(&posed, &known, result));
        if (!holds || result.status != OQ_OK || !truth_can_judge(&known))
            printf("%s %llu,\"%s\",%s,%s,%s\n",
                   !holds                   ? "FAULT"
                   : result.status != OQ_OK ? oq_status_name(result.status)
                                            : "no truth",
                   (unsigned long long)seed, text, w, from, to);
        total->judged += truth_can_judge(&known);
        total->solved += result.status == OQ_OK;
        total->faults += !holds;
        truth_clear(&known);
        terms_clear(&terms);
    }
    written_close(&posed);
    fflush(stdout);
}

int main(int argc, char **argv) {
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    const uint64_t first = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    score total = {0};
    for (size_t k = 0; k < count; k++)
        run_seed(first + k, &total);
    printf("%zu integrands, %zu with a truth, %zu ok, %zu with a fault\n", count, total.judged,
           total.solved, total.faults);
    return total.faults > 0 || count == 0 || 10 * total.solved < 8 * count ||
           10 * total.judged < 8 * count;
}
