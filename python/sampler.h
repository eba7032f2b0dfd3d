/* Samples a Python function at the library's batches of points.
 *
 * A function means what it gives for one number. One call on a whole batch is far quicker; but with
 * a branch, a sum or a norm in it, it may then give other values of the right shape. So some points
 * of every batch are also asked for singly, and one disagreement ends the batches for good.
 *
 * Only that loop is in C, for its speed. Whatever is out of the ordinary goes to the methods of
 * Callback, in _callbacks.py. */
#ifndef PYTHON_SAMPLER_H
#define PYTHON_SAMPLER_H

#include <Python.h>
#include <oscquad/oscquad.h>
#include <stdbool.h>

/* The references are borrowed from the tuple that Callback.for_sampler gives. */
typedef struct {
    PyObject *callback;
    PyObject *function;    /* None leaves every batch to callback.values */
    PyObject *number_type; /* of its argument */
    PyObject *samples;     /* a list, which gains the first batches' points and values as bytes */
    int takes_batches;
    size_t batches_passed;
} sampler;

/* A converter for "O&". From None it makes a sampler whose callback is NULL. */
int parse_sampler(PyObject *given, void *out);

/* Each is false if an exception is set. `name` is for a message. */
bool sample_complex(sampler *self, size_t count, const double *x, oq_complex *out);
bool sample_real(sampler *self, const char *name, size_t count, const double *x, double *out);

#endif
