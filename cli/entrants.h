/* Who takes part in a comparison: the methods chosen, and those of results files. */
#ifndef CLI_ENTRANTS_H
#define CLI_ENTRANTS_H

#include "cli/commands.h"
#include "experiments/compare/compare.h"

typedef void bad_row_fn(const char *path, size_t line, const failure *why, void *context);

/* Reads the results files. A bad row is named, left out, and passed to `on_bad`. */
bool entrants_read(reported_results *reported, const arguments *given, bad_row_fn *on_bad,
                   void *context, failure *why);

/* That, and fills all->methods. A bad row sets *code. */
bool entrants_gather(comparison *all, const arguments *given, exit_code *code, failure *why);

/* Fails on a setting that is wrong at this point, and so would be at any. */
bool entrants_check(const comparison *all, study_point at, failure *why);

/* Names each reported row that no problem took. */
void entrants_name_unmatched(const reported_results *reported);

#endif
