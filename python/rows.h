/* Options in, and results out: one as a tuple, and many into arrays. */
#ifndef PYTHON_ROWS_H
#define PYTHON_ROWS_H

#include <Python.h>
#include <oscquad/oscquad.h>

/* Converters for "O&", to an oq_options and to a row_arrays. */
int parse_options(PyObject *given, void *out);
int parse_arrays(PyObject *given, void *out);

/* NULL if an exception is set. */
PyObject *outcome_of(const oq_result *result);

enum { VALUES, ESTIMATES, EVALUATIONS, STATUSES, ARRAY_COUNT };

/* One for each status, at a finite place or none; and one on a tail. */
enum { KINDS_OF_MISS = 2 * (OQ_UNRESOLVED + 1) };

typedef struct {
    size_t count, offset; /* of all the rows, and of those before the present sweep */
    Py_buffer arrays[ARRAY_COUNT];
    unsigned kinds_seen;
    size_t miss_count;
    oq_result misses[KINDS_OF_MISS]; /* the first of each kind, in order */
} row_arrays;

/* An oq_rows_fn, whose data is a row_arrays. It needs no interpreter. */
int fill_arrays(size_t first, size_t count, const oq_result *results, void *data);

/* Releases the arrays, and lists the misses' outcomes. `status` is the call's. */
PyObject *finish_arrays(row_arrays *self, oq_status status);

#endif
