#include "cli/advice.h"

#include <math.h>
#include <stdio.h>

/* Rounded up to one digit, as 2e-15. */
static double round_up(double x) {
    const double unit = pow(10, floor(log10(x)));
    return unit > 0 && isfinite(x) ? ceil(x / unit) * unit : x;
}

#define GIVE_ATOL "give --atol, or for many w --peak-rtol"

/* Where there is an `after`, the tolerance that would be met stands between the two. */
typedef struct {
    const char *before, *after;
} wording;

static wording wording_of(oq_cause cause) {
    switch (cause) {
    case OQ_CAUSE_BUDGET:
        return (wording){"raise --max-evaluations or --rtol"};
    case OQ_CAUSE_WORK:
        return (wording){"raise --max-evaluations, or simplify the formula"};
    case OQ_CAUSE_RULE:
        return (wording){"", ", or use the method auto"};
    case OQ_CAUSE_TOLERANCE:
    case OQ_CAUSE_PHASE:
    case OQ_CAUSE_DECLARED:
    case OQ_CAUSE_ROUGH_POLE:
    case OQ_CAUSE_TAIL:
        return (wording){"", ""};
    case OQ_CAUSE_ZERO:
        return (wording){GIVE_ATOL};
    case OQ_CAUSE_CANCELLATION:
        return (wording){"", ", or " GIVE_ATOL};
    case OQ_CAUSE_UNDERFLOW:
        return (wording){"multiply f by a constant, or " GIVE_ATOL};
    case OQ_CAUSE_INPUTS:
        return (wording){"shift x towards 0, or ", ""};
    case OQ_CAUSE_NOISE:
        return (wording){"write it so that it does not cancel, or ", ""};
    case OQ_CAUSE_NOTHING_FOUND:
        return (wording){"mark where its mass lies, or give --atol"};
    case OQ_CAUSE_POLE:
        return (wording){"for Cauchy's principal value, give --principal-value"};
    case OQ_CAUSE_NONE:
    case OQ_CAUSE_FALSE_ZERO:
    case OQ_CAUSE_TOO_NARROW:
    case OQ_CAUSE_SLOW_DECAY:
    case OQ_CAUSE_DIVERGENCE:
        break;
    }
    return (wording){NULL};
}

const char *advice_for(const oq_result *result, char text[ADVICE_SIZE]) {
    const double size = hypot(result->value.re, result->value.im);
    const wording words = wording_of(result->cause);
    char zero[48], rtol[40] = "raise --rtol";
    snprintf(zero, sizeof zero, "the integral is 0 to within %.0e", round_up(result->estimate));
    if (result->estimate < size / 4)
        snprintf(rtol, sizeof rtol, "raise --rtol to %.0e",
                 round_up(1.5 * result->estimate / size));
    snprintf(text, ADVICE_SIZE, "%s%s%s%s%s",
             result->cause == OQ_CAUSE_ZERO ? zero : result->message, words.before ? ": " : "",
             words.before ? words.before : "", words.after ? rtol : "",
             words.after ? words.after : "");
    return text;
}
