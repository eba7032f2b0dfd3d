/* oscquad._core: the C libraries, with bytes for arrays. _core.pyi gives the types.
 *
 * A callback that raises cancels the integration, and its exception stays set until we return. With
 * ctypes, a Ctrl-C at the start of a callback would be swallowed. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <oscquad/oscquad.h>
#include <stdbool.h>

#include "formulas.h"
#include "interruptible.h"
#include "rows.h"
#include "sampler.h"

static const char plan_name[] = "oscquad.plan";

/* It points into itself, and into the arguments of the call. */
typedef struct {
    sampler f, g, dg;
    oq_problem problem;
    oq_precise precise;
    signal_watch watch;
} request;

static int call_f(size_t count, const double *x, oq_complex *out, void *data) {
    request *asked = data;
    return !(watch_hold(&asked->watch) && sample_complex(&asked->f, count, x, out));
}

static int call_g(size_t count, const double *x, double *out, void *data) {
    request *asked = data;
    return !(watch_hold(&asked->watch) && sample_real(&asked->g, "g", count, x, out));
}

static int call_dg(size_t count, const double *x, double *out, void *data) {
    request *asked = data;
    return !(watch_hold(&asked->watch) && sample_real(&asked->dg, "dg", count, x, out));
}

/* A converter for "O&". */
static int parse_request(PyObject *given, void *data) {
    request *out = data;
    *out = (request){0};
    oq_problem *problem = &out->problem;
    const char *factors, *cuts;
    Py_ssize_t factor_bytes, cut_bytes, terms;
    double unseen;
    int kernel;
    if (!PyArg_ParseTuple(given, "O&O&O&ddy#y#ndid", parse_sampler, &out->f, parse_sampler, &out->g,
                          parse_sampler, &out->dg, &problem->from, &problem->to, &factors,
                          &factor_bytes, &cuts, &cut_bytes, &terms, &unseen, &kernel,
                          &problem->order))
        return false;
    out->f.may_be_on_tail = isinf(problem->from) || isinf(problem->to);
    problem->f = call_f;
    problem->g = out->g.callback ? call_g : NULL;
    problem->dg = out->dg.callback ? call_dg : NULL;
    problem->data = out;
    problem->kernel = (oq_kernel)kernel;
    problem->factors = (const void *)factors;
    problem->factor_count = (size_t)factor_bytes / sizeof(oq_factor);
    out->precise = (oq_precise){.cuts = (const void *)cuts,
                                .cut_count = (size_t)cut_bytes / sizeof(oq_split),
                                .amplitude_error = unseen,
                                .rounded = 1,
                                .polynomial_terms = (size_t)terms};
    problem->precise = cut_bytes > 0 || terms > 0 || unseen > 0 ? &out->precise : NULL;
    return true;
}

static bool parse_call(PyObject *arguments, request *asked, oq_options *options) {
    return PyArg_ParseTuple(arguments, "O&O&d", parse_request, asked, parse_options, options,
                            &asked->problem.w);
}

static PyObject *integrate(PyObject *module, PyObject *arguments) {
    (void)module;
    request asked;
    oq_options options;
    oq_result result;
    if (!parse_call(arguments, &asked, &options))
        return NULL;
    oq_integrate(&asked.problem, &options, &result);
    return outcome_of(&result);
}

static void destroy_plan(PyObject *capsule) {
    oq_plan_destroy(PyCapsule_GetPointer(capsule, plan_name));
}

