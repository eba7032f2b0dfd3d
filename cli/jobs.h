/* The problems that a command was given: one by flags, or the rows of a file; each at every value
 * of --vary. */
#ifndef CLI_JOBS_H
#define CLI_JOBS_H

#include "cli/parameters.h"

/* It points into itself. */
typedef struct {
    const arguments *given;
    given_names names;
    sheet file;                  /* empty if the problem came by flags */
    const char **names_in_order; /* of its rows */
    size_t count;
    bool has_w_list; /* only flags can; and then at every value of the parameter */
} job_source;

/* The error of a row that uses w and has none. */
extern const char fill_in_w[];

/* Close it whether or not this succeeds. A bad row is no failure here: it fails job_parse. */
bool jobs_open(job_source *source, const arguments *given, failure *why);
void jobs_close(job_source *source);

/* Whether --vary or a column gives some formula a value. */
bool has_parameters(const job_source *source);

/* Of the file; or 0. */
static inline size_t job_row(const job_source *source, size_t index) {
    return index / source->names.values.count;
}

/* Likewise. */
size_t job_line(const job_source *source, size_t index);

/* NULL for a problem in flags. */
static inline const sheet_row *row_of(const job_source *source, size_t index) {
    return source->file.rows ? &source->file.rows[job_row(source, index)] : NULL;
}

enum { JOB_NAME_SIZE = 32 };

/* A row without a name is called "row 1", and so on, which is written into `spare`. */
const char *job_name(const job_source *source, size_t index, char spare[JOB_NAME_SIZE]);

/* May be empty. */
const char *job_family(const job_source *source, size_t index);

/* Prints a message about a problem to standard error, after the file, the line and the value of
 * --vary if it has them. */
void job_complain(const job_source *source, size_t index, const char *message);
void job_warn(const job_source *source, size_t index, const char *message);

/* It points into itself. */
typedef struct {
    const job_source *source;
    size_t index;
    job_names names;
    bool has_w;
    oq_integral *integral;
    size_t w_count;
} job;

/* May be called from many threads. On failure there is nothing to close. */
bool job_parse(job *out, const job_source *source, size_t index, failure *why);
void job_close(job *opened);

/* The first row that differs from its own only in w, the parameter and the labels; from 1. */
size_t job_series(const job *parsed);

/* What those rows share: their name, or else their formula; and the values of their other names. It
 * lasts. */
const char *job_series_name(const job *parsed);

/* As "peak, a = 0.1, w = 100". Returns `text`. */
enum { JOB_LABEL_SIZE = 400 };
const char *job_label(const job *parsed, size_t w_index, char text[JOB_LABEL_SIZE]);

/* For the settings of a method, at this frequency. */
study_point job_point(const job *parsed, size_t w_index);

/* Whether it has one frequency, and no other problem has its name. */
bool job_is_only_one_named(const job *parsed);

#endif
