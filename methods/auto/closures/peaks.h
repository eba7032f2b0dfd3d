/* Looks along a tail for narrow peaks of |f s|, such as exp(-(x - 1000)^2). */
#ifndef OQ_PEAKS_H
#define OQ_PEAKS_H

#include "auto/closures/tail.h"

typedef enum { OQ_NO_SCAN, OQ_QUICK_SCAN, OQ_DENSE_SCAN } oq_scan;

/* Adds those whose mass in an e-fold would exceed `negligible` to the range's peaks, and moves the
 * tail's start beyond them. */
oq_status oq_find_peaks(oq_tail *tail, oq_scan scan, double negligible, oq_range *range);

#endif
