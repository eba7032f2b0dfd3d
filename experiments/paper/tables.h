/* The paper's tables and figure, as descriptions that cells.c carries out. */
#ifndef EXPERIMENTS_TABLES_H
#define EXPERIMENTS_TABLES_H

#include "experiments/paper/examples.h"

typedef enum { REL_ERROR, ABS_ERROR, SECONDS, SCALED_ERROR } quantity;

/* One method on one integral, over every n and w. Each list ends with 0. */
typedef struct {
    const char *method, *label; /* the CSV columns `method` and `case` */
    const example *subject;
    const example *plus; /* Table 1 only: the integral is Re(subject + plus) */
    const size_t *n;
    const double *w;
    size_t (*rule_size)(size_t n); /* the method's n for the table's n; NULL if the same */
    oq_options options;
} series;

typedef struct {
    const char *name; /* of its CSV file, its script and its picture */
    size_t number;    /* in the paper; 0 if it is not one of the paper's tables */
    const char *title;
    quantity measured;
    const series *columns;
    size_t column_count;
} table;

typedef enum {
    TABLE_1,
    TABLE_2,
    TABLE_3,
    TABLE_4,
    TABLE_5,
    TABLE_6,
    TABLE_7,
    TABLE_8,
    FIGURE_1,
    CMFP_ROUNDOFF,
    TABLE_COUNT
} table_id;

extern const table tables[TABLE_COUNT];

#endif
