/* A comparison as a ranking, as CSV files and as pictures. */
#ifndef EXPERIMENTS_COMPARE_OUTPUT_H
#define EXPERIMENTS_COMPARE_OUTPUT_H

#include "experiments/compare/compare.h"
#include "io/stage.h"

enum { PICTURE_NAME_SIZE = 80 };

/* An aligned table that is also Markdown, and then the methods that refused. */
void contest_write_ranking(FILE *file, const contest *match);

/* A stage_writer for a comparison: a row a trial. This is what a baseline holds. */
void comparison_write_csv(FILE *file, const void *content);

/* Writes compare.csv and ranking.csv into `data`, and unless it is NULL draws into `pictures`. */
bool comparison_save(const comparison *all, const stage *data, const stage *pictures, failure *why);

/* A problem's pictures are named this, then -time, -evaluations or -frequency. */
void contest_picture_name(const contest *match, char name[PICTURE_NAME_SIZE]);

/* As "1.23 us" or "45.6 ms". */
const char *format_seconds(double seconds, char text[16]);

#endif
