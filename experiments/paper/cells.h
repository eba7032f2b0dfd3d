/* Computes the cells of a table, and writes them as CSV. */
#ifndef EXPERIMENTS_CELLS_H
#define EXPERIMENTS_CELLS_H

#include <stdio.h>

#include "experiments/paper/published.h"
#include "experiments/paper/tables.h"

enum { MOST_CELLS = 64 };

typedef struct {
    const series *column;
    size_t n, rule_n, evaluations;
    double w;
    double value;
    double abs_error; /* NaN in a timing cell */
    double spread;    /* NaN in any other */
    printed_cell paper;
    verdict judged;
} cell;

typedef struct {
    const table *source;
    size_t count;
    cell cells[MOST_CELLS]; /* by column, then w, then n */
} cell_table;

/* oq_method_find, unless a test swaps a method. */
typedef const oq_method *(*method_finder)(const char *name);

/* A method that fails gives a NaN cell, which differs. False only if a truth is missing. */
bool cells_compute(cell_table *out, const table *source, instance_cache *truths, method_finder find,
                   failure *why);

/* NULL if there is none. */
const cell *cells_find(const cell_table *computed, const char *method, size_t n, double w);

/* Adds each cell to tally[its verdict]. */
void cells_tally(const cell_table *computed, size_t tally[VERDICT_COUNT]);

/* A stage_writer for a cell_table. */
void cells_write_csv(FILE *file, const void *content);

const char *quantity_name(quantity measured);

#endif
