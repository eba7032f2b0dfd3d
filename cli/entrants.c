#include "cli/entrants.h"

#include <string.h>

#include "cli/ignored_columns.h"
#include "io/text.h"

static const column_hint hints[] = {
    {"omega,frequency,freq,wavenumber,k", "if it is the frequency, call it w"},
    {"solver,algorithm,code,rule", "if it names your method, call it method"},
    {"imag,imaginary,im part,imag part", "if it is the imaginary part, call it im"},
    {"nodes,points,size,order", "if it is the size of the rule, call it n"},
    {"neval,nfev,evals,calls", "if it counts evaluations, call it evaluations"},
    {"time,elapsed,runtime,cpu", "if it is a time in seconds, call it seconds"},
    {"ier,info,flag,success,converged",
     "if it says whether the method failed, call it status and write ok or failed"},
    {"error,err,abserr,error estimate,estimate",
     "if it estimates the absolute error, call it estimate and write numbers"},
    {NULL, NULL}};

static bool is_reported_name(const reported_results *reported, const char *name) {
    for (size_t k = 0; k < reported->method_count; k++)
        if (strcmp(reported->methods[k].name, name) == 0)
            return true;
    return false;
}

/* One that fills it is too long for a name. */
enum { ITEM_SIZE = ENTRANT_NAME_SIZE + 1 };

/* The length of the list's first item. A space separates too, except in a reported name or among
 * settings. */
static size_t first_item(const char *list, const reported_results *reported, char item[ITEM_SIZE]) {
    snprintf(item, ITEM_SIZE, "%.*s", (int)strcspn(list, ","), list);
    if (is_reported_name(reported, item))
        return strlen(item);
    snprintf(item, ITEM_SIZE, "%s", list);
    char *rest = item;
    text_next_item(&rest, item[strcspn(item, " :,")] == ' ' ? ' ' : ',');
    const size_t length = strlen(item);
    for (size_t end = length; end > 0 && item[end - 1] == ' ';)
        item[--end] = '\0';
    return length;
}

/* A table without --methods has the fixed rules, since nothing else has an n. */
static bool choose_all(comparison *all, failure *why) {
    entrant_list every = {0};
    bool ok = entrants_add_all(&every, why);
    for (size_t k = 0; ok && k < every.count; k++)
        ok = (all->sizes && is_adaptive(every.items[k])) ||
             entrants_add(&all->methods, every.items[k], why);
    return ok;
}

static bool choose_methods(comparison *all, const char *names, failure *why) {
    const bool are_named = names != NULL;
    bool ok = are_named || choose_all(all, why);
    while (ok && names) {
        char name[ITEM_SIZE];
        names += strspn(names, " ");
        names += first_item(names, all->reported, name);
        names = *names ? names + 1 : NULL;
        if (is_reported_name(all->reported, name))
            continue;
        ok = entrants_add_named(&all->methods, name, why);
    }
    for (size_t k = 0; ok && k < all->reported->method_count; k++)
        ok = entrants_add(&all->methods, &all->reported->methods[k], why);
    all->drawn = are_named ? all->methods : (entrant_list){0};
    return ok;
}

static int unused_f(size_t count, const double *x, oq_complex *out, void *data) {
    (void)count, (void)x, (void)out, (void)data;
    return 1;
}

/* A method knows its own limits, and its check samples no f. */
static bool takes_options(const oq_method *method, oq_options options, failure *why) {
    oq_result result;
    options.n = method->max_n;
    return oq_method_check(method, &(const oq_problem){unused_f, .to = 1}, &options, &result) !=
               OQ_INVALID ||
           FAIL(why, "%s", result.message);
}

bool entrants_check(const comparison *all, study_point at, failure *why) {
    for (size_t k = 0; k < all->methods.count; k++) {
        const entrant *by = all->methods.items[k];
        if (is_reported(by))
            continue;
        if (!all->sizes && (has_setting(by, "rtol") || has_setting(by, "atol")))
            return FAIL(why, "%s: a ladder sets the tolerances itself, so this goes with --n",
                        by->name);
        at.n = all->sizes ? all->sizes->items[0] : by->method->default_n;
        tuned_options tuned = {0};
        failure cause;
        const settings_state state = settings_apply(&tuned, by, &at, &cause);
        if (state == SETTINGS_WRONG || (state == SETTINGS_OK && !is_users(by) &&
                                        !takes_options(by->method, tuned.options, &cause)))
            return FAIL(why, "%s: %.800s", by->name, cause.message);
    }
    return true;
}

static bool read_results(reported_results *reported, text_source source, bad_row_fn *on_bad,
                         void *context, failure *why) {
    sheet file;
    if (!reported_read(&file, source, why))
        return false;
    warn_of_ignored_columns(&file, source.path, hints);
    const size_t before = reported->count;
    for (const sheet_row *row = file.rows; row < file.rows + file.count; row++) {
        failure fault;
        if (reported_add(reported, &file, row, source.path, &fault))
            continue;
        fprintf(stderr, "oscquad: %s, line %zu: %s\n", source.path, row->line, fault.message);
        on_bad(source.path, row->line, &fault, context);
    }
    sheet_clear(&file);
    size_t k = before;
    while (k < reported->count && !reported->rows[k].is_status_unclear)
        k++;
    if (k < reported->count)
        fprintf(stderr,
                "oscquad: warning: %s, line %zu: %s, which is not known, so such rows are scored "
                "by their values and never called silently wrong: write ok or failed\n",
                source.path, reported->rows[k].line, reported->rows[k].message);
    return true;
}

bool entrants_read(reported_results *reported, const arguments *given, bad_row_fn *on_bad,
                   void *context, failure *why) {
    bool ok = true;
    reported->has_one_file = given->results.count == 1;
    for (size_t k = 0; ok && k < given->results.count; k++)
        ok = read_results(reported, (text_source){given->results.items[k], given->encoding}, on_bad,
                          context, why);
    return ok && (reported_sort(reported) || out_of_memory(why));
}

static void set_code(const char *path, size_t line, const failure *why, void *code) {
    (void)path, (void)line, (void)why;
    *(exit_code *)code = EXIT_BAD_INPUT;
}

bool entrants_gather(comparison *all, const arguments *given, exit_code *code, failure *why) {
    return entrants_read(all->reported, given, set_code, code, why) &&
           choose_methods(all, given->methods, why);
}

void entrants_name_unmatched(const reported_results *reported) {
    for (const reported_row *row = reported->rows; row && row < reported->rows + reported->count;
         row++) {
        if (row->matched)
            continue;
        failure cause;
        reported_explain_unmatched(row, &cause);
        fprintf(stderr, "oscquad: warning: %s, line %zu: %s, so this row is left out\n", row->path,
                row->line, cause.message);
    }
}
