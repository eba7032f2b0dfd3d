#include "cli/entrants.h"

#include <string.h>

#include "cli/ignored_columns.h"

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
        if (strcmp(reported->names[k], name) == 0)
            return true;
    return false;
}

static bool choose_methods(comparison *all, const char *names, failure *why) {
    method_list *chosen = &all->methods;
    const bool are_named = names != NULL;
    *chosen = are_named ? (method_list){0} : every_contender();
    while (names) {
        char name[sizeof *all->reported->names];
        names += strspn(names, " ");
        /* A space separates too, unless it is part of a reported name. */
        snprintf(name, sizeof name, "%.*s", (int)strcspn(names, ","), names);
        if (!is_reported_name(all->reported, name))
            name[strcspn(name, " ")] = '\0';
        names += strlen(name);
        names = *names ? names + 1 : NULL;
        if (is_reported_name(all->reported, name))
            continue;
        const oq_method *method = parse_method(name, why);
        if (!method)
            return false;
        if (!is_listed(chosen, method))
            chosen->items[chosen->count++] = method;
    }
    for (size_t k = 0; k < all->reported->method_count; k++)
        chosen->items[chosen->count++] = &all->reported->methods[k];
    all->drawn = are_named ? *chosen : (method_list){0};
    return true;
}

static bool read_results(reported_results *reported, text_source source, exit_code *code,
                         failure *why) {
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
        *code = EXIT_BAD_INPUT;
    }
    sheet_clear(&file);
    size_t k = before;
    while (k < reported->count && !reported->rows[k].is_status_unclear)
        k++;
    if (k < reported->count)
        fprintf(stderr,
                "oscquad: warning: %s, line %zu: %s, which is not known, so such rows are judged "
                "by their values and never called silently wrong: write ok or failed\n",
                source.path, reported->rows[k].line, reported->rows[k].message);
    return true;
}

bool entrants_read(reported_results *reported, const arguments *given, exit_code *code,
                   failure *why) {
    bool ok = true;
    reported->has_one_file = given->results.count == 1;
    for (size_t k = 0; ok && k < given->results.count; k++)
        ok = read_results(reported, (text_source){given->results.items[k], given->encoding}, code,
                          why);
    return ok;
}

bool entrants_gather(comparison *all, const arguments *given, exit_code *code, failure *why) {
    return entrants_read(all->reported, given, code, why) &&
           choose_methods(all, given->methods, why);
}

void entrants_name_unmatched(const reported_results *reported) {
    for (const reported_row *row = reported->rows; row && row < reported->rows + reported->count;
         row++) {
        if (row->matched)
            continue;
        fprintf(stderr, "oscquad: warning: %s, line %zu: no problem is named '%.80s' ", row->path,
                row->line, row->name);
        if (isnan(row->w))
            fputs("alone, and the row has no w, so it is left out\n", stderr);
        else
            fprintf(stderr, "with w = %.15g, so this row is left out\n", row->w);
    }
}
