/* Samples a tail evenly in log r. Where one sample stands far above its neighbours, the panels are
 * cut at it and at them. A peak that reaches one sample spans about their spacing, so the 33 points
 * of those panels see all of it. */
#include "auto/closures/tail.h"

/* A Gaussian of width 1 is nonzero in doubles over 54 units. So the quick scan finds it out to
 * x = 1200, and the dense one to 20,000. */
static const struct {
    size_t per_octave, octaves;
} scans[] = {[OQ_QUICK_SCAN] = {16, 12}, [OQ_DENSE_SCAN] = {256, 40}};

/* A wider peak shows in the panels' own samples, and an oscillation is no peak. */
static bool is_narrow_top(const double mass[5]) {
    return mass[2] > mass[1] && mass[2] >= mass[3] && oq_max(mass[0], mass[4]) < mass[2] / 1024 &&
           isfinite(mass[2]);
}

oq_status oq_find_peaks(oq_tail *tail, oq_scan scan) {
    const double ratio = exp2(1 / (double)scans[scan].per_octave);
    const size_t count = scans[scan].per_octave * scans[scan].octaves;
    double mass[5] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY}; /* the latest last */
    double depth[OQ_BATCH], next = tail->start;
    oq_probe probes[OQ_BATCH];
    for (size_t j = 0; j < count && tail->cut_count + 3 <= OQ_MOST_PEAK_CUTS; j++) {
        const size_t k = j % OQ_BATCH;
        for (size_t ahead = 0; k == 0 && ahead < OQ_BATCH; ahead++)
            depth[ahead] = next = oq_min(next * ratio, tail->deepest);
        if (k == 0)
            OQ_TRY(oq_probe_tail(tail, OQ_BATCH, depth, probes));
        memmove(mass, mass + 1, 4 * sizeof *mass);
        mass[4] = oq_norm1(probes[k].mass);
        for (int back = 1; back <= 3 && is_narrow_top(mass); back++) {
            tail->cuts[tail->cut_count++] = oq_tail_point(tail, depth[k] * pow(ratio, -back));
            tail->start = depth[k];
        }
    }
    return OQ_OK;
}
