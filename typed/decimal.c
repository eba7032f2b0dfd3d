#include "typed/decimal.h"

#include <float.h>
#include <math.h>
#include <mpfr.h>
#include <oscquad/typed.h>
#include <stdio.h>

#include "io/array.h"

/* A computed double is so short a decimal by chance at most twice in a million. */
enum { MEANT_DIGITS = 10 };

static double excess_by_printing(double x, int digits) {
    char text[OQ_NUMBER_SIZE];
    snprintf(text, sizeof text, "%.*g", digits, x);
    MPFR_DECL_INIT(printed, 128);
    mpfr_set_str(printed, text, 10, MPFR_RNDN);
    mpfr_sub_d(printed, printed, x, MPFR_RNDN);
    return mpfr_get_d(printed, MPFR_RNDN);
}

/* Printing would cost fifty times what a plan takes for a frequency. Where the power of ten that
 * makes the digits a whole number is a double, the product is exact as a sum of two. */
double decimal_excess(double x, int digits) {
    static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (x == 0)
        return 0;
    int shift = digits - 1 - (int)floor(ilogb(x) * 0.30102999566398120);
    if (shift < 1 || shift >= (int)COUNT(tens))
        return excess_by_printing(x, digits);
    shift -= fabs(x) * tens[shift] > tens[digits];
    const double high = x * tens[shift], low = fma(x, tens[shift], -high);
    const double fraction = (high - rint(high)) + low, step = rint(fraction) - fraction;
    return fabs(step) == 0.5 || fabs(high) == tens[digits] ? excess_by_printing(x, digits)
                                                           : step / tens[shift];
}

double meant_excess(double x) {
    const double excess = decimal_excess(x, MEANT_DIGITS);
    return x + excess == x ? excess : 0;
}

const char *oq_number_text(double number, char text[OQ_NUMBER_SIZE]) {
    int exponent;
    const double whole = ldexp(frexp(number, &exponent), DBL_MANT_DIG);
    if (!isfinite(number) || number + decimal_excess(number, MEANT_DIGITS) == number)
        snprintf(text, OQ_NUMBER_SIZE, "%.*g", MEANT_DIGITS, number);
    else
        snprintf(text, OQ_NUMBER_SIZE, "(%.0f*2^%d)", whole, exponent - DBL_MANT_DIG);
    return text;
}
