#ifndef EXPERIMENTS_MACHINE_H
#define EXPERIMENTS_MACHINE_H

#include <stdio.h>

/* Keeps LAPACK on one thread, as fair timing wants and as suits matrices this small. */
void machine_use_one_blas_thread(void);

/* A Markdown table of the processor, the compiler and the libraries. */
void machine_write(FILE *file);

#endif
