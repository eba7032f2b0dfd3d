#define PY_SSIZE_T_CLEAN
#include "formulas.h"

#include <oscquad/typed.h>

#include "interruptible.h"
#include "rows.h"
#include "sampler.h"

static const char integral_name[] = "oscquad.integral";

static void destroy_integral(PyObject *capsule) {
    oq_integral_destroy(PyCapsule_GetPointer(capsule, integral_name));
}

static int parse_integral(PyObject *capsule, void *out) {
    return (*(oq_integral **)out = PyCapsule_GetPointer(capsule, integral_name)) != NULL;
}

/* It may quote the user's text, cut short in the middle of a character. */
static PyObject *decoded(const char *message) {
    return PyUnicode_DecodeUTF8(message, (Py_ssize_t)strlen(message), "replace");
}

static PyObject *create_from(const oq_text *text) {
    oq_integral *made;
    char message[OQ_MESSAGE_SIZE];
    const oq_status status = oq_integral_create(text, &made, message);
    if (status != OQ_OK)
        return PyErr_Format(status == OQ_NO_MEMORY ? PyExc_MemoryError : PyExc_ValueError, "%s",
                            message);
    PyObject *capsule = PyCapsule_New(made, integral_name, destroy_integral);
    if (!capsule) {
        oq_integral_destroy(made);
        return NULL;
    }
    return Py_BuildValue("Nni", capsule, (Py_ssize_t)oq_integral_rows(made),
                         oq_integral_slips(made).has_idle_w);
}

static PyObject *create_integral(PyObject *module, PyObject *arguments) {
    (void)module;
    oq_text text = {0};
    PyObject *definitions;
    const char *w_values;
    Py_ssize_t w_bytes;
    int principal_value;
    if (!PyArg_ParseTuple(arguments, "ssszz#O!zp", &text.integrand, &text.from, &text.to,
                          &text.w_list, &w_values, &w_bytes, &PyTuple_Type, &definitions,
                          &text.variable, &principal_value))
        return NULL;
    text.w_values = (const void *)w_values;
    text.w_count = (size_t)w_bytes / sizeof(double);
    text.principal_value = (size_t)principal_value;
    text.let_count = (size_t)PyTuple_GET_SIZE(definitions);
    const char **let = PyMem_Calloc(text.let_count + 1, sizeof *let);
    if (!let)
        return PyErr_NoMemory();
    text.let = let;
    size_t k = 0;
    while (k < text.let_count &&
           PyArg_Parse(PyTuple_GET_ITEM(definitions, (Py_ssize_t)k), "s", &let[k]))
        k++;
    PyObject *made = k == text.let_count ? create_from(&text) : NULL;
    PyMem_Free(let);
    return made;
}

static PyObject *frequency(PyObject *module, PyObject *arguments) {
    (void)module;
    const oq_integral *whole;
    Py_ssize_t row;
    return PyArg_ParseTuple(arguments, "O&n", parse_integral, &whole, &row)
               ? PyFloat_FromDouble(oq_integral_w(whole, (size_t)row))
               : NULL;
}

static PyObject *sweep_integral(PyObject *module, PyObject *arguments) {
    (void)module;
    const oq_integral *whole;
    oq_options options;
    row_arrays rows;
    if (!PyArg_ParseTuple(arguments, "O&O&O&", parse_integral, &whole, parse_options, &options,
                          parse_arrays, &rows))
        return NULL;
    signal_watch watch;
    const oq_status status = oq_integral_run(whole, oq_method_find(options.method), &options,
                                             fill_arrays, &rows, watch_begin(&watch));
    watch_hold(&watch);
    return finish_arrays(&rows, status);
}

static PyObject *truth(PyObject *module, PyObject *arguments) {
    (void)module;
    const oq_integral *whole;
    Py_ssize_t row, digits;
    if (!PyArg_ParseTuple(arguments, "O&nn", parse_integral, &whole, &row, &digits))
        return NULL;
    signal_watch watch;
    oq_truth found;
    const oq_status status =
        oq_integral_truth(whole, (size_t)row, (size_t)digits, watch_begin(&watch), &found);
    if (!watch_hold(&watch))
        return NULL;
    return Py_BuildValue("ssnisNs", found.re, found.im, (Py_ssize_t)found.digits, found.certified,
                         oq_status_name(status), decoded(found.message),
                         oq_cause_name(found.cause));
}

bool sample_formula(PyObject *integral, size_t count, const double *x, oq_complex *out) {
    const oq_integral *whole;
    return parse_integral(integral, &whole) &&
           (oq_integral_values(whole, count, x, out) == OQ_OK || PyErr_NoMemory());
}

static PyObject *values(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *integral;
    const char *x;
    Py_ssize_t bytes;
    if (!PyArg_ParseTuple(arguments, "Oy#", &integral, &x, &bytes))
        return NULL;
    PyObject *out = PyBytes_FromStringAndSize(NULL, 2 * bytes);
    if (out && !sample_formula(integral, (size_t)bytes / sizeof(double), (const void *)x,
                               (void *)PyBytes_AS_STRING(out)))
        Py_CLEAR(out);
    return out;
}

static int call_probe(size_t count, const double *x, oq_complex *out, void *probe) {
    return !sample_singly(&(const sampler){.function = probe}, count, x, out);
}

static PyObject *confirm(PyObject *module, PyObject *arguments) {
    (void)module;
    const oq_integral *whole;
    PyObject *probe;
    oq_cuts cuts;
    if (!PyArg_ParseTuple(arguments, "O&O", parse_integral, &whole, &probe))
        return NULL;
    if (oq_integral_confirm(whole, call_probe, probe, &cuts) != OQ_OK)
        return PyErr_Occurred() ? NULL : Py_BuildValue("");
    return Py_BuildValue("y#d", (const char *)cuts.at, (Py_ssize_t)(cuts.count * sizeof *cuts.at),
                         cuts.unseen);
}

static PyObject *number_text(PyObject *module, PyObject *number) {
    (void)module;
    char text[OQ_NUMBER_SIZE];
    const double value = PyFloat_AsDouble(number);
    return PyErr_Occurred() ? NULL : PyUnicode_FromString(oq_number_text(value, text));
}

PyMethodDef formula_functions[] = {{"create_integral", create_integral, METH_VARARGS, NULL},
                                   {"frequency", frequency, METH_VARARGS, NULL},
                                   {"sweep_integral", sweep_integral, METH_VARARGS, NULL},
                                   {"truth", truth, METH_VARARGS, NULL},
                                   {"values", values, METH_VARARGS, NULL},
                                   {"confirm", confirm, METH_VARARGS, NULL},
                                   {"number_text", number_text, METH_O, NULL},
                                   {NULL, NULL, 0, NULL}};
