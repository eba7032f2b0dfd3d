/* The functions of oscquad._core that call liboscquad-typed. */
#ifndef PYTHON_FORMULAS_H
#define PYTHON_FORMULAS_H

#include <Python.h>

extern PyMethodDef formula_functions[];

#endif
