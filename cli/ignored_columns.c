#include "cli/ignored_columns.h"

#include <stdio.h>
#include <string.h>

enum { MOST_NAMED = 20 };

/* The end of the list, if there is none. */
static const column_hint *hint_for(const sheet_header *header, const column_hint *hints) {
    while (hints->headers && !header_is_one_of(header->name, hints->headers))
        hints++;
    return hints;
}

static void name_column(const sheet_header *header, size_t index, const column_hint *hints) {
    if (header->name[0])
        fprintf(stderr, "'%.60s'", header->name);
    else
        fprintf(stderr, "number %zu, which has no header", index + 1);
    const column_hint *hint = hint_for(header, hints);
    if (hint->headers)
        fprintf(stderr, " (%s)", hint->advice);
}

static bool is_ignored(const sheet_header *header) {
    return !header->is_read && (header->is_used || header->name[0]);
}

void warn_of_ignored_columns(const sheet *file, const char *path, const column_hint *hints) {
    size_t count = 0, named = 0;
    for (size_t k = 0; k < file->width; k++)
        count += is_ignored(&file->headers[k]);
    if (count == 0)
        return;
    fprintf(stderr, "oscquad: warning: %s: ignored the column%s ", path, count > 1 ? "s" : "");
    for (size_t k = 0; k < file->width && named < MOST_NAMED; k++) {
        if (!is_ignored(&file->headers[k]))
            continue;
        fputs(named++ > 0 ? ", " : "", stderr);
        name_column(&file->headers[k], k, hints);
    }
    if (count > named)
        fprintf(stderr, ", and %zu more", count - named);
    fputc('\n', stderr);
}

bool refuse_rows_with_ignored_parts(sheet *file, const column_hint *hints) {
    for (size_t k = 0; k < file->width; k++) {
        const sheet_header *header = &file->headers[k];
        const column_hint *hint = hint_for(header, hints);
        for (size_t j = 0; hint->is_part && !header->is_read && j < file->count; j++) {
            sheet_row *row = &file->rows[j];
            const char *cell = sheet_field(row, k);
            if (row->fault || !*cell || !hint->is_part(cell, row->cells))
                continue;
            failure why;
            failure_set(&why,
                        "'%.60s' under '%.60s' would be left out of the integral: %s; and if it is "
                        "only a label, call the column note",
                        cell, header->name, hint->advice);
            if (!(row->fault = strdup(why.message)))
                return false;
        }
    }
    return true;
}
