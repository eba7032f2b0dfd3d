/* `auto` on a sum of terms: reduces each, and has the driver refine a mesh for each part. */
#ifndef OQ_AUTO_TERMS_H
#define OQ_AUTO_TERMS_H

#include "auto/driver.h"

/* Gives the verdict, and leaves the meshes in `run`. Clear it in either case. */
oq_status oq_run_terms(oq_run *run, size_t count, oq_term *terms, const oq_options *options,
                       oq_result *result);
void oq_run_clear(oq_run *run, size_t count, oq_term *terms);

#endif
