/* The transseries of an expression on one side of a point. t is the distance from the point, or
 * 1 / |x| if that is infinite. */
#ifndef ENDS_ASYMPTOTICS_H
#define ENDS_ASYMPTOTICS_H

#include "formula/algebra.h"
#include "problem/ends/transseries.h"

/* `direction` is 1 above the point, and -1 below. The series belongs to the ring. */
const transseries *asymptotics_of(series_ring *ring, algebra *nodes, node a, const arf_t at,
                                  int direction);

#endif
