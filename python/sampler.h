/* Samples a Python function at the library's batches of points, one float at a time.
 *
 * Only that loop is in C, for its speed. Arrays, components and whatever else is out of the
 * ordinary go to the methods of Callback, in _callbacks.py. */
#ifndef PYTHON_SAMPLER_H
#define PYTHON_SAMPLER_H

#include <Python.h>
#include <oscquad/oscquad.h>
#include <stdbool.h>

/* The references are borrowed from the tuple that Callback.for_sampler gives. */
typedef struct {
    PyObject *callback; /* NULL if `function` gives only numbers, and needs no mending */
    PyObject *function; /* or its formula; None leaves every batch to callback.values */
    PyObject *samples;  /* a list, which gains the first batches' points and values as bytes */
    Py_ssize_t width, component; /* callback.values gives so many at each point; this is wanted */
    bool may_be_on_tail;
} sampler;

/* A converter for "O&". From None it makes a sampler whose callback is NULL. */
int parse_sampler(PyObject *given, void *out);

/* Each is false if an exception is set. `name` is for a message. */
bool sample_singly(const sampler *self, size_t count, const double *x, oq_complex *out);
bool sample_complex(const sampler *self, size_t count, const double *x, oq_complex *out);
bool sample_real(const sampler *self, const char *name, size_t count, const double *x, double *out);

#endif
