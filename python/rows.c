#define PY_SSIZE_T_CLEAN
#include "rows.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

int parse_options(PyObject *given, void *out) {
    oq_options *options = out;
    *options = (oq_options){0};
    Py_ssize_t n, max_evaluations, threads;
    if (!PyArg_ParseTuple(given, "sndddnn", &options->method, &n, &options->rtol, &options->atol,
                          &options->peak_rtol, &max_evaluations, &threads))
        return 0;
    options->n = (size_t)n;
    options->max_evaluations = (size_t)max_evaluations;
    options->threads = (size_t)threads;
    return 1;
}

static void release(row_arrays *self) {
    for (size_t k = 0; k < ARRAY_COUNT; k++)
        PyBuffer_Release(&self->arrays[k]);
}

/* It comes last among a call's arguments, so no later failure leaves the arrays held. */
int parse_arrays(PyObject *given, void *out) {
    static const size_t sizes[ARRAY_COUNT] = {sizeof(oq_complex), sizeof(double), sizeof(int64_t),
                                              1};
    row_arrays *self = out;
    Py_buffer *arrays = self->arrays;
    if (!PyArg_ParseTuple(given, "w*w*w*w*", &arrays[VALUES], &arrays[ESTIMATES],
                          &arrays[EVALUATIONS], &arrays[STATUSES]))
        return 0;
    self->count = (size_t)arrays[STATUSES].len;
    self->kinds_seen = 0;
    self->miss_count = self->offset = 0;
    bool fits = true;
    for (size_t k = 0; k < ARRAY_COUNT; k++)
        fits &= (size_t)arrays[k].len == self->count * sizes[k];
    if (!fits) {
        release(self);
        PyErr_SetString(PyExc_ValueError, "the arrays differ in length");
    }
    return fits;
}

PyObject *outcome_of(const oq_result *result) {
    if (PyErr_Occurred())
        return NULL;
    return Py_BuildValue("Ddnssds", &(Py_complex){result->value.re, result->value.im},
                         result->estimate, (Py_ssize_t)result->evaluations,
                         oq_status_name(result->status), result->message, result->where,
                         oq_cause_name(result->cause));
}

int fill_arrays(size_t first, size_t count, const oq_result *results, void *data) {
    row_arrays *self = data;
    first += self->offset;
    if (first + count > self->count)
        return 1;
    for (size_t k = first; k < first + count; k++, results++) {
        ((oq_complex *)self->arrays[VALUES].buf)[k] = results->value;
        ((double *)self->arrays[ESTIMATES].buf)[k] = results->estimate;
        ((int64_t *)self->arrays[EVALUATIONS].buf)[k] = (int64_t)results->evaluations;
        ((unsigned char *)self->arrays[STATUSES].buf)[k] = (unsigned char)results->status;
        if (results->status == OQ_OK)
            continue;
        const unsigned kind = 1U << (2U * results->status + (isinf(results->where) != 0));
        if (!(self->kinds_seen & kind))
            self->misses[self->miss_count++] = *results;
        self->kinds_seen |= kind;
    }
    return 0;
}

PyObject *finish_arrays(row_arrays *self, oq_status status) {
    release(self);
    if (PyErr_Occurred())
        return NULL;
    if (status != OQ_OK && self->miss_count == 0) /* no row was given */
        return status == OQ_NO_MEMORY
                   ? PyErr_NoMemory()
                   : PyErr_Format(PyExc_ValueError, "the call is %s", oq_status_name(status));
    PyObject *misses = PyList_New((Py_ssize_t)self->miss_count);
    for (size_t k = 0; misses && k < self->miss_count; k++) {
        PyObject *outcome = outcome_of(&self->misses[k]);
        if (outcome)
            PyList_SET_ITEM(misses, (Py_ssize_t)k, outcome);
        else
            Py_CLEAR(misses);
    }
    return misses;
}
