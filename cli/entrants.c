#include "cli/entrants.h"

#include <string.h>

static bool is_listed(const reported_results *reported, const char *name) {
    for (size_t k = 0; k < reported->method_count; k++)
        if (strcmp(reported->names[k], name) == 0)
            return true;
    return false;
}

static bool choose_methods(comparison *all, const char *names, failure *why) {
    method_list *chosen = &all->methods;
    *chosen = names ? (method_list){0} : every_contender();
    while (names) {
        char name[64];
        names += strspn(names, " ");
        snprintf(name, sizeof name, "%.*s", (int)strcspn(names, ", "), names);
        names += strcspn(names, ", ");
        names = *names ? names + 1 : NULL;
        if (is_listed(all->reported, name))
            continue;
        const oq_method *method = parse_method(name, why);
        if (!method)
            return false;
        size_t k = 0;
        while (k < chosen->count && chosen->items[k] != method)
            k++;
        if (k == chosen->count)
            chosen->items[chosen->count++] = method;
    }
    for (size_t k = 0; k < all->reported->method_count; k++)
        chosen->items[chosen->count++] = &all->reported->methods[k];
    return true;
}

static bool read_results(reported_results *reported, text_source source, exit_code *code,
                         failure *why) {
    sheet file;
    if (!reported_read(&file, source, why))
        return false;
    warn_of_guess(&file.origin);
    for (const sheet_row *row = file.rows; row < file.rows + file.count; row++) {
        failure fault;
        if (reported_add(reported, row, source.path, &fault))
            continue;
        fprintf(stderr, "oscquad: %s, line %zu: %s\n", source.path, row->line, fault.message);
        *code = EXIT_BAD_INPUT;
    }
    sheet_clear(&file);
    return true;
}

bool entrants_gather(comparison *all, const arguments *given, exit_code *code, failure *why) {
    for (size_t k = 0; k < given->results.count; k++)
        if (!read_results(all->reported, (text_source){given->results.items[k], given->encoding},
                          code, why))
            return false;
    return choose_methods(all, given->methods, why);
}

void entrants_name_unmatched(const comparison *all) {
    const reported_results *reported = all->reported;
    for (const reported_row *row = reported->rows; row && row < reported->rows + reported->count;
         row++)
        if (!row->matched)
            fprintf(
                stderr,
                "oscquad: warning: %s, line %zu: no problem is named '%.80s' with w = %.15g, so "
                "this row is left out\n",
                row->path, row->line, row->name, row->w);
}
