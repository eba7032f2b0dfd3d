/* oscquad._core: the C library, with bytes for arrays. _core.pyi gives the types.
 *
 * A callback that raises cancels the integration, and its exception stays set until we return. With
 * ctypes, a Ctrl-C at the start of a callback would be swallowed. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <oscquad/oscquad.h>
#include <stdbool.h>

#include "interruptible.h"
#include "sampler.h"

static const char plan_name[] = "oscquad.plan";

/* It points into itself, and into the arguments of the call. */
typedef struct {
    sampler f, g, dg;
    oq_problem problem;
    oq_precise precise;
    oq_options options;
} request;

static int call_f(size_t count, const double *x, oq_complex *out, void *data) {
    return !sample_complex(&((request *)data)->f, count, x, out);
}

static int call_g(size_t count, const double *x, double *out, void *data) {
    return !sample_real(&((request *)data)->g, "g", count, x, out);
}

static int call_dg(size_t count, const double *x, double *out, void *data) {
    return !sample_real(&((request *)data)->dg, "dg", count, x, out);
}

static bool parse_request(request *out, PyObject *arguments) {
    *out = (request){0};
    oq_problem *problem = &out->problem;
    oq_options *options = &out->options;
    const char *factors, *cuts;
    Py_ssize_t factor_bytes, cut_bytes, n, max_evaluations, threads;
    int kernel;
    if (!PyArg_ParseTuple(arguments, "(O&O&O&ddy#y#id)(sndddnn)d", parse_sampler, &out->f,
                          parse_sampler, &out->g, parse_sampler, &out->dg, &problem->from,
                          &problem->to, &factors, &factor_bytes, &cuts, &cut_bytes, &kernel,
                          &problem->order, &options->method, &n, &options->rtol, &options->atol,
                          &options->peak_rtol, &max_evaluations, &threads, &problem->w))
        return false;
    problem->f = call_f;
    problem->g = out->g.callback ? call_g : NULL;
    problem->dg = out->dg.callback ? call_dg : NULL;
    problem->data = out;
    problem->kernel = (oq_kernel)kernel;
    problem->factors = (const void *)factors;
    problem->factor_count = (size_t)factor_bytes / sizeof(oq_factor);
    out->precise = (oq_precise){.cuts = (const void *)cuts,
                                .cut_count = (size_t)cut_bytes / sizeof(oq_split),
                                .rounded = 1};
    problem->precise = cut_bytes > 0 ? &out->precise : NULL;
    options->n = (size_t)n;
    options->max_evaluations = (size_t)max_evaluations;
    options->threads = (size_t)threads;
    return true;
}

static PyObject *outcome_of(const oq_result *result) {
    if (PyErr_Occurred())
        return NULL;
    return Py_BuildValue("DdnsNd", &(Py_complex){result->value.re, result->value.im},
                         result->estimate, (Py_ssize_t)result->evaluations,
                         oq_status_name(result->status),
                         PyUnicode_FromFormat(*oq_cause_advice(result->cause) ? "%s: %s" : "%s",
                                              result->message, oq_cause_advice(result->cause)),
                         result->where);
}

static PyObject *integrate(PyObject *module, PyObject *arguments) {
    (void)module;
    request asked;
    oq_result result;
    if (!parse_request(&asked, arguments))
        return NULL;
    oq_integrate(&asked.problem, &asked.options, &result);
    return outcome_of(&result);
}

static void destroy_plan(PyObject *capsule) {
    oq_plan_destroy(PyCapsule_GetPointer(capsule, plan_name));
}

static PyObject *create_plan(PyObject *module, PyObject *arguments) {
    (void)module;
    request asked;
    oq_result result;
    oq_plan *plan;
    if (!parse_request(&asked, arguments))
        return NULL;
    oq_plan_create(&asked.problem, &asked.options, asked.problem.w, &plan, &result);
    PyObject *outcome = outcome_of(&result);
    PyObject *capsule = outcome && plan ? PyCapsule_New(plan, plan_name, destroy_plan) : NULL;
    if (!capsule)
        oq_plan_destroy(plan);
    PyObject *both =
        PyErr_Occurred() ? NULL : PyTuple_Pack(2, capsule ? capsule : Py_None, outcome);
    Py_XDECREF(capsule);
    Py_XDECREF(outcome);
    return both;
}

