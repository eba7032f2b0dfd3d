/* A truth in text. */
#include <stdio.h>

#include "reference/numbers.h"
#include "reference/reference.h"
#include "typed/integral.h"

_Static_assert((int)OQ_MOST_DIGITS == (int)REFERENCE_MAX_DIGITS, "truth_format needs the room");

static oq_status compute(const fixed_integral *fixed, size_t digits, oq_truth *out) {
    /* The program may have a range of its own. */
    const mpfr_exp_t least = mpfr_get_emin(), most = mpfr_get_emax();
    truth known;
    reference_compute(&known, &fixed->typed, fixed->exact_w, digits, NULL);
    const oq_status status = work_is_cancelled()      ? OQ_CANCELLED
                             : known.digits >= digits ? OQ_OK
                             : known.diverges         ? OQ_DIVERGENT
                             : known.is_zero          ? OQ_ROUNDING
                                                      : OQ_UNRESOLVED;
    if (status != OQ_CANCELLED) {
        truth_format(&known, mpc_realref(known.value), out->re);
        truth_format(&known, mpc_imagref(known.value), out->im);
        out->digits = known.digits;
        out->certified = known.certified;
        out->cause = known.cause;
    }
    snprintf(out->message, sizeof out->message, "%s",
             status == OQ_OK          ? "ok"
             : status == OQ_CANCELLED ? "the call was cancelled"
                                      : known.problem);
    truth_clear(&known);
    mpfr_set_emin(least);
    mpfr_set_emax(most);
    return status;
}

oq_status oq_integral_truth(const oq_integral *subject, size_t row, size_t digits, oq_stop stop,
                            oq_truth *out) {
    if (!out)
        return OQ_INVALID;
    *out = (oq_truth){"nan", "nan"};
    const work_call outer = work_enter((oq_stop){0});
    fixed_integral fixed;
    failure why;
    oq_status status = OQ_INVALID;
    if ((row < oq_integral_rows(subject) || FAIL(&why, "the integral has no such row")) &&
        ((digits >= 1 && digits <= OQ_MOST_DIGITS) ||
         FAIL(&why, "digits must be from 1 to %d", OQ_MOST_DIGITS)) &&
        integral_fix(&fixed, subject, row, &why)) {
        work_enter(stop);
        status = compute(&fixed, digits, out);
        fixed_integral_clear(&fixed);
    } else {
        snprintf(out->message, sizeof out->message, "%s", why.message);
    }
    work_leave(outer);
    return status;
}
