#include "auto/first_panels.h"

oq_side oq_part_of(const oq_side *whole, double low, double high) {
    if (whole->anchor == high && whole->singularity.marked)
        return (oq_side){high, low, whole->singularity};
    return (oq_side){low, high, whole->anchor == low ? whole->singularity : (oq_singularity){0}};
}

oq_side oq_first_panel(const oq_problem *problem, const oq_side *side, double low) {
    const double top = oq_max(side->anchor, side->end);
    double width = top - low;
    for (size_t k = 0; k < problem->factor_count; k++) {
        const double at = problem->factors[k].at;
        if (!oq_is_active(&problem->factors[k]) || at == low || at == top)
            continue;
        width = oq_min(width, at < low ? 2 * (low - at) : (at - low) * 2 / 3);
    }
    /* Short of a singular top, it must also keep its distance from that. */
    if (width < top - low && side->anchor == top)
        width = oq_min(width, (top - low) * 2 / 3);
    const double high = low + width;
    return oq_part_of(side, low, width < top - low && high > low && high < top ? high : top);
}
