/* |I(w)| for a picture. A long sweep is thinned to the least and greatest of each stretch. */
#ifndef IO_ENVELOPE_H
#define IO_ENVELOPE_H

#include <stddef.h>

#include "io/failure.h"

enum { ENVELOPE_STRETCHES = 4000 };

typedef struct {
    double w, size;
} envelope_point;

/* Start from zero, with `expected` set to the number of points that will be added. */
typedef struct {
    size_t expected, added, count;
    size_t stretch; /* of the last two points */
    envelope_point points[2 * ENVELOPE_STRETCHES];
} envelope;

/* A NaN size is skipped. */
void envelope_add(envelope *curve, double w, double size);

/* Writes sweep.csv, sweep.png and sweep.svg. */
bool envelope_draw(envelope *curve, const char *title, const char *folder, failure *why);

#endif
