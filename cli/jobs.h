/* The problems that a command was given: one by flags, or the rows of a file. */
#ifndef CLI_JOBS_H
#define CLI_JOBS_H

#include "cli/arguments.h"
#include "cli/frequencies.h"
#include "io/sheet.h"
#include "problem/binding.h"
#include "reference/reference.h"

typedef struct {
    const arguments *given;
    sheet file; /* empty if the problem came by flags */
    size_t count;
} job_source;

/* On failure there is nothing to close. A bad row is no failure here: it fails job_open. */
bool jobs_open(job_source *source, const arguments *given, failure *why);
void jobs_close(job_source *source);

/* Version 1.0 read every legacy file so, and its baselines hold the names that came of it. False if
 * the file is not one of those. Close `again` in either case. */
bool jobs_open_as_windows_1252(job_source *again, const job_source *source);

enum { JOB_NAME_SIZE = 32 };

/* A row without a name is called "row 1", and so on, which is written into `spare`. */
const char *job_name(const job_source *source, size_t index, char spare[JOB_NAME_SIZE]);

/* Prints a message about a problem to standard error, after the file and line if it has them. */
void job_complain(const job_source *source, size_t index, const char *message);

typedef struct {
    integral typed;
    frequencies w;
    bool is_bound;
    binding bound;
} job;

/* job_parse reads a problem, and job_bind then surveys it for a method, or with NULL for any;
 * job_open does both. All may be called from many threads. On failure there is nothing to close. */
bool job_parse(job *out, const job_source *source, size_t index, failure *why);
bool job_bind(job *parsed, const oq_method *method, failure *why);
bool job_open(job *out, const job_source *source, size_t index, failure *why);
void job_close(job *opened);

/* Orders the rows of a file so that those that differ only in name and w are equal. */
int job_order(const job_source *source, size_t a, size_t b);

/* The truth at one of the job's frequencies. Fails if it has fewer digits than asked. Clear
 * `out` in either case. */
bool job_truth(const job *opened, size_t w_index, size_t digits, truth *out, failure *why);

/* The same, but fails only if it cannot measure the error of a double. */
bool job_truth_to_judge(const job *opened, size_t w_index, size_t digits, truth *out, failure *why);

#endif
