#include "reference/truth.h"

#include <stdio.h>

#include "reference/numbers.h"

enum { SPARE_BITS = 20 };

void truth_init(truth *out) {
    *out = (truth){.error = INFINITY, .where = NAN};
    mpc_init2(out->value, MPFR_PREC_MIN);
}

void truth_clear(truth *known) {
    mpc_clear(known->value);
}

mpfr_prec_t bits_for(size_t digits) {
    return (mpfr_prec_t)(BITS_PER_DIGIT * (double)digits) + SPARE_BITS;
}

size_t trusted_digits(log2_size size, log2_size error, size_t most) {
    if (error == -INFINITY)
        return most;
    const double digits = floor((size - error) / BITS_PER_DIGIT);
    return digits >= (double)most ? most : digits > 0 ? (size_t)digits : 0;
}

bool truth_take_ball(truth *out, const acb_t ball, size_t digits) {
    mpc_set_prec(out->value, FLINT_MAX(acb_bits(ball), 64));
    if (!set_to_midpoint(out->value, ball))
        return false;
    out->error = ball_radius(ball);
    out->digits = trusted_digits(complex_size(out->value), out->error, digits);
    return true;
}

static log2_size distance_between(mpc_srcptr a, mpc_srcptr b) {
    mpc_t difference;
    mpc_init2(difference, 64);
    mpc_sub(difference, a, b, MPC_RNDNN);
    const log2_size distance = complex_size(difference);
    mpc_clear(difference);
    return distance;
}

static log2_size distance_to(const truth *known, double complex value) {
    mpc_t exact;
    mpc_init2(exact, 64);
    mpc_set_d_d(exact, creal(value), cimag(value), MPC_RNDNN);
    const log2_size distance = distance_between(exact, known->value);
    mpc_clear(exact);
    return distance;
}

static double relative_to(const truth *known, log2_size distance) {
    const log2_size size = complex_size(known->value);
    return exp2(distance - (size > -INFINITY ? size : 0));
}

double truth_distance(const truth *known, double complex value) {
    return exp2(distance_to(known, value));
}

double truth_size(const truth *known) {
    return exp2(complex_size(known->value));
}

double truth_relative_distance(const truth *known, double complex value) {
    return relative_to(known, distance_to(known, value));
}

double truth_uncertainty(const truth *known) {
    return relative_to(known, known->error);
}

double truths_apart(const truth *known, const truth *other) {
    return relative_to(known, distance_between(known->value, other->value));
}

bool truths_agree(const truth *a, const truth *b) {
    const log2_size distance = distance_between(a->value, b->value);
    const double digits = (double)(a->digits > b->digits ? a->digits : b->digits);
    return distance <= log2_sum(a->error, b->error) ||
           distance <= complex_size(a->value) - BITS_PER_DIGIT * digits;
}

void truth_format(const truth *known, mpfr_srcptr part, char text[TRUTH_TEXT_SIZE]) {
    const size_t digits = trusted_digits(real_size(part), known->error, known->digits);
    if (known->error == INFINITY)
        snprintf(text, TRUTH_TEXT_SIZE, "nan");
    else if (digits == 0 || mpfr_zero_p(part))
        snprintf(text, TRUTH_TEXT_SIZE, "0");
    else
        mpfr_snprintf(text, TRUTH_TEXT_SIZE, "%.*Re", (int)digits - 1, part);
}

const char *truth_brief(const truth *known, char text[VALUE_TEXT_SIZE]) {
    mpc_t z;
    mpc_init2(z, 64);
    mpc_set(z, known->value, MPC_RNDNN);
    for (size_t k = 0; k < 2; k++) {
        mpfr_ptr part = k ? mpc_imagref(z) : mpc_realref(z);
        if (mpfr_zero_p(part))
            mpfr_set_zero(part, 1);
    }
    mpfr_snprintf(text, VALUE_TEXT_SIZE, "%.15Rg%+.15Rgi", mpc_realref(z), mpc_imagref(z));
    mpc_clear(z);
    return text;
}
