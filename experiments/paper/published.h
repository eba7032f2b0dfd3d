/* The paper's printed cells. They are only ever compared against. */
#ifndef EXPERIMENTS_PUBLISHED_H
#define EXPERIMENTS_PUBLISHED_H

#include <stddef.h>

typedef struct {
    double value; /* NaN if the paper has no such cell */
    double floor; /* the size of rounding in an error cell */
} printed_cell;

typedef enum {
    VERDICT_DIGITS,   /* agrees, and the printed digits are the method's own error */
    VERDICT_ROUNDING, /* agrees, and rounding shapes the printed digits */
    VERDICT_DIFFERS,
    VERDICT_TIMING,
    VERDICT_EXTRA, /* not in the paper */
    VERDICT_COUNT
} verdict;

printed_cell published_cell(size_t table_number, const char *method, const char *label, size_t n,
                            double w);

/* How many error cells the paper prints in a table. */
size_t published_error_count(size_t table_number);

/* An error agrees if |ours - paper| <= 2e-4 paper + floor. */
verdict judge_error(double ours, printed_cell paper);
const char *verdict_name(verdict judged);

#endif
