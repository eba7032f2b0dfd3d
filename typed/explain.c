/* Says how an integral was read. */
#include <stdio.h>

#include "problem/bound_terms.h"
#include "typed/integral.h"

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

static char *describe(const oq_integral *subject, const fixed_integral *fixed,
                      const oq_method *method) {
    posed_integral posed;
    formula_error error;
    if (!posed_init(&posed, &fixed->typed, fixed->w, FIND_ALL, &error))
        return NULL;
    char *text = NULL;
    size_t length;
    FILE *file = open_memstream(&text, &length);
    if (file) {
        if (subject->scope.variable[0])
            fprintf(file, "the variable is %s, shown as x\n", subject->scope.variable);
        const bound_terms *sum = posed_for(&posed, method, false);
        for (size_t k = 0; k < sum->count; k++)
            print_term(file, sum, k, fixed->w);
        fclose(file);
    }
    posed_clear(&posed);
    return text;
}

char *oq_integral_explain(const oq_integral *subject, size_t row, const oq_method *method) {
    const work_call outer = work_enter((oq_stop){0});
    fixed_integral fixed;
    failure why;
    char *text = NULL;
    if (method && row < oq_integral_rows(subject) && integral_fix(&fixed, subject, row, &why)) {
        text = describe(subject, &fixed, method);
        fixed_integral_clear(&fixed);
    }
    work_leave(outer);
    return text;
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

static oq_slips slips_in_parts(const integral *typed, double w) {
    oq_slips found = {.repeats_wave = w != 0 && amplitude_repeats_phase(typed, w)};
    term_list terms = {0};
    formula_error error;
    const integral_factor *twice =
        typed->factor_count > 0 && terms_find(&terms, typed, FIND_FACTORS, &error)
            ? repeated_factor(typed, &terms)
            : NULL;
    terms_clear(&terms);
    found.repeats_factor = twice != NULL;
    if (twice)
        found.factor = (oq_factor){twice->alpha.exact ? OQ_POWER : OQ_LOG, twice->at.value,
                                   twice->alpha.value};
    return found;
}

oq_slips oq_integral_slips(const oq_integral *subject) {
    if (!subject)
        return (oq_slips){0};
    const double w = oq_integral_w(subject, subject->widest);
    if (subject->typed.is_whole)
        return (oq_slips){.has_idle_w = w != 0 && !integral_uses_w(&subject->typed)};
    const work_call outer = work_enter((oq_stop){0});
    const oq_slips found = slips_in_parts(&subject->typed, w);
    work_leave(outer);
    return found;
}
