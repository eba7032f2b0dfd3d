#include "experiments/compare/suite.h"

#include "experiments/compare/families.h"
#include "experiments/compare/parallel.h"
#include "io/array.h"
#include "io/csv_write.h"
#include "io/embedded.h"
#include "reference/given.h"

enum { SUITE_DIGITS = 30 };

enum { NAME, FAMILY, F, G, W, FROM, TO, LOG, POWER, INTEGRAND, PRINCIPAL_VALUE, SOURCE, TRUTH };
static const sheet_column columns[] = {
    {"name", COLUMN_TEXT, true},
    {"family", COLUMN_TEXT, true},
    {"f", COLUMN_TEXT, false},
    {"g", COLUMN_TEXT, false},
    {"w", COLUMN_TEXT, true},
    {"from", COLUMN_TEXT, true},
    {"to", COLUMN_TEXT, true},
    {"log", COLUMN_TEXT, false},
    {"power", COLUMN_TEXT, false},
    {"integrand", COLUMN_TEXT, false},
    {"principal_value", COLUMN_TEXT, false},
    {"source", COLUMN_TEXT, true},
    {"truth", COLUMN_TEXT, false}, /* only where `reference` cannot do the integral */
};

struct suite_entry {
    bool is_chosen, has_truth;
    integral typed;
    constant w;
    truth known;
    double *marks; /* ascending */
    size_t mark_count;
};

static bool entry_parse(suite_entry *out, const sheet_row *row, failure *why) {
    char *const *cells = row->cells;
    formula_error error;
    const bool has_w = constant_parse(&out->w, "w", cells[W], &error), is_whole = *cells[INTEGRAND];
    const formula_scope scope = {.w = is_whole ? out->w.exact : NULL};
    const integral_text text = {cells[F],
                                cells[G],
                                cells[FROM],
                                cells[TO],
                                cells[LOG],
                                cells[POWER],
                                .integrand = is_whole ? cells[INTEGRAND] : NULL,
                                .scope = &scope,
                                .principal_value = *cells[PRINCIPAL_VALUE],
                                .w = out->w.exact};
    const bool ok = has_w && integral_parse(&out->typed, &text, &error);
    out->has_truth =
        ok && *cells[TRUTH] &&
        truth_given(&out->known, cells[TRUTH], &scope, SUITE_DIGITS, SHORT_IS_EXACT, &error);
    return (ok && (out->has_truth || !*cells[TRUTH])) ||
           FAIL(why, "the suite's %s: %s", cells[NAME], error.message);
}

/* Where, inside the interval, an adaptive plug-in is given a factor or a mark with any of the
 * terms. */
static bool keep_marks(suite_entry *entry, const bound_terms *sum) {
    const double from = entry->typed.from.value, to = entry->typed.to.value;
    for (size_t k = 0; k < sum->count; k++) {
        const binding *bound = &sum->bindings[k];
        for (size_t j = 0; j < bound->typed->factor_count + bound->mark_count; j++) {
            const double x = term_point(&sum->terms.items[k], bound->factors[j].at);
            if (!(x > fmin(from, to) && x < fmax(from, to)))
                continue;
            double *marks = array_grow(entry->marks, entry->mark_count, sizeof *marks);
            if (!marks)
                return false;
            entry->marks = marks;
            marks[entry->mark_count++] = x;
        }
    }
    if (entry->marks)
        qsort(entry->marks, entry->mark_count, sizeof *entry->marks, ascending_doubles);
    return true;
}

static bool run_entry(const suite *self, size_t k, comparison *all, failure *why) {
    char *const *cells = self->problems.rows[k].cells;
    suite_entry *entry = &self->entries[k];
    if (!truth_has(&entry->known, SHARP_DIGITS))
        return FAIL(why, "the suite's %s has no truth: %s", cells[NAME], entry->known.problem);
    posed_integral posed;
    formula_error error;
    if (!posed_init(&posed, &entry->typed, split_of(&entry->w), FIND_ALL, &error))
        return FAIL(why, "%s", error.message);
    const unsigned all_but_w = sheet_columns(F, PRINCIPAL_VALUE) & ~sheet_columns(W, W);
    const compare_subject subject = {
        k + 1,         cells[NAME],   &posed, split_of(&entry->w),
        &entry->known, cells[FAMILY], true,   sheet_first_alike(&self->problems, k, all_but_w) + 1};
    const bool ok = (keep_marks(entry, &posed.adaptive) || out_of_memory(why)) &&
                    compare_run(all, &subject, why);
    posed_clear(&posed);
    return ok;
}

