/* The panels that refinement starts from. */
#ifndef OQ_AUTO_FIRST_PANELS_H
#define OQ_AUTO_FIRST_PANELS_H

#include "auto/closures/tail.h"

/* Walks them from left to right. */
typedef struct {
    const oq_problem *problem;
    const oq_range *range;
    const oq_tail *tails; /* two */
    oq_split low, high;
    const oq_split *cuts; /* the caller's, from `low` on */
    size_t cut_count;
    bool every_scale; /* the interval is long, and is also cut at every scale */
} oq_first_panels;

/* Those from `low` to `high`, in a range that gives the origins. */
oq_first_panels oq_first_panels_begin(const oq_problem *problem, const oq_range *range,
                                      const oq_tail tails[2], oq_split low, oq_split high);

/* False after the last. */
bool oq_next_first_panel(oq_first_panels *walk, oq_span *span);

bool oq_is_cut_at_every_scale(const oq_problem *problem);

/* The commonest case, which needs no walk. */
bool oq_is_one_panel(const oq_problem *problem, const oq_range *range);

#endif
