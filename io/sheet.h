/* Reads chosen columns of a CSV file as people save them: any of the encodings of text_file.h;
 * commas, semicolons, tabs or bars; any header case and column order; title lines; blank rows. */
#ifndef IO_SHEET_H
#define IO_SHEET_H

#include <stddef.h>

#include "io/text_file.h"

enum { SHEET_MAX_COLUMNS = 12 };

typedef enum {
    COLUMN_TEXT,
    COLUMN_LENIENT, /* text, and if it appears twice the first counts: old files may have it so */
    COLUMN_NUMBER,  /* a decimal comma becomes a point */
    COLUMN_FORMULA  /* likewise, but only where the whole cell is one number */
} column_kind;

typedef struct {
    const char *name;
    column_kind kind;
    bool required;
    /* A later column, or 0. Where the header has that one, this one may be absent or empty. */
    size_t unless;
} sheet_column;

typedef struct {
    size_t line;
    char *cells[SHEET_MAX_COLUMNS]; /* in the caller's order, trimmed; "" if absent */
    char *fault;                    /* why this row cannot be used, or NULL */
} sheet_row;

typedef struct {
    sheet_row *rows;
    size_t count;
    bool has_column[SHEET_MAX_COLUMNS];
    text_origin origin;
} sheet;

/* Fails only if the file as a whole is unusable. Then there is nothing to clear. */
bool sheet_read(sheet *out, text_source source, const sheet_column *columns, size_t column_count,
                failure *why);
/* The same from UTF-8 text. Messages call it `path`. */
bool sheet_parse(sheet *out, const char *text, const char *path, const sheet_column *columns,
                 size_t column_count, failure *why);
void sheet_clear(sheet *table);

#endif
