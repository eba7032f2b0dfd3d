#include "experiments/compare/compare.h"

#include <math.h>
#include <string.h>

#include "experiments/compare/ladder.h"
#include "experiments/peers/gsl.h"
#include "io/array.h"

const double targets[TARGET_COUNT] = {1e-6, 1e-10, 1e-13};

oq_options options_for(const oq_method *method, const truth *known, size_t n, double rtol) {
    if (n > 0)
        return (oq_options){.n = n};
    const bool is_peer = is_gsl_name(method->name) && !is_from_plugin(method);
    return (oq_options){.rtol = rtol,
                        .atol = known->is_zero ? rtol : 0,
                        .max_evaluations = is_peer ? GSL_AMPLE_BUDGET : 0};
}

const char *format_setting(size_t n, double rtol, char text[SETTING_SIZE]) {
    text[0] = '\0';
    if (n > 0)
        snprintf(text, SETTING_SIZE, ", n = %zu", n);
    else if (!isnan(rtol))
        snprintf(text, SETTING_SIZE, ", rtol = %g", rtol);
    return text;
}

bool is_error_absolute(const truth *known) {
    return mpfr_zero_p(mpc_realref(known->value)) && mpfr_zero_p(mpc_imagref(known->value));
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
    if (a->best && b->best && (is_reported(a->method) || is_reported(b->method))) {
        const int order = is_reported(a->method) - is_reported(b->method);
        return order != 0 ? order : strcmp(a->method->name, b->method->name);
    }
    if (!a->best != !b->best)
        return a->best ? -1 : 1;
    double x = a->best ? a->best->error : INFINITY, y = b->best ? b->best->error : INFINITY;
    for (size_t t = 0; t < TARGET_COUNT && (a->reached[t] || b->reached[t]); t++) {
        x = a->reached[t] ? a->reached[t]->taken.seconds : INFINITY;
        y = b->reached[t] ? b->reached[t]->taken.seconds : INFINITY;
    }
    return x == y ? strcmp(a->method->name, b->method->name) : x < y ? -1 : 1;
}

const ladder *contest_ladder(const contest *match, const oq_method *method) {
    const ladder *climb = match->ladders;
    while (climb->method != method)
        climb++;
    return climb;
}

static void contest_clear(contest *match) {
    for (size_t k = 0; k < match->count; k++)
        free(match->ladders[k].trials);
    free(match->name);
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
    *match = (contest){.problem = subject->problem,
                       .series = subject->series ? subject->series : subject->problem,
                       .truth = rounded_truth(subject->known),
                       .size = is_error_absolute(subject->known) ? 1 : truth_size(subject->known),
                       .survey_seconds = time_survey(&subject->posed->adaptive),
                       .name = strdup(subject->name),
                       .family = subject->family ? subject->family : "",
                       .w = subject->w.high};
    if (!match->name) {
        all->count--;
        return out_of_memory(why);
    }
    while (match->count < all->methods.count) {
        ladder *climb = &match->ladders[match->count];
        climb->method = all->methods.items[match->count++];
        if (!ladder_climb(climb, all, match, subject)) {
            contest_clear(&contests[--all->count]);
            return out_of_memory(why);
        }
    }
    qsort(match->ladders, match->count, sizeof *match->ladders, by_rank);
    return true;
}

static int by_series(const void *left, const void *right) {
    const contest *a = left, *b = right;
    if (a->series != b->series)
        return a->series < b->series ? -1 : 1;
    return ascending_doubles(&(const double){fabs(a->w)}, &(const double){fabs(b->w)});
}

bool visit_series(const comparison *all, series_visitor *visit, void *context, failure *why) {
    contest *sorted = calloc(all->count + 1, sizeof *sorted);
    if (!sorted)
        return out_of_memory(why);
    for (size_t k = 0; k < all->count; k++)
        sorted[k] = all->contests[k];
    qsort(sorted, all->count, sizeof *sorted, by_series);
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < all->count; first = end) {
        while (end < all->count && sorted[end].series == sorted[first].series)
            end++;
        ok = visit((contest_list){sorted + first, end - first}, context, why);
    }
    free(sorted);
    return ok;
}

void comparison_clear(comparison *all) {
    for (size_t c = 0; c < all->count; c++)
        contest_clear(&all->contests[c]);
    free(all->contests);
    *all = (comparison){0};
}
