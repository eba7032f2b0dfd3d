/* Reads a file of problems into cells. */
#ifndef CLI_PROBLEM_FILE_H
#define CLI_PROBLEM_FILE_H

#include "cli/parameters.h"

/* The cells of a row. */
enum { NAME, F, G, W, FROM, TO, LOG, POWER, INTEGRAND, PRINCIPAL_VALUE, FAMILY, TRUTH };

/* Its f, or else its integrand. */
static inline const char *main_formula(char *const *row) {
    return row[F][0] ? row[F] : row[INTEGRAND];
}

/* It warns of the columns that it ignores. A row that has a part of its integral in one of those
 * gets a fault. On failure there is nothing to clear. */
bool problem_file_read(sheet *file, text_source source, const given_names *names, failure *why);

bool is_yes(const char *cell);
bool is_yes_or_no(const char *cell);

#endif
