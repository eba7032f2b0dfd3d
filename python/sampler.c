#define PY_SSIZE_T_CLEAN
#include "sampler.h"

#include <math.h>

#include "formulas.h"

/* Only a table has longer batches, and its samples are not looked at again. */
enum { KEPT_BATCHES = 4096, MOST_KEPT_POINTS = 1024 };

int parse_sampler(PyObject *given, void *out) {
    sampler *self = out;
    *self = (sampler){0};
    return given == Py_None ||
           PyArg_ParseTuple(given, "OOO!nn", &self->callback, &self->function, &PyList_Type,
                            &self->samples, &self->width, &self->component);
}

static bool sample_at_once(const sampler *self, size_t count, const double *x, oq_complex *out) {
    const Py_ssize_t bytes = (Py_ssize_t)(count * sizeof *x);
    PyObject *values = PyObject_CallMethod(self->callback, "values", "y#", (const char *)x, bytes);
    if (!values)
        return false;
    const Py_ssize_t size = PyBytes_Check(values) ? PyBytes_GET_SIZE(values) : -1;
    const bool is_real = size == self->width * bytes,
               fits = is_real || size == 2 * self->width * bytes;
    for (size_t k = 0; fits && k < count; k++) {
        const double *parts = (const void *)PyBytes_AS_STRING(values);
        const size_t at = k * (size_t)self->width + (size_t)self->component;
        out[k] =
            is_real ? (oq_complex){parts[at], 0} : (oq_complex){parts[2 * at], parts[2 * at + 1]};
    }
    Py_DECREF(values);
    if (!fits)
        PyErr_SetString(PyExc_TypeError, "a callback must give one value for each point");
    return fits;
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

static bool is_number(PyObject *value) {
    return PyFloat_Check(value) || PyComplex_Check(value) || PyLong_Check(value);
}

bool sample_singly(const sampler *self, size_t count, const double *x, oq_complex *out) {
    for (size_t k = 0; k < count; k++) {
        PyObject *point = PyFloat_FromDouble(x[k]);
        PyObject *value = point ? PyObject_CallOneArg(self->function, point) : NULL;
        Py_XDECREF(point);
        if (self->callback && !(value && is_number(value)) &&
            (value || (value = catch_exception())))
            value = PyObject_CallMethod(self->callback, "mend", "dN", x[k], value);
        if (!value)
            return false;
        const Py_complex number = PyFloat_Check(value) ? (Py_complex){PyFloat_AS_DOUBLE(value), 0}
                                                       : PyComplex_AsCComplex(value);
        out[k] = (oq_complex){number.real, number.imag};
        Py_DECREF(value);
        if (number.real == -1 && PyErr_Occurred())
            return false;
    }
    return true;
}

static bool keep(const sampler *self, size_t count, const double *x, const oq_complex *values) {
    if (PyList_GET_SIZE(self->samples) >= KEPT_BATCHES || self->width > 1 ||
        (count > MOST_KEPT_POINTS && PyList_GET_SIZE(self->samples) > 0))
        return true;
    PyObject *pair = Py_BuildValue("y#y#", (const char *)x, (Py_ssize_t)(count * sizeof *x),
                                   (const char *)values, (Py_ssize_t)(count * sizeof *values));
    const bool is_kept = pair && PyList_Append(self->samples, pair) == 0;
    Py_XDECREF(pair);
    return is_kept;
}

bool sample_complex(const sampler *self, size_t count, const double *x, oq_complex *out) {
    if (PyErr_Occurred() || PyErr_CheckSignals() != 0)
        return false;
    if (PyCapsule_CheckExact(self->function))
        return sample_formula(self->function, count, x, out);
    /* One point may be a probe of a tail, where Python watches for an overflow. */
    const bool is_plain = self->function != Py_None && (count > 1 || !self->may_be_on_tail);
    return (is_plain ? sample_singly : sample_at_once)(self, count, x, out) &&
           keep(self, count, x, out);
}

bool sample_real(const sampler *self, const char *name, size_t count, const double *x,
                 double *out) {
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
