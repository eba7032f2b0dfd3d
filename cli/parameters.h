/* The names that a problem's formulas get from outside: by --vary, by a file's columns, and by
 * the definitions of --let, which may use the other two. */
#ifndef CLI_PARAMETERS_H
#define CLI_PARAMETERS_H

#include "cli/arguments.h"
#include "experiments/compare/point.h"
#include "io/sheet.h"
#include "typed/number_list.h"

/* What the flags define. It points into itself. */
typedef struct {
    char varied[PARAMETER_NAME_SIZE]; /* empty without --vary */
    number_list values;
    formula_scope scope; /* in which the varied name has some value */
    const char *definitions[MOST_REPEATS + 1];
    char some_value[PARAMETER_NAME_SIZE + 2];
} given_names;

/* Clear `out` whether or not this succeeds. */
bool given_names_parse(given_names *out, const arguments *given, failure *why);
void given_names_clear(given_names *self);

/* That of --vary, if it is given, for the job of this index. */
parameter given_value(const given_names *self, size_t job_index);

/* Marks as read each column that gives its value to a name that some row would otherwise lack. */
void read_named_columns(sheet *file, const given_names *given);

/* The names of one problem. It points into itself. */
typedef struct {
    formula_scope scope; /* without w */
    const char *definitions[FORMULA_MAX_DEFINITIONS];
    char *texts[FORMULA_MAX_DEFINITIONS]; /* the first of those, from --vary and the columns */
    size_t own;                           /* their number */
    /* That of --vary; or else of the row's columns, the first that varies in the file, or the
     * first. */
    parameter varied;
} job_names;

/* `row` is NULL for a problem in flags. Clear `out` whether or not this succeeds. */
bool job_names_make(job_names *out, const given_names *given, size_t value_index, const sheet *file,
                    const sheet_row *row, failure *why);
/* Those names, and the columns that only this text uses. `names` must outlive `out`. */
bool job_names_extend(job_names *out, const job_names *names, const sheet *file,
                      const sheet_row *row, const char *text, failure *why);
void job_names_clear(job_names *self);

/* Whether two rows give the same values to all names but this one. */
bool agree_but_in(const sheet *file, const sheet_row *a, const sheet_row *b, const char *name);

#endif
