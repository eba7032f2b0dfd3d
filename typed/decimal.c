#include "typed/decimal.h"

#include <float.h>
#include <math.h>
#include <mpfr.h>
#include <oscquad/typed.h>
#include <stdio.h>

#include "formula/work.h"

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

enum { LARGEST_POWER = 22 };
static const double tens[LARGEST_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                               1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                               1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Its last digit counts `unit`s, and all its digits fit into a double. NaN near a tie. */
static double excess_of_large(double x, double unit) {
    const double units = x / unit;
    return fabs(rint(units) - units) < 0.49 ? fma(rint(units), unit, -x) : NAN;
}

/* Its last digit counts 1 / scale. The product is exact as a sum of two. */
static double excess_of_small(double x, double scale) {
    const double high = x * scale, fraction = (high - rint(high)) + fma(x, scale, -high);
    const double step = rint(fraction) - fraction;
    return fabs(step) < 0.49 ? step / scale : NAN;
}

/* Printing would cost twenty times what a plan takes for a frequency. It is left for ties, for
 * numbers beside a power of ten, and for those whose power of ten is no double. */
double decimal_excess(double x, int digits) {
    if (x == 0)
        return 0;
    const double decade = log10(fabs(x)), shift = digits - 1 - floor(decade);
    double excess = NAN;
    if (fabs(decade - rint(decade)) > 1e-12 && fabs(shift) <= LARGEST_POWER)
        excess = shift >= 0     ? excess_of_small(x, tens[(size_t)shift])
                 : digits <= 12 ? excess_of_large(x, tens[(size_t)-shift])
                                : NAN;
    return isnan(excess) ? excess_by_printing(x, digits) : excess;
}

double meant_excess(double x) {
    const double excess = decimal_excess(x, MEANT_DIGITS);
    return x + excess == x ? excess : 0;
}

const char *oq_number_text(double number, char text[OQ_NUMBER_SIZE]) {
    const work_call outer = work_enter((oq_stop){0});
    int exponent;
    const double whole = ldexp(frexp(number, &exponent), DBL_MANT_DIG);
    if (!isfinite(number) || number + decimal_excess(number, MEANT_DIGITS) == number)
        snprintf(text, OQ_NUMBER_SIZE, "%.*g", MEANT_DIGITS, number);
    else
        snprintf(text, OQ_NUMBER_SIZE, "(%.0f*2^%d)", whole, exponent - DBL_MANT_DIG);
    work_leave(outer);
    return text;
}
