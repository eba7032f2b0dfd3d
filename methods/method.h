/* What a method's file needs besides its mathematics. */
#ifndef OQ_METHOD_H
#define OQ_METHOD_H

#include <oscquad/oscquad.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "numerics/scalar.h"

enum { OQ_MOST_THREADS = 1024 };

/* Passes a failure on to the caller. */
#define OQ_TRY(call)                                                                               \
    do {                                                                                           \
        const oq_status tried = (call);                                                            \
        if (tried != OQ_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

static inline oq_status oq_fail_by(oq_result *result, oq_status status, oq_cause cause,
                                   const char *message, double where) {
    result->status = status;
    result->cause = cause;
    result->message = message;
    result->where = where;
    return status;
}

/* With the cause's own status and message. */
oq_status oq_blame(oq_result *result, oq_cause cause, double where);

/* Takes over another's status, with its cause. */
static inline oq_status oq_fail_like(oq_result *result, const oq_result *other) {
    return oq_fail_by(result, other->status, other->cause, other->message, other->where);
}

static inline oq_status oq_fail_at(oq_result *result, oq_status status, const char *message,
                                   double where) {
    return oq_fail_by(result, status, OQ_CAUSE_NONE, message, where);
}

static inline oq_status oq_fail(oq_result *result, oq_status status, const char *message) {
    return oq_fail_at(result, status, message, NAN);
}

static inline oq_status oq_out_of_memory(oq_result *result) {
    return oq_fail(result, OQ_NO_MEMORY, "out of memory");
}

static inline void oq_set_value(oq_result *result, double complex value) {
    result->value = (oq_complex){creal(value), cimag(value)};
}

static inline oq_status oq_withdraw(oq_result *result, oq_status status) {
    result->value = (oq_complex){NAN, NAN};
    result->estimate = NAN;
    return status;
}

static inline oq_result oq_no_value(oq_status status, const char *message) {
    return (oq_result){{NAN, NAN}, NAN, 0, status, OQ_CAUSE_NONE, message, NAN};
}

/* Whether a status that is not OQ_OK may come with a best value. */
static inline bool oq_is_miss(oq_status status) {
    return status == OQ_ROUNDING || status == OQ_BUDGET || status == OQ_UNRESOLVED;
}

/* For a method that sets its value as it goes: only some statuses come with one. */
static inline oq_status oq_withdraw_unless_valued(oq_result *result, oq_status status) {
    return status == OQ_OK || oq_is_miss(status) ? status : oq_withdraw(result, status);
}

/* Whether w, the limits and the factors are what was meant, and not its roundings. */
static inline bool oq_has_exact_inputs(const oq_problem *problem) {
    return problem->precise && !problem->precise->rounded;
}

/* What the caller declares, at the problem's w. An infinite phase_error does not count at w = 0. */
static inline double oq_declared_error(const oq_problem *problem) {
    const oq_precise *precise = problem->precise;
    return precise
               ? precise->amplitude_error + fabs(problem->w) * oq_min(precise->phase_error, DBL_MAX)
               : 0;
}

extern const oq_method oq_auto_method;

/* NULL if there is none of that name. */
static inline const oq_method *oq_method_for(const oq_options *options) {
    return options && options->method ? oq_method_find(options->method) : oq_method_auto();
}

/* Also of a copy under another name. */
static inline bool oq_is_auto(const oq_method *method) {
    return method->integrate == oq_auto_method.integrate;
}

static inline bool oq_has_plain_callbacks(const oq_problem *problem) {
    const oq_precise *precise = problem->precise;
    return !precise || !(precise->f || precise->g || precise->dg);
}

static inline bool oq_is_unbounded(const oq_problem *problem) {
    return isinf(problem->from) || isinf(problem->to);
}

static inline bool oq_has_trigonometric_kernel(const oq_problem *problem) {
    return problem->kernel == OQ_COS || problem->kernel == OQ_SIN;
}

static inline bool oq_has_bessel_kernel(const oq_problem *problem) {
    return problem->kernel >= OQ_BESSEL_J;
}

/* These are 0 all along the interval at w = 0: the sine, J and j of a positive order, and J of a
 * negative whole one. */
static inline bool oq_kernel_vanishes(oq_kernel kernel, double order, double w) {
    const bool is_first_kind = kernel == OQ_BESSEL_J || kernel == OQ_SPHERICAL_J;
    return w == 0 && (kernel == OQ_SIN ||
                      (is_first_kind && (order > 0 || (order < 0 && order == floor(order)))));
}

static inline bool oq_has_pole(const oq_problem *problem) {
    for (size_t k = 0; k < problem->factor_count; k++)
        if (problem->factors[k].kind == OQ_POLE)
            return true;
    return false;
}

/* A copy of either is quicker than an initialiser. */
extern const oq_options oq_default_options;
extern const oq_result oq_fresh_result;

enum { OQ_DEFAULT_BUDGET = 1000000 };

/* The stretch between two cuts takes 35 evaluations, or 70 in a Bessel plan. */
enum { OQ_BUDGET_A_CUT = 300 };

/* `options` may be NULL. */
static inline size_t oq_budget_for(const oq_options *options, size_t count,
                                   const oq_problem *problems) {
    if (options && options->max_evaluations > 0)
        return options->max_evaluations;
    size_t for_cuts = 0;
    for (size_t k = 0; k < count; k++)
        for_cuts += problems[k].precise ? OQ_BUDGET_A_CUT * problems[k].precise->cut_count : 0;
    return for_cuts > OQ_DEFAULT_BUDGET ? for_cuts : OQ_DEFAULT_BUDGET;
}

/* A curve's peak is at least any one of its values, so peak_rtol is an rtol too. */
static inline void oq_fill_defaults(oq_options *options) {
    if (options->peak_rtol > options->rtol && options->rtol >= 0)
        options->rtol = options->peak_rtol;
    if (options->rtol == 0 && options->atol == 0)
        options->rtol = 1e-10;
    if (options->max_evaluations == 0)
        options->max_evaluations = OQ_DEFAULT_BUDGET;
}

/* Returns the array with room for one more item; or NULL if memory ran out, and it then stays as it
 * was. It may begin as NULL, or in a buffer `first` that is not on the heap. */
void *oq_make_room(void *items, const void *first, size_t count, size_t *capacity,
                   size_t item_size);

#endif