static PyObject *evaluate_one(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule;
    double w, peak;
    if (!PyArg_ParseTuple(arguments, "Odd", &capsule, &w, &peak))
        return NULL;
    const oq_plan *plan = PyCapsule_GetPointer(capsule, plan_name);
    oq_result result;
    return plan && evaluate_interruptibly(plan, peak, 1, &w, &result) ? outcome_of(&result) : NULL;
}

/* The arrays of evaluate_many, with the size of an item of each. */
enum { W, VALUES, ESTIMATES, STATUSES, ARRAY_COUNT };
static const size_t item_sizes[ARRAY_COUNT] = {sizeof(double), sizeof(oq_complex), sizeof(double),
                                               1};

static PyObject *fill_arrays(const oq_plan *plan, double peak, const Py_buffer *arrays) {
    const size_t count = (size_t)arrays[STATUSES].len;
    for (size_t k = 0; k < ARRAY_COUNT; k++)
        if ((size_t)arrays[k].len != count * item_sizes[k])
            return PyErr_Format(PyExc_ValueError, "the arrays differ in length");
    oq_result *results = malloc((count + 1) * sizeof *results);
    if (!results)
        return PyErr_NoMemory();
    const bool is_done = evaluate_interruptibly(plan, peak, count, arrays[W].buf, results);
    for (size_t k = 0; is_done && k < count; k++) {
        ((oq_complex *)arrays[VALUES].buf)[k] = results[k].value;
        ((double *)arrays[ESTIMATES].buf)[k] = results[k].estimate;
        ((unsigned char *)arrays[STATUSES].buf)[k] = (unsigned char)results[k].status;
    }
    free(results);
    return is_done ? Py_BuildValue("") : NULL;
}

static PyObject *evaluate_many(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule;
    Py_buffer arrays[ARRAY_COUNT];
    double peak;
    if (!PyArg_ParseTuple(arguments, "Oy*dw*w*w*", &capsule, &arrays[W], &peak, &arrays[VALUES],
                          &arrays[ESTIMATES], &arrays[STATUSES]))
        return NULL;
    const oq_plan *plan = PyCapsule_GetPointer(capsule, plan_name);
    PyObject *none = plan ? fill_arrays(plan, peak, arrays) : NULL;
    for (size_t k = 0; k < ARRAY_COUNT; k++)
        PyBuffer_Release(&arrays[k]);
    return none;
}

static PyObject *method_at(PyObject *module, PyObject *index) {
    (void)module;
    const oq_method *method = oq_method_at(PyLong_AsSize_t(index));
    if (!method)
        return PyErr_Occurred() ? NULL : Py_BuildValue("");
    return Py_BuildValue("ss", method->name, method->summary);
}

static PyObject *status_name(PyObject *module, PyObject *code) {
    (void)module;
    const long status = PyLong_AsLong(code);
    return PyErr_Occurred() ? NULL : PyUnicode_FromString(oq_status_name((oq_status)status));
}

static PyMethodDef functions[] = {{"integrate", integrate, METH_VARARGS, NULL},
                                  {"create_plan", create_plan, METH_VARARGS, NULL},
                                  {"evaluate_one", evaluate_one, METH_VARARGS, NULL},
                                  {"evaluate_many", evaluate_many, METH_VARARGS, NULL},
                                  {"method_at", method_at, METH_O, NULL},
                                  {"status_name", status_name, METH_O, NULL},
                                  {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "oscquad._core", NULL, -1, functions};

PyMODINIT_FUNC PyInit__core(void);
PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", oq_version()) != 0) {
        Py_DECREF(module);
        return NULL;
    }
    return module;
}
