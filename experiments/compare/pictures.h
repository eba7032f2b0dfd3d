/* Draws a comparison. gnuplot reads only numbers from files, and gets names as variables. */
#ifndef EXPERIMENTS_PICTURES_H
#define EXPERIMENTS_PICTURES_H

#include "experiments/compare/compare.h"
#include "io/stage.h"

enum { PICTURE_NAME_SIZE = 80 };

/* A problem's pictures are named this, then -time, -evaluations or -frequency. */
void contest_picture_name(const contest *match, char name[PICTURE_NAME_SIZE]);

bool draw_each_problem(const comparison *all, const stage *pictures, failure *why);

/* Dolan and Moré's performance profiles for time and evaluations, and one for accuracy. */
bool draw_profile(const comparison *all, const stage *pictures, failure *why);

#endif