/* They take every core, and are done before anything is timed. */
static void compute_truth(void *entries, size_t k) {
    suite_entry *entry = (suite_entry *)entries + k;
    if (entry->is_chosen && !entry->has_truth)
        reference_compute(&entry->known, &entry->typed, entry->w.exact, SUITE_DIGITS, NULL);
    entry->has_truth = entry->is_chosen;
}

bool suite_run(suite *self, comparison *all, const char *families, progress_fn *progress,
               failure *why) {
    *self = (suite){0};
    if (!sheet_parse(&self->problems, embedded_text("standard_suite.csv"), "the suite", columns,
                     COUNT(columns), why) ||
        !check_families(families, &self->problems, FAMILY, why))
        return false;
    const size_t count = self->problems.count;
    self->entries = calloc(count, sizeof *self->entries);
    bool ok = self->entries || out_of_memory(why);
    size_t chosen = 0;
    for (size_t k = 0; ok && k < count; k++) {
        const sheet_row *row = &self->problems.rows[k];
        chosen += self->entries[k].is_chosen = is_family_chosen(row->cells[FAMILY], families);
        if (self->entries[k].is_chosen)
            ok = entry_parse(&self->entries[k], row, why);
        else
            reported_pass_over(all->reported, row->cells[NAME]);
    }
    if (ok)
        run_in_parallel(compute_truth, self->entries, self->problems.count);
    all->is_brief = !all->sizes;
    for (size_t k = 0; ok && k < count; k++) {
        if (progress)
            progress("integrals of the suite", all->count, chosen);
        ok = !self->entries[k].is_chosen || run_entry(self, k, all, why);
    }
    return ok;
}

void suite_clear(suite *self) {
    for (size_t k = 0; self->entries && k < self->problems.count; k++) {
        suite_entry *entry = &self->entries[k];
        if (entry->has_truth)
            truth_clear(&entry->known);
        integral_clear(&entry->typed);
        formula_free(entry->w.exact);
        free(entry->marks);
    }
    free(self->entries);
    sheet_clear(&self->problems);
}

size_t suite_own_count(const suite *self) {
    size_t count = 0;
    while (count < self->problems.count &&
           strcmp(self->problems.rows[count].cells[SOURCE], "oscquad") == 0)
        count++;
    return count;
}

static void write_entry(FILE *file, const suite_entry *entry, char *const *cells) {
    char re[TRUTH_TEXT_SIZE], im[TRUTH_TEXT_SIZE];
    truth_format(&entry->known, mpc_realref(entry->known.value), re);
    truth_format(&entry->known, mpc_imagref(entry->known.value), im);
    for (size_t c = 0; c < INTEGRAND; c++)
        fprintf(file, "%s,", cells[c]);
    fprintf(file, "%s,%s,%zu,\"%s\",%s,", re, im, entry->known.digits, cells[INTEGRAND],
            cells[PRINCIPAL_VALUE]);
    for (size_t j = 0; j < entry->mark_count; j++)
        if (j == 0 || entry->marks[j] != entry->marks[j - 1])
            fprintf(file, "%s%.17g", j > 0 ? " " : "", entry->marks[j] + 0.0);
    fputc(',', file);
    csv_put_text(file, cells[SOURCE], ',');
    /* In brackets, a spreadsheet neither rounds it nor takes it for a formula. */
    fprintf(file, "(%s%s%si)\n", re, *im == '-' ? "" : "+", im);
}

void suite_write_csv(FILE *file, const void *content) {
    const suite *self = content;
    for (size_t c = 0; c < INTEGRAND; c++)
        fprintf(file, "%s,", columns[c].name);
    fputs("re,im,digits,integrand,principal_value,marks,source,truth\n", file);
    for (size_t k = 0; k < self->problems.count; k++)
        if (self->entries[k].is_chosen)
            write_entry(file, &self->entries[k], self->problems.rows[k].cells);
}
