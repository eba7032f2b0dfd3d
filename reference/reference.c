/* Digits count if a ball proves them. Where balls would be slow or fail, they count if two
 * evaluations by panels agree on them. The two differ in precision, degree and mesh. */
#include "reference/reference.h"

#include <stdio.h>
#include <string.h>

#include "methods/threads.h"
#include "problem/ends/existence.h"
#include "reference/ball_integral.h"
#include "reference/numbers.h"
#include "reference/split_check.h"
#include "reference/sum.h"

enum { SECOND_PASS_BITS = 18, SMALL_PART_BITS = 40, MOST_CANCELLED_BITS = 400 };

/* About how far the panels follow an oscillating tail. */
static const double tail_radians = 1e5;

/* Where the integral is far smaller than its integrand, these make up for the bits that cancel. */
static mpfr_prec_t missing_bits(const truth *found, size_t digits) {
    return bits_for(found->digits > 0 ? digits - found->digits : REFERENCE_DEFAULT_DIGITS);
}

static mpfr_prec_t bits_of(double size) {
    return isfinite(size) ? (mpfr_prec_t)ceil(log2(1 + size)) : 1024;
}

/* An oscillation of N radians cancels about log2 N bits of the integral. A poor guess here shows
 * in the error, and costs another round. */
static pass_settings settings_for(const term *item, const formula *w, size_t digits) {
    enum { PROBES = 17 };
    const integral *problem = &item->typed;
    const bool has_tail = integral_is_unbounded(problem);
    const double limit = isinf(problem->to.value) ? problem->from.value : problem->to.value;
    const double a = !has_tail ? problem->from.value : isinf(limit) ? 0 : limit;
    const double b = has_tail ? a + copysign(1, isinf(problem->to.value) ? problem->to.value
                                                                         : problem->from.value)
                              : problem->to.value;
    double x[PROBES], g[PROBES] = {0}, least = INFINITY, most = -INFINITY, frequency = 0;
    for (size_t j = 0; j < PROBES; j++)
        x[j] = a + (b - a) * ((double)j / (PROBES - 1));
    formula_evaluate_real(problem->g, PROBES, x, g);
    formula_evaluate_real(w, 1, x, &frequency);
    frequency = term_frequency(item, (oq_split){frequency}).high;
    for (size_t j = 0; j < PROBES; j++) {
        least = fmin(least, isfinite(g[j]) ? g[j] : INFINITY);
        most = fmax(most, isfinite(g[j]) ? g[j] : -INFINITY);
    }
    if (least > most)
        least = most = 0;
    const double radians = has_tail && frequency != 0 ? tail_radians : 0;
    const mpfr_prec_t cancelled = bits_of(radians + fabs(frequency) * (most - least));
    return (pass_settings){
        .bits = bits_for(digits) + FLINT_MIN(cancelled, MOST_CANCELLED_BITS),
        .angle_bits = bits_of(radians + fabs(frequency) * fmax(fabs(least), fabs(most))),
        .divide_at = 0.4931748627,
    };
}

static pass_settings first_settings(const term_list *terms, const formula *w, size_t digits) {
    pass_settings most = settings_for(terms->items, w, digits);
    for (size_t k = 1; k < terms->count; k++) {
        const pass_settings own = settings_for(&terms->items[k], w, digits);
        most.bits = FLINT_MAX(most.bits, own.bits);
        most.angle_bits = FLINT_MAX(most.angle_bits, own.angle_bits);
    }
    return most;
}

typedef struct {
    const term_list *terms;
    const formula *w;
    oq_stop stop;
    pass_settings settings[2];
    pass_result results[2];
} two_passes;

static void run_pass(void *context, size_t k) {
    two_passes *both = context;
    const work_call outer = work_enter(both->stop);
    sum_run(&both->results[k], both->terms, both->w, both->settings[k]);
    work_leave(outer);
}

/* Returns false if more bits would not help. */
static bool evaluate_twice(truth *out, const term_list *terms, const formula *w, size_t digits,
                           pass_settings settings, progress_fn *progress) {
    const pass_settings finer = {settings.bits + SECOND_PASS_BITS, settings.angle_bits,
                                 0.4713902581, progress};
    two_passes both = {terms, w, work_stop(), {settings, finer}};
    oq_run_tasks(run_pass, &both, 2, 0, both.stop);
    pass_result *passes = both.results;

    mpc_swap(out->value, passes[1].value);
    mpc_sub(passes[0].value, passes[0].value, out->value, MPC_RNDNN);
    out->error = log2_sum(complex_size(passes[0].value), passes[1].error);
    out->certified = passes[1].certified && out->error < INFINITY;
    if (out->error == INFINITY)
        mpc_set_nan(out->value);
    out->digits = trusted_digits(complex_size(out->value), out->error, digits);
    snprintf(out->problem, sizeof out->problem, "%s",
             out->digits < digits ? passes[!passes[0].problem[0]].problem : "");
    out->where = passes[0].where;
    const bool agree = complex_size(passes[0].value) < complex_size(out->value) - 32;
    if (out->digits == 0 && agree && !out->problem[0]) {
        out->certified = false;
        snprintf(out->problem, sizeof out->problem,
                 "the bound of its error is larger than the integral: change the variable");
    }
    mpc_clear(passes[0].value);
    mpc_clear(passes[1].value);
    return !passes[0].final && !passes[1].final && !work_is_cancelled();
}