static PyObject *create_plan(PyObject *module, PyObject *arguments) {
    (void)module;
    request asked;
    oq_options options;
    oq_result result;
    oq_plan *plan;
    if (!parse_call(arguments, &asked, &options))
        return NULL;
    oq_plan_create(&asked.problem, &options, asked.problem.w, &plan, &result);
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

static int parse_plan(PyObject *capsule, void *out) {
    return (*(oq_plan **)out = PyCapsule_GetPointer(capsule, plan_name)) != NULL;
}

static PyObject *evaluate_plan(PyObject *module, PyObject *arguments) {
    (void)module;
    const oq_plan *plan;
    double w;
    if (!PyArg_ParseTuple(arguments, "O&d", parse_plan, &plan, &w))
        return NULL;
    signal_watch watch;
    oq_result result;
    oq_plan_sweep(plan, &(const oq_curve){1, &w, .results = &result, .stop = watch_begin(&watch)});
    watch_hold(&watch);
    return outcome_of(&result);
}

/* By the plan; or if that is NULL, from the request, for each component of f in turn. */
static PyObject *sweep_by(const oq_plan *plan, request *asked, const oq_options *options,
                          Py_buffer *w, row_arrays *rows) {
    const oq_curve curve = {(size_t)w->len / sizeof(double), w->buf, .take = fill_arrays,
                            .data = rows, .stop = watch_begin(&asked->watch)};
    const oq_method *method = plan ? NULL : oq_method_find(options->method);
    oq_status status = plan ? oq_plan_sweep(plan, &curve) : OQ_OK;
    for (; asked->f.component < asked->f.width && status != OQ_CANCELLED; asked->f.component++) {
        rows->offset = (size_t)asked->f.component * curve.count;
        const oq_status own =
            oq_sweep_sum(method, &(const oq_summands){1, &asked->problem}, options, &curve);
        status = status == OQ_OK || own == OQ_CANCELLED ? own : status;
    }
    watch_hold(&asked->watch);
    PyBuffer_Release(w);
    return finish_arrays(rows, status);
}

static PyObject *sweep(PyObject *module, PyObject *arguments) {
    (void)module;
    request asked;
    oq_options options;
    Py_buffer w;
    row_arrays rows;
    return PyArg_ParseTuple(arguments, "O&O&y*O&", parse_request, &asked, parse_options, &options,
                            &w, parse_arrays, &rows)
               ? sweep_by(NULL, &asked, &options, &w, &rows)
               : NULL;
}

static PyObject *sweep_plan(PyObject *module, PyObject *arguments) {
    (void)module;
    const oq_plan *plan;
    Py_buffer w;
    row_arrays rows;
    return PyArg_ParseTuple(arguments, "O&y*O&", parse_plan, &plan, &w, parse_arrays, &rows)
               ? sweep_by(plan, &(request){0}, &(const oq_options){0}, &w, &rows)
               : NULL;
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

static PyObject *cause_advice(PyObject *module, PyObject *name) {
    (void)module;
    const char *wanted = PyUnicode_AsUTF8(name), *past_the_last = oq_cause_name(OQ_CAUSE_NONE);
    if (!wanted)
        return NULL;
    oq_cause cause = OQ_CAUSE_NONE + 1;
    while (oq_cause_name(cause) != past_the_last && strcmp(oq_cause_name(cause), wanted) != 0)
        cause++;
    return PyUnicode_FromString(oq_cause_advice(cause));
}

static PyMethodDef functions[] = {{"integrate", integrate, METH_VARARGS, NULL},
                                  {"create_plan", create_plan, METH_VARARGS, NULL},
                                  {"evaluate_plan", evaluate_plan, METH_VARARGS, NULL},
                                  {"sweep", sweep, METH_VARARGS, NULL},
                                  {"sweep_plan", sweep_plan, METH_VARARGS, NULL},
                                  {"cause_advice", cause_advice, METH_O, NULL},
                                  {"method_at", method_at, METH_O, NULL},
                                  {"status_name", status_name, METH_O, NULL},
                                  {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "oscquad._core", NULL, -1, functions};

PyMODINIT_FUNC PyInit__core(void);
PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddFunctions(module, formula_functions) != 0 ||
                   PyModule_AddStringConstant(module, "version", oq_version()) != 0)) {
        Py_DECREF(module);
        return NULL;
    }
    return module;
}
