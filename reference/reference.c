/* Digits count only if two evaluations agree on them. The two differ in precision, degree and
 * mesh. */
#include "reference/reference.h"

#include <math.h>
#include <stdio.h>

#include "formula/formula_mp.h"
#include "reference/numbers.h"
#include "reference/pass.h"

enum { SPARE_BITS = 20, SECOND_PASS_BITS = 18, GUARD_BITS = 80, MOST_CANCELLED_BITS = 400 };

static const double bits_per_digit = 3.3219280948873623;

static mpfr_prec_t bits_of(double size) {
    return isfinite(size) ? (mpfr_prec_t)ceil(log2(1 + size)) : 1024;
}

/* An oscillation of N radians cancels about log2 N bits of the integral. Large x and large w g
 * cost working precision only. */
static pass_settings first_settings(const integral *problem, const formula *w, size_t digits) {
    enum { PROBES = 17 };
    const double a = problem->from.value, b = problem->to.value;
    double x[PROBES], g[PROBES] = {0}, least = INFINITY, most = -INFINITY;
    for (size_t j = 0; j < PROBES; j++)
        x[j] = a + (b - a) * ((double)j / (PROBES - 1));
    formula_evaluate_real(problem->g, PROBES, x, g);
    for (size_t j = 0; j < PROBES; j++) {
        least = fmin(least, isfinite(g[j]) ? g[j] : INFINITY);
        most = fmax(most, isfinite(g[j]) ? g[j] : -INFINITY);
    }
    if (least > most)
        least = most = 0;
    const double frequency = fabs(formula_constant(w));
    const mpfr_prec_t cancelled = bits_of(frequency * (most - least));
    return (pass_settings){
        .bits = (mpfr_prec_t)(bits_per_digit * (double)digits) + SPARE_BITS +
                (cancelled < MOST_CANCELLED_BITS ? cancelled : MOST_CANCELLED_BITS),
        .guard = GUARD_BITS + bits_of(frequency * fmax(fabs(least), fabs(most))) +
                 bits_of(fabs(a) / fmax(fabs(b - a), 1e-30 * fabs(a) + 1e-300)),
        .split = 0.4931748627,
    };
}

static size_t trusted_digits(long double size, long double error, size_t most) {
    if (error == 0)
        return most;
    const long double digits = floorl(log10l(size / error));
    return digits >= (long double)most ? most : digits > 0 ? (size_t)digits : 0;
}

/* Returns false if more bits would not help. */
static bool evaluate_twice(truth *out, const integral *problem, const formula *w, size_t digits,
                           pass_settings settings) {
    const pass_settings both[2] = {
        settings, {settings.bits + SECOND_PASS_BITS, settings.guard + 16, 0.4713902581}};
    pass_result passes[2];
#pragma omp parallel for num_threads(2)
    for (size_t k = 0; k < 2; k++)
        pass_run(&passes[k], problem, w, both[k]);

    mpc_swap(out->value, passes[1].value);
    mpc_sub(passes[0].value, passes[0].value, out->value, MPC_RNDNN);
    out->error = complex_size(passes[0].value) + passes[1].error;
    const char *fault = passes[0].problem[0] ? passes[0].problem : passes[1].problem;
    const bool exhausted = passes[0].exhausted || passes[1].exhausted;
    if (fault[0]) {
        mpc_set_nan(out->value);
        out->error = INFINITY;
    } else if (exhausted) {
        fault = "f or g could not be resolved: it is singular where no factor says so, or it "
                "oscillates too fast";
    }
    out->digits = trusted_digits(complex_size(out->value), out->error, digits);
    snprintf(out->problem, sizeof out->problem, "%s", out->digits < digits ? fault : "");
    mpc_clear(passes[0].value);
    mpc_clear(passes[1].value);
    return !fault[0];
}

void reference_compute(truth *out, const integral *problem, const formula *w, size_t digits) {
    mpc_init2(out->value, MPFR_PREC_MIN);
    pass_settings settings = first_settings(problem, w, digits);
    const mpfr_prec_t most_bits = settings.bits + MOST_CANCELLED_BITS;
    while (evaluate_twice(out, problem, w, digits, settings) && out->digits < digits) {
        /* The integral is far smaller than its integrand: make up for the bits that cancel. */
        const size_t missing = out->digits > 0 ? digits - out->digits : REFERENCE_DEFAULT_DIGITS;
        settings.bits += (mpfr_prec_t)(bits_per_digit * (double)missing) + SPARE_BITS;
        if (settings.bits > most_bits) {
            snprintf(out->problem, sizeof out->problem,
                     "the integral cancels, and is known only to within %.1Le", out->error);
            return;
        }
    }
}

void truth_clear(truth *known) {
    mpc_clear(known->value);
}

double truth_distance(const truth *known, double complex value) {
    mpc_t difference;
    mpc_init2(difference, 64);
    mpc_set_d_d(difference, creal(value), cimag(value), MPC_RNDNN);
    mpc_sub(difference, difference, known->value, MPC_RNDNN);
    const double distance = (double)complex_size(difference);
    mpc_clear(difference);
    return distance;
}

double truth_size(const truth *known) {
    return (double)complex_size(known->value);
}

void truth_format(const truth *known, mpfr_srcptr part, char text[TRUTH_TEXT_SIZE]) {
    const size_t digits = trusted_digits(real_size(part), known->error, known->digits);
    if (!isfinite(known->error))
        snprintf(text, TRUTH_TEXT_SIZE, "nan");
    else if (digits == 0 || mpfr_zero_p(part))
        snprintf(text, TRUTH_TEXT_SIZE, "0");
    else
        mpfr_snprintf(text, TRUTH_TEXT_SIZE, "%.*Re", (int)digits - 1, part);
}