static void explain_cancellation(truth *out) {
    const double decades = ceil(out->error / BITS_PER_DIGIT);
    out->is_zero = out->digits == 0;
    if (out->is_zero)
        mpc_set_ui(out->value, 0, MPC_RNDNN);
    if (out->is_zero)
        snprintf(out->problem, sizeof out->problem,
                 "the integral is 0 to within 1e%.0f, so no digit of it can be given", decades);
    else
        snprintf(out->problem, sizeof out->problem,
                 "the integral is far smaller than its integrand, and is known only to within "
                 "1e%.0f: ask for fewer digits",
                 decades);
}

static void ask_the_judge(truth *out, const integral *problem, const formula *w) {
    constant frequency = {formula_copy(w)};
    formula_error error;
    existence_finding found = {false};
    if (frequency.exact && constant_evaluate(&frequency, &error))
        found = judge_whole(problem, (oq_split){frequency.value, frequency.low}, out->where);
    formula_free(frequency.exact);
    out->diverges = found.diverges;
    out->cause = found.cause;
    if (found.message)
        snprintf(out->problem, sizeof out->problem, "%s (x = %.15g)", found.message, found.where);
}

void reference_of_terms(truth *out, const term_list *terms, const integral *problem,
                        const formula *w, size_t digits, progress_fn *progress) {
    use_widest_exponents();
    truth_init(out);
    pass_settings settings = first_settings(terms, w, digits);
    double where;
    if (terms->found && !terms_add_up(terms, problem, w, settings.bits, &where)) {
        snprintf(out->problem, sizeof out->problem,
                 "the terms that were found do not add up to the integrand (x = %.15g): please "
                 "report this",
                 where);
        return;
    }
    const mpfr_prec_t most_bits = settings.bits + MOST_CANCELLED_BITS;
    while (evaluate_twice(out, terms, w, digits, settings, progress) && out->digits < digits) {
        settings.bits += missing_bits(out, digits);
        if (settings.bits > most_bits)
            break;
    }
    if (out->digits < digits && !out->problem[0])
        explain_cancellation(out);
    if (out->error == INFINITY)
        ask_the_judge(out, problem, w);
}

/* Whether the real or the imaginary part is so much the smaller that it has fewer digits. */
static bool has_short_part(const truth *found, const acb_t ball) {
    const log2_size least =
        fmin(real_size(mpc_realref(found->value)), real_size(mpc_imagref(found->value)));
    return !arb_contains_zero(acb_realref(ball)) && !arb_contains_zero(acb_imagref(ball)) &&
           trusted_digits(least, found->error, found->digits) < found->digits;
}

static bool prove_terms(truth *out, const term_list *terms, const integral *problem,
                        const formula *w, size_t digits) {
    const mpfr_prec_t least = bits_for(digits);
    acb_t ball;
    acb_init(ball);
    bool ok = true;
    for (mpfr_prec_t bits = least;
         ok && out->digits < digits && bits <= least + MOST_CANCELLED_BITS;
         bits += missing_bits(out, digits))
        ok = ball_integral(ball, terms, w, bits) && truth_take_ball(out, ball, digits);
    if (ok && out->digits == digits && has_short_part(out, ball) &&
        ball_integral(ball, terms, w, least + SMALL_PART_BITS))
        truth_take_ball(out, ball, digits);
    acb_clear(ball);
    double where;
    return ok && (!terms->found || terms_add_up(terms, problem, w, least, &where));
}

bool reference_by_balls(truth *out, const integral *problem, const formula *w, size_t digits) {
    use_widest_exponents();
    term_list terms;
    formula_error error;
    if (!terms_find(&terms, problem, FIND_FACTORS, &error))
        return false;
    truth_init(out);
    out->is_ball = out->certified = prove_terms(out, &terms, problem, w, digits);
    terms_clear(&terms);
    if (!out->certified) {
        truth_clear(out);
        return false;
    }
    if (out->digits < digits)
        explain_cancellation(out);
    return true;
}

void reference_compute(truth *out, const integral *problem, const formula *w, size_t digits,
                       progress_fn *progress) {
    if (!reference_by_balls(out, problem, w, digits))
        reference_by_panels(out, problem, w, digits, progress);
}

/* Where terms give no digit, they may diverge though their sum does not. */
void reference_by_panels(truth *out, const integral *problem, const formula *w, size_t digits,
                         progress_fn *progress) {
    term_list first, plainer;
    formula_error error;
    if (!terms_find(&first, problem, FIND_BOTH, &error)) {
        truth_init(out);
        snprintf(out->problem, sizeof out->problem, "%.*s", (int)strcspn(error.message, "\n"),
                 error.message);
        return;
    }
    reference_of_terms(out, &first, problem, w, digits, progress);
    term_search next;
    for (size_t attempt = 0; out->digits == 0 && !out->is_zero && !out->diverges &&
                             !work_is_cancelled() &&
                             terms_next_search(&first, false, &attempt, &next) &&
                             terms_find(&plainer, problem, next, &error);) {
        truth_clear(out);
        reference_of_terms(out, &plainer, problem, w, digits, progress);
        terms_clear(&plainer);
    }
    terms_clear(&first);
}
