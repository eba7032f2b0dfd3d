#include "cli/explain.h"

enum { MOST_CUTS_SHOWN = 12 };

static void print_cuts(FILE *file, const binding *bound) {
    size_t shown = 0;
    for (size_t k = 1; k < bound->cells.count; k++) {
        if (!bound->cells.cells[k].breakpoint || shown++ > MOST_CUTS_SHOWN)
            continue;
        fputs(shown == 1 ? "  cuts     at " : ", ", file);
        fprintf(file, shown > MOST_CUTS_SHOWN ? "..." : "%.16g", bound->ends[k].high);
    }
    const size_t others = bound->cells.count > 0 ? bound->cells.count - 1 - shown : 0;
    if (others > 0)
        fprintf(file, "%s %zu to resolve f and g", shown ? ", and" : "  cuts    ", others);
    if (shown + others > 0)
        fputc('\n', file);
}

static void print_term(FILE *file, const bound_terms *sum, size_t k, oq_split w) {
    static const char *const kernels[] = {"OQ_EXP",      "OQ_COS",        "OQ_SIN",
                                          "OQ_BESSEL_J", "OQ_BESSEL_Y",   "OQ_HANKEL_1",
                                          "OQ_HANKEL_2", "OQ_SPHERICAL_J"};
    const oq_problem posed = term_problem(sum, k, oq_method_auto(), w);
    const integral *typed = &sum->terms.items[k].typed;
    char text[FORMULA_PRINT_SIZE];
    const term *item = &sum->terms.items[k];
    fprintf(file, "term %zu of %zu\n", k + 1, sum->count);
    if (item->change != UNCHANGED)
        fprintf(file,
                item->change == FOLDED ? "  folded   with the integrand at %s added\n"
                                       : "  changed  with %s in place of x\n",
                formula_print(item->to_x, text));
    fprintf(file, "  from     %.16g\n  to       %.16g\n  f        %s\n",
            sum->bindings[k].problem.from, sum->bindings[k].problem.to,
            formula_print(typed->f, text));
    for (const oq_factor *factor = posed.factors; factor < posed.factors + posed.factor_count;
         factor++) {
        if (factor->kind != OQ_POWER)
            fprintf(file, "  factor   %s at %.16g\n", factor->kind == OQ_LOG ? "OQ_LOG" : "OQ_POLE",
                    factor->at);
        else
            fprintf(file, "  factor   OQ_POWER at %.16g, alpha %.16g\n", factor->at, factor->alpha);
    }
    if (posed.w != 0 || posed.kernel != OQ_EXP)
        fprintf(file, "  kernel   %s\n  g        %s\n", kernels[posed.kernel],
                formula_print(typed->g, text));
    if (posed.kernel >= OQ_BESSEL_J)
        fprintf(file, "  order    %.16g\n", posed.order);
    fprintf(file, "  w        %.16g\n", posed.w);
    print_cuts(file, &sum->bindings[k]);
}

void explain_job(FILE *file, const job *problem, const oq_method *method) {
    posed_integral posed;
    formula_error error;
    const oq_split w = number_split(&problem->w, number_list_widest(&problem->w));
    if (!posed_init(&posed, &problem->typed, w, FIND_ALL, &error))
        return; /* the run will say why */
    char label[JOB_LABEL_SIZE];
    if (problem->source->file.rows || problem->w.count > 1 || problem->source->count > 1)
        fprintf(file, "%s\n", job_label(problem, number_list_widest(&problem->w), label));
    if (problem->names.scope.variable[0])
        fprintf(file, "the variable is %s, shown as x\n", problem->names.scope.variable);
    const bound_terms *sum = posed_for(&posed, method, false);
    for (size_t k = 0; k < sum->count; k++)
        print_term(file, sum, k, w);
    fputc('\n', file);
    posed_clear(&posed);
}

/* The first of the given factors that some term has found again in f, or NULL. */
static const integral_factor *repeated_factor(const integral *typed, const term_list *terms) {
    for (const term *item = terms->items; item && item < terms->items + terms->count; item++) {
        for (size_t k = typed->factor_count; k < item->typed.factor_count; k++) {
            const integral_factor *found = &item->typed.factors[k];
            for (const integral_factor *given = typed->factors;
                 given < typed->factors + typed->factor_count; given++)
                if (given->at.value == found->at.value &&
                    !given->alpha.exact == !found->alpha.exact &&
                    given->alpha.value == found->alpha.value)
                    return given;
        }
    }
    return NULL;
}

void note_repeats(const job *problem) {
    const integral *typed = &problem->typed;
    const double w = number_at(&problem->w, number_list_widest(&problem->w));
    failure note;
    if (typed->is_whole) {
        if (w != 0 && !problem->source->file.rows && !integral_uses_w(typed))
            job_complain(problem->source, problem->index,
                         "note: the integrand has no w, and nothing is multiplied onto it, so --w "
                         "has no effect");
        return;
    }
    term_list terms = {0};
    formula_error error;
    const integral_factor *twice =
        typed->factor_count > 0 && terms_find(&terms, typed, FIND_FACTORS, &error)
            ? repeated_factor(typed, &terms)
            : NULL;
    terms_clear(&terms);
    if (twice) {
        const char *kind = twice->alpha.exact ? "power" : "log";
        failure_set(&note,
                    "note: the %s at %.15g is given twice, in --f and by --%s, and the two are "
                    "multiplied. --integrand takes a whole integrand",
                    kind, twice->at.value, kind);
        job_complain(problem->source, problem->index, note.message);
    }
    if (w != 0 && amplitude_repeats_phase(typed, w))
        job_complain(problem->source, problem->index,
                     "note: the oscillation is given twice, in --f and by --w, and the two are "
                     "multiplied. --integrand takes a whole integrand");
}
