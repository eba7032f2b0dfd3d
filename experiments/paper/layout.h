/* A computed table in the shape that the paper prints it in. */
#ifndef EXPERIMENTS_LAYOUT_H
#define EXPERIMENTS_LAYOUT_H

#include "experiments/paper/cells.h"

enum { LAYOUT_ROWS = 8, LAYOUT_COLUMNS = 10, LABEL_SIZE = 24 };

typedef struct {
    char group[LABEL_SIZE], head[LABEL_SIZE]; /* the two lines above it; the first may be empty */
    char keys[LAYOUT_ROWS][LABEL_SIZE];       /* in a column such as n */
    const cell *cells[LAYOUT_ROWS];           /* in any other */
} layout_column;

typedef struct {
    size_t rows, count;
    layout_column columns[LAYOUT_COLUMNS];
} layout;

/* For Tables 1 to 8. */
void layout_make(layout *out, const cell_table *computed);

/* Each is a stage_writer for a cell_table. A printed row becomes two: ours, then the paper's. */
void table_write_markdown(FILE *file, const void *content);
void table_write_latex(FILE *file, const void *content);

#endif
