/* What statuses and causes are called, and what to do about each cause. */
#include "method.h"

const char *oq_status_name(oq_status status) {
    static const char *const names[] = {
        [OQ_OK] = "ok",
        [OQ_INVALID] = "invalid",
        [OQ_UNSUPPORTED] = "unsupported",
        [OQ_NOT_FINITE] = "not-finite",
        [OQ_CANCELLED] = "cancelled",
        [OQ_NO_MEMORY] = "no-memory",
        [OQ_ROUNDING] = "rounding",
        [OQ_BUDGET] = "budget",
        [OQ_DIVERGENT] = "divergent",
        [OQ_UNRESOLVED] = "unresolved",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

#define GIVE_ATOL "give atol, or for many w peak_rtol"

/* Those without a message are liboscquad-typed's, which words its own. */
static const struct {
    const char *name;
    oq_status status;
    const char *message, *advice;
} causes[] = {
    [OQ_CAUSE_NONE] = {"none", OQ_OK, "ok", ""},
    [OQ_CAUSE_BUDGET] = {"budget", OQ_BUDGET, "the evaluations ran out",
                         "raise max_evaluations or rtol"},
    [OQ_CAUSE_WORK] = {"work", OQ_BUDGET, "", "raise max_evaluations, or simplify the formula"},
    [OQ_CAUSE_RULE] = {"rule", OQ_UNRESOLVED, "the rule misses the tolerance at every n",
                       "raise rtol, or use the method auto"},
    [OQ_CAUSE_TOLERANCE] = {"tolerance", OQ_ROUNDING,
                            "the tolerance is at the level of rounding in doubles", "raise rtol"},
    [OQ_CAUSE_ZERO] = {"zero", OQ_ROUNDING, "the integral is 0 to within the estimate", GIVE_ATOL},
    [OQ_CAUSE_CANCELLATION] =
        {"cancellation", OQ_ROUNDING,
         "the integral is far smaller than its integrand, whose rounding remains",
         "raise rtol, or " GIVE_ATOL},
    [OQ_CAUSE_UNDERFLOW] = {"underflow", OQ_ROUNDING, "the integral is too small for a double",
                            "multiply f by a constant, or " GIVE_ATOL},
    [OQ_CAUSE_PHASE] = {"phase", OQ_ROUNDING, "doubles round the phase w g",
                        "give it in oq_precise, or raise rtol"},
    [OQ_CAUSE_INPUTS] = {"inputs", OQ_ROUNDING, "doubles round x, the limits or the factors",
                         "shift x towards 0, or raise rtol"},
    [OQ_CAUSE_DECLARED] = {"declared", OQ_ROUNDING,
                           "the parts of f and g that were left out as negligible are not",
                           "raise rtol"},
    [OQ_CAUSE_NOISE] = {"noise", OQ_ROUNDING, "f or g is noisy",
                        "write it so that it does not cancel, or raise rtol"},
    [OQ_CAUSE_FALSE_ZERO] = {"false-zero", OQ_ROUNDING,
                             "f underflows or cancels beside this singularity: declare that as a "
                             "factor, or change the variable",
                             ""},
    [OQ_CAUSE_TOO_NARROW] = {"too-narrow", OQ_ROUNDING,
                             "doubles cannot resolve f or g here; if it is singular, declare that "
                             "as a factor",
                             ""},
    [OQ_CAUSE_ROUGH_POLE] = {"rough-pole", OQ_ROUNDING, "f or g is not smooth at this pole",
                             "raise rtol"},
    [OQ_CAUSE_TAIL] = {"tail", OQ_ROUNDING,
                       "the tail falls too slowly, or f is noisy or overflows there", "raise rtol"},
    [OQ_CAUSE_NOTHING_FOUND] = {"nothing-found", OQ_ROUNDING,
                                "f was 0 at every sample of an infinite interval",
                                "mark where its mass lies, or give atol"},
    [OQ_CAUSE_SLOW_DECAY] =
        {"slow-decay", OQ_UNRESOLVED,
         "the samples cannot show whether the integral exists here: declare the singularity as a "
         "factor, or write f so that it does not cancel",
         ""},
    [OQ_CAUSE_DIVERGENCE] = {"divergence", OQ_DIVERGENT,
                             "the integral seems to diverge; if it does not, declare the "
                             "singularity as a factor",
                             ""},
    [OQ_CAUSE_POLE] = {"pole", OQ_DIVERGENT, "",
                       "for Cauchy's principal value, set principal_value"},
};

/* A program's own method may have left any number. */
static oq_cause known(oq_cause cause) {
    return (size_t)cause < sizeof causes / sizeof *causes ? cause : OQ_CAUSE_NONE;
}

const char *oq_cause_name(oq_cause cause) {
    return causes[known(cause)].name;
}

const char *oq_cause_advice(oq_cause cause) {
    return causes[known(cause)].advice;
}

oq_status oq_blame(oq_result *result, oq_cause cause, double where) {
    return oq_fail_by(result, causes[cause].status, cause, causes[cause].message, where);
}
