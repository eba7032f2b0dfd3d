#define PY_SSIZE_T_CLEAN
#include "sampler.h"

#include <float.h>
#include <math.h>

/* Of the first batch every fifth point is checked, and of a later one every sixteenth. In a short
 * one, that would be nearly all. */
enum { FIRST_STRIDE = 5, LATER_STRIDE = 16, SHORT_BATCH = 6 };

enum { KEPT_BATCHES = 4096 };

/* NumPy's routines for arrays and for numbers may round differently. This much, of the largest
 * value nearby, is put down to that. */
static const double rounding = 256 * DBL_EPSILON;

typedef struct {
    size_t count;
    const double *x;
    size_t lowest, highest; /* the indices of those x */
    size_t stride, shift;
    PyObject *values; /* bytes, of real or of complex doubles */
} batch;

int parse_sampler(PyObject *given, void *out) {
    sampler *self = out;
    *self = (sampler){0};
    return given == Py_None ||
           PyArg_ParseTuple(given, "OOOO!p", &self->callback, &self->function, &self->number_type,
                            &PyList_Type, &self->samples, &self->takes_batches);
}

/* Sets self->values from a method of the callback; to NULL if that gives None. */
static bool ask(batch *self, PyObject *callback, const char *method) {
    const Py_ssize_t bytes = (Py_ssize_t)(self->count * sizeof(double));
    self->values = PyObject_CallMethod(callback, method, "y#", (const char *)self->x, bytes);
    if (self->values && self->values != Py_None &&
        !(PyBytes_Check(self->values) &&
          (PyBytes_Size(self->values) == bytes || PyBytes_Size(self->values) == 2 * bytes)))
        PyErr_SetString(PyExc_TypeError, "a callback must give one value for each point");
    if (self->values == Py_None || PyErr_Occurred())
        Py_CLEAR(self->values);
    return !PyErr_Occurred();
}

static oq_complex value_at(const batch *self, size_t k) {
    const double *parts = (const void *)PyBytes_AS_STRING(self->values);
    const bool is_real = (size_t)PyBytes_GET_SIZE(self->values) == self->count * sizeof(double);
    return is_real ? (oq_complex){parts[k], 0} : (oq_complex){parts[2 * k], parts[2 * k + 1]};
}

/* Clears the exception that is set, and returns it; but NULL for one such as Ctrl-C. */
static PyObject *catch_exception(void) {
    if (!PyErr_ExceptionMatches(PyExc_Exception))
        return NULL;
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    if (traceback)
        PyException_SetTraceback(error, traceback);
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return error;
}

static bool sample_one(const sampler *self, double x, oq_complex *out) {
    PyObject *point = PyObject_CallFunction(self->number_type, "d", x);
    if (!point)
        return false;
    PyObject *value = PyObject_CallOneArg(self->function, point);
    value = value ? value : catch_exception();
    if (value && !PyFloat_Check(value) && !PyComplex_Check(value))
        value = PyObject_CallMethod(self->callback, "mend", "ON", point, value);
    Py_DECREF(point);
    if (!value)
        return false;
    const Py_complex number = PyFloat_Check(value) ? (Py_complex){PyFloat_AS_DOUBLE(value), 0}
                                                   : PyComplex_AsCComplex(value);
    *out = (oq_complex){number.real, number.imag};
    Py_DECREF(value);
    return !PyErr_Occurred();
}

/* With two points at each end: a threshold may lie near it, and two formulas agree on a limit. */
static bool is_checked(const batch *self, size_t k) {
    return k % self->stride == self->shift || k < 2 || k + 2 >= self->count || k == self->lowest ||
           k == self->highest;
}

static bool are_equal(oq_complex a, oq_complex b) {
    return a.re == b.re && a.im == b.im;
}

/* Every point of a flat stretch is checked too. That is what an early return leaves, or
 * np.vectorize if its first value is an int. */
static bool is_flat(const batch *self, size_t k) {
    const oq_complex value = value_at(self, k);
    return (are_equal(value, value_at(self, k - 1)) && self->x[k] != self->x[k - 1]) ||
           (are_equal(value, value_at(self, k + 1)) && self->x[k] != self->x[k + 1]);
}

static double size_of(oq_complex value) {
    return fabs(value.re) + fabs(value.im);
}

