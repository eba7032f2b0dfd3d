/* The functions of oscquad._core that call liboscquad-typed. */
#ifndef PYTHON_FORMULAS_H
#define PYTHON_FORMULAS_H

#include <Python.h>
#include <oscquad/oscquad.h>
#include <stdbool.h>

extern PyMethodDef formula_functions[];

/* The values of an integral's integrand. False if an exception is set. */
bool sample_formula(PyObject *integral, size_t count, const double *x, oq_complex *out);

#endif
