/* Samples a tail evenly in log r, for what its ending has missed.
 *  - Where one sample stands far above its neighbours, the panels are cut at it and at them. A peak
 *    that reaches one sample spans about their spacing, so the 33 points of those panels see it.
 *  - Where the integrand comes back to life, as at the edge of a box, they are cut too. */
#include "auto/closures/tail.h"

/* A Gaussian of width 1 is nonzero in doubles over 54 units. So the quick scan finds it out to
 * x = 1200, and the dense one to 20,000. Each goes on as the sparse one, and then as the last. */
static const struct {
    double per_octave, octaves;
} scans[] = {[OQ_SPARSE_SCAN] = {4, 24}, [OQ_QUICK_SCAN] = {16, 12}, [OQ_DENSE_SCAN] = {256, 40}},
  last_scan = {0.25, 136};

enum { REMEMBERED = 5 };

typedef struct {
    double depth, mass, level;
} sample;

/* A wider peak shows in the panels' own samples, and an oscillation is no peak. */
static bool is_narrow_top(const sample last[REMEMBERED]) {
    return last[2].mass > last[1].mass && last[2].mass >= last[3].mass &&
           oq_max(last[0].mass, last[4].mass) < last[2].mass / 1024 && isfinite(last[2].mass);
}

/* Beyond every ending, the level falls or stays negligible. */
static bool revives(const oq_tail *tail, const sample *now, double negligible) {
    return now->depth > tail->depth && now->level > oq_max(negligible, 2 * now[-1].level) &&
           isfinite(now->level);
}

static void cut_at(oq_tail *tail, double depth, double beyond) {
    if (tail->cut_count < OQ_MOST_PEAK_CUTS)
        tail->cuts[tail->cut_count++] = oq_tail_point(tail, depth);
    tail->start = oq_max(tail->start, beyond);
}

oq_status oq_find_peaks(oq_tail *tail, oq_scan scan, double negligible) {
    const double fine = exp2(1 / scans[scan].per_octave),
                 sparse = exp2(1 / scans[OQ_SPARSE_SCAN].per_octave),
                 coarse = exp2(1 / last_scan.per_octave);
    const double fine_until = tail->start * exp2(scans[scan].octaves),
                 sparse_until = tail->start * exp2(scans[OQ_SPARSE_SCAN].octaves),
                 end = oq_min(tail->start * exp2(last_scan.octaves), tail->deepest);
    sample last[REMEMBERED], *now = &last[REMEMBERED - 1];
    for (size_t j = 0; j < REMEMBERED; j++)
        last[j] = (sample){0, INFINITY, INFINITY};
    for (double next = scan == OQ_SPARSE_SCAN ? tail->depth / sparse : tail->start; next < end;) {
        double depth[OQ_BATCH];
        oq_probe probes[OQ_BATCH];
        size_t count = 0;
        for (; count < OQ_BATCH && next < end; count++)
            depth[count] = next = oq_min(next * (next < fine_until     ? fine
                                                 : next < sparse_until ? sparse
                                                                       : coarse),
                                         end);
        OQ_TRY(oq_probe_tail(tail, count, depth, probes));
        for (size_t k = 0; k < count; k++) {
            memmove(last, last + 1, (REMEMBERED - 1) * sizeof *last);
            *now = (sample){depth[k], oq_norm1(probes[k].mass), oq_probe_level(tail, probes[k])};
            const bool has_room = tail->cut_count + 3 <= OQ_MOST_PEAK_CUTS;
            for (size_t j = 1; j <= 3 && has_room && is_narrow_top(last); j++)
                cut_at(tail, last[j].depth, now->depth);
            if (revives(tail, now, negligible))
                cut_at(tail, now->depth, 3 * now->depth);
        }
    }
    return OQ_OK;
}
