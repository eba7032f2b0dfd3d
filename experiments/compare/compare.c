#include "experiments/compare/compare.h"

#include <math.h>
#include <string.h>

#include "experiments/compare/ladder.h"
#include "experiments/compare/term_rows.h"
#include "experiments/peers/gsl.h"
#include "io/array.h"

const double targets[TARGET_COUNT] = {1e-6, 1e-10, 1e-13};

settings_state options_for(tuned_options *out, const entrant *by, const truth *known,
                           const study_point *at, double rtol, failure *why) {
    const bool is_gsl = is_gsl_name(by->name) && !is_users(by);
    out->options = is_adaptive(by) ? (oq_options){.rtol = rtol,
                                                  .max_evaluations = is_gsl ? GSL_AMPLE_BUDGET : 0}
                                   : (oq_options){.n = at->n};
    const settings_state state = settings_apply(out, by, at, why);
    if (known->is_zero && out->options.atol == 0)
        out->options.atol = out->options.rtol;
    return state;
}

const char *format_rung(size_t n, double rtol, char text[RUNG_TEXT_SIZE]) {
    text[0] = '\0';
    if (n > 0)
        snprintf(text, RUNG_TEXT_SIZE, ", n = %zu", n);
    else if (!isnan(rtol))
        snprintf(text, RUNG_TEXT_SIZE, ", rtol = %g", rtol);
    return text;
}

bool is_error_absolute(const truth *known) {
    return mpfr_zero_p(mpc_realref(known->value)) && mpfr_zero_p(mpc_imagref(known->value));
}

double error_scale(const truth *known) {
    return is_error_absolute(known) ? 1 : truth_size(known);
}

static oq_complex rounded_truth(const truth *known) {
    const double complex z = mpc_get_dc(known->value, MPC_RNDNN);
    return is_error_absolute(known) || isnormal(cabs(z)) ? (oq_complex){creal(z), cimag(z)}
                                                         : (oq_complex){NAN, NAN};
}

double relative_error(const truth *known, oq_complex value) {
    if (isnan(value.re) || isnan(value.im))
        return NAN;
    return truth_relative_distance(known, complex_of(value));
}

/* By the tightest target reached, then the time to it; failing all, by the least error. */
static int by_rank(const void *left, const void *right) {
    const ladder *a = left, *b = right;
    if (a->best && b->best && (is_reported(a->by) || is_reported(b->by))) {
        const int order = is_reported(a->by) - is_reported(b->by);
        return order != 0 ? order : strcmp(a->by->name, b->by->name);
    }
    if (!a->best != !b->best)
        return a->best ? -1 : 1;
    double x = a->best ? a->best->error : INFINITY, y = b->best ? b->best->error : INFINITY;
    for (size_t t = 0; t < TARGET_COUNT && (a->reached[t] || b->reached[t]); t++) {
        x = a->reached[t] ? a->reached[t]->taken.seconds : INFINITY;
        y = b->reached[t] ? b->reached[t]->taken.seconds : INFINITY;
    }
    return x == y ? strcmp(a->by->name, b->by->name) : x < y ? -1 : 1;
}

const trial *usual_rung(const ladder *climb) {
    for (const trial *rung = climb->trials; rung < climb->trials + climb->count; rung++)
        if (rung->usual)
            return rung;
    return NULL;
}

const ladder *contest_ladder(const contest *match, const entrant *by) {
    const ladder *climb = match->ladders;
    while (climb->by != by)
        climb++;
    return climb;
}

static void contest_clear(contest *match) {
    for (size_t k = 0; k < match->count; k++)
        free(match->ladders[k].trials);
    free(match->name);
    free(match->terms);
}

/* Finding the terms and surveying them, as `integrate` does: the quicker of two runs. */
static double time_survey(const bound_terms *sum) {
    double least = NAN;
    for (size_t run = 0; run < 2 && !sum->bindings->compiled; run++) {
        bound_terms again;
        formula_error error;
        const double start = seconds_now();
        if (!bound_terms_init(&again, sum->typed, sum->scope, &error))
            break;
        least = fmin(least, seconds_now() - start);
        bound_terms_clear(&again);
    }
    return least;
}

bool compare_run(comparison *all, const compare_subject *subject, failure *why) {
    contest *contests = array_grow(all->contests, all->count, sizeof *contests);
    if (!contests)
        return out_of_memory(why);
    all->contests = contests;
    contest *match = &contests[all->count++];
    *match = (contest){
        .problem = subject->problem,
        .series = subject->series ? subject->series : subject->problem,
        .truth = rounded_truth(subject->known),
        .is_error_absolute = is_error_absolute(subject->known),
        .size = error_scale(subject->known),
        .survey_seconds = time_survey(&subject->posed->adaptive),
        .name = strdup(subject->name),
        .family = subject->family ? subject->family : "",
        .w = subject->w.high,
        .varied = subject->varied,
        .series_name = subject->series_name,
        .terms = term_rows(subject->name, &subject->varied, &subject->posed->adaptive, subject->w),
        .count = all->methods.count};
    for (size_t k = 0; k < match->count; k++)
        match->ladders[k].by = all->methods.items[k];
    if (!match->name || !match->terms || !ladders_climb(match, all, subject)) {
        contest_clear(&contests[--all->count]);
        return out_of_memory(why);
    }
    qsort(match->ladders, match->count, sizeof *match->ladders, by_rank);
    return true;
}

static int by_parameter_then_w(const void *left, const void *right) {
    const contest *a = left, *b = right;
    if (a->series != b->series)
        return a->series < b->series ? -1 : 1;
    const int order = ascending_doubles(&a->varied.value, &b->varied.value);
    return order != 0 ? order
                      : ascending_doubles(&(const double){fabs(a->w)}, &(const double){fabs(b->w)});
}

static int by_w_then_parameter(const void *left, const void *right) {
    const contest *a = left, *b = right;
    return a->series == b->series && a->w != b->w ? ascending_doubles(&a->w, &b->w)
                                                  : by_parameter_then_w(a, b);
}

static bool go_together(const contest *a, const contest *b, series_cut cut) {
    return a->series == b->series && (cut != ALONG_W || a->varied.value == b->varied.value) &&
           (cut != ALONG_PARAMETER || a->w == b->w);
}

bool visit_series(contest_list contests, series_cut cut, series_visitor *visit, void *context,
                  failure *why) {
    contest *sorted = calloc(contests.count + 1, sizeof *sorted);
    if (!sorted)
        return out_of_memory(why);
    for (size_t k = 0; k < contests.count; k++)
        sorted[k] = contests.items[k];
    qsort(sorted, contests.count, sizeof *sorted,
          cut == ALONG_PARAMETER ? by_w_then_parameter : by_parameter_then_w);
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < contests.count; first = end) {
        while (end < contests.count && go_together(&sorted[first], &sorted[end], cut))
            end++;
        ok = visit((contest_list){sorted + first, end - first}, context, why);
    }
    free(sorted);
    return ok;
}

bool compare_integral(comparison *all, const integral *typed, compare_subject subject,
                      failure *why) {
    posed_integral posed;
    formula_error error;
    if (!posed_init(&posed, typed, subject.w, FIND_ALL, &error))
        return FAIL(why, "%s", error.message);
    subject.posed = &posed;
    const bool has_run = compare_run(all, &subject, why);
    posed_clear(&posed);
    return has_run;
}

void comparison_clear(comparison *all) {
    for (size_t c = 0; c < all->count; c++)
        contest_clear(&all->contests[c]);
    free(all->contests);
    *all = (comparison){0};
}
