/* The columns of a file that were not read: one may be ours under another name. */
#ifndef CLI_IGNORED_COLUMNS_H
#define CLI_IGNORED_COLUMNS_H

#include "io/sheet.h"

typedef struct {
    const char *headers; /* separated by commas */
    const char *advice;
    /* Whether the cell is a part of its row's integral, and no label. May be NULL. */
    bool (*is_part)(const char *cell, char *const *row);
} column_hint;

/* One line on standard error, if there are any. `hints` ends with a NULL. */
void warn_of_ignored_columns(const sheet *file, const char *path, const column_hint *hints);

/* Gives those rows a fault. False if memory ran out. */
bool refuse_rows_with_ignored_parts(sheet *file, const column_hint *hints);

#endif