static bool agrees(const batch *self, size_t k, oq_complex single) {
    const oq_complex value = value_at(self, k);
    if (!isfinite(size_of(value)) || !isfinite(size_of(single)))
        return !isfinite(size_of(value)) && !isfinite(size_of(single));
    double nearby = 0;
    for (size_t j = k > 0 ? k - 1 : 0; j <= k + 1 && j < self->count; j++)
        if (isfinite(size_of(value_at(self, j))))
            nearby = fmax(nearby, size_of(value_at(self, j)));
    return size_of((oq_complex){value.re - single.re, value.im - single.im}) <= rounding * nearby;
}

/* Given the checked points in `out`, it fills in the rest, unless the batch fails. */
static bool passes(const sampler *self, const batch *whole, oq_complex *out) {
    for (size_t k = 0; k < whole->count; k++) {
        if (!is_checked(whole, k) && !is_flat(whole, k))
            out[k] = value_at(whole, k);
        else if (!(is_checked(whole, k) || sample_one(self, whole->x[k], &out[k])) ||
                 !agrees(whole, k, out[k]))
            return false;
    }
    return true;
}

/* The points that are checked, or else all the others. It goes from the middle on, so that the
 * function shows its kind before it meets a limit. */
static bool sample_singly(const sampler *self, const batch *whole, bool checked, oq_complex *out) {
    for (size_t j = 0; j < whole->count; j++) {
        const size_t k = (j + whole->count / 2) % whole->count;
        if (is_checked(whole, k) == checked && !sample_one(self, whole->x[k], &out[k]))
            return false;
    }
    return true;
}

static bool sample_function(sampler *self, batch *whole, oq_complex *out) {
    whole->stride = self->batches_passed ? LATER_STRIDE : FIRST_STRIDE;
    whole->shift = (1 + 7 * self->batches_passed) % whole->stride; /* each in turn */
    for (size_t k = 0; k < whole->count; k++) {
        whole->lowest = whole->x[k] < whole->x[whole->lowest] ? k : whole->lowest;
        whole->highest = whole->x[k] > whole->x[whole->highest] ? k : whole->highest;
    }
    if (!sample_singly(self, whole, true, out))
        return false;
    if (self->takes_batches && whole->count > SHORT_BATCH) {
        if (ask(whole, self->callback, "trial_batch") && whole->values &&
            passes(self, whole, out)) {
            self->batches_passed++;
            return true;
        }
        self->takes_batches = false;
        Py_XDECREF(PyErr_Occurred() ? NULL
                                    : PyObject_CallMethod(self->callback, "end_batches", NULL));
    }
    return !PyErr_Occurred() && sample_singly(self, whole, false, out);
}

static bool keep(const sampler *self, size_t count, const double *x, const oq_complex *values) {
    if (PyList_GET_SIZE(self->samples) >= KEPT_BATCHES)
        return true;
    PyObject *pair = Py_BuildValue("y#y#", (const char *)x, (Py_ssize_t)(count * sizeof *x),
                                   (const char *)values, (Py_ssize_t)(count * sizeof *values));
    const bool is_kept = pair && PyList_Append(self->samples, pair) == 0;
    Py_XDECREF(pair);
    return is_kept;
}

bool sample_complex(sampler *self, size_t count, const double *x, oq_complex *out) {
    if (PyErr_Occurred() || PyErr_CheckSignals() != 0)
        return false;
    batch whole = {count, x};
    /* One point may be a probe of a tail, where Python watches for an overflow. */
    if (self->function != Py_None && count > 1)
        sample_function(self, &whole, out);
    else if (ask(&whole, self->callback, "values") && whole.values)
        for (size_t k = 0; k < count; k++)
            out[k] = value_at(&whole, k);
    Py_XDECREF(whole.values);
    return !PyErr_Occurred() && keep(self, count, x, out);
}

bool sample_real(sampler *self, const char *name, size_t count, const double *x, double *out) {
    oq_complex *values = PyMem_Calloc(count, sizeof *values);
    if (!values) {
        PyErr_NoMemory();
        return false;
    }
    const bool is_sampled = sample_complex(self, count, x, values);
    bool is_real = true;
    for (size_t k = 0; k < count; k++) {
        out[k] = values[k].re;
        is_real &= !(fabs(values[k].im) > 0);
    }
    PyMem_Free(values);
    if (is_sampled && !is_real)
        PyErr_Format(PyExc_TypeError, "%s must be real: move any damping into f", name);
    return is_sampled && is_real;
}
