#include "experiments/compare/known.h"

#include "reference/reference.h"

truth_need need_for_tolerance(double rtol) {
    return (truth_need){(size_t)fmin(fmax(ceil(4 - log10(rtol)), 15), 20),
                        (size_t)fmin(fmax(ceil(2 - log10(rtol)), 2), SHARP_DIGITS)};
}

static void test_given(known_integral *at, const truth *given) {
    const truth *ours = &at->known;
    if (ours->diverges) {
        at->given = GIVEN_DISAGREES;
        at->given_off = INFINITY;
        failure_set(&at->warning, "at w = %g, a truth is given, but the integral diverges",
                    at->fixed.w.high);
    } else if (truth_has(ours, 1) && truths_agree(ours, given)) {
        at->given = GIVEN_AGREES;
    } else if (truth_has(ours, 1)) {
        char value[VALUE_TEXT_SIZE];
        at->given = GIVEN_DISAGREES;
        at->given_off = truths_apart(ours, given);
        failure_set(&at->warning, "at w = %g, the given truth is off by %.1e%s ours, %s",
                    at->fixed.w.high, at->given_off, truth_size(ours) > 0 ? " of" : " from",
                    truth_brief(ours, value));
    }
}

/* Where ours is too rough, the given truth is taken at its word, if it then has more digits. */
static void fall_back_on_given(known_integral *at, size_t digits, given_reader *read,
                               const void *source) {
    truth given;
    failure ignored;
    if (!read(&given, source, &at->fixed, digits, SHORT_IS_EXACT, &ignored))
        return;
    const bool is_taken = given.digits > at->known.digits;
    truth_clear(is_taken ? &at->known : &given);
    if (is_taken)
        at->known = given;
}

bool known_integral_init(known_integral *out, const oq_integral *subject, size_t row,
                         truth_need need, given_reader *read, const void *source,
                         progress_fn *progress, failure *why) {
    *out = (known_integral){0};
    if (!integral_fix(&out->fixed, subject, row, why))
        return false;
    truth given;
    const bool is_read =
        read && read(&given, source, &out->fixed, need.digits, SHORT_IS_ROUNDED, &out->warning);
    if (is_read && need.enough > 0 && given.digits >= need.enough) {
        out->known = given;
        return true;
    }
    reference_compute(&out->known, &out->fixed.typed, out->fixed.exact_w, need.digits, progress);
    if (is_read) {
        test_given(out, &given);
        truth_clear(&given);
    } else if (read) {
        out->given = GIVEN_UNREAD;
    }
    if (read && out->given != GIVEN_DISAGREES && !truth_has(&out->known, need.enough))
        fall_back_on_given(out, need.digits, read, source);
    return true;
}

void known_integral_clear(known_integral *self) {
    truth_clear(&self->known);
    fixed_integral_clear(&self->fixed);
}
