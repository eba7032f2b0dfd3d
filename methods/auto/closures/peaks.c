/* Samples a tail evenly in log r, for what its ending has missed.
 *  - Where one sample stands far above its neighbours, the panels are cut at it and at them. A peak
 *    that reaches one sample spans about their spacing, so the 33 points of those panels see it.
 *  - Where the integrand comes back to life, as at the edge of a box, they are cut too. */
#include "auto/closures/tail.h"

/* A Gaussian of width 1 is nonzero in doubles over 54 units. So the quick scan finds it out to
 * x = 1200, and the dense one to 20,000. Each goes on sparsely to SPARSE_OCTAVES. */
static const struct {
    double per_octave, octaves;
} scans[] = {[OQ_SPARSE_SCAN] = {4, 0}, [OQ_QUICK_SCAN] = {16, 12}, [OQ_DENSE_SCAN] = {256, 40}};

enum { SPARSE_OCTAVES = 24, REMEMBERED = 5 };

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
    tail->cuts[tail->cut_count++] = oq_tail_point(tail, depth);
    tail->start = oq_max(tail->start, beyond);
}

oq_status oq_find_peaks(oq_tail *tail, oq_scan scan, double negligible) {
    const double fine = exp2(1 / scans[scan].per_octave),
                 sparse = exp2(1 / scans[OQ_SPARSE_SCAN].per_octave);
    const double fine_until = tail->start * exp2(scans[scan].octaves),
                 end =
                     oq_min(oq_max(fine_until, ldexp(tail->start, SPARSE_OCTAVES)), tail->deepest);
    sample last[REMEMBERED], *now = &last[REMEMBERED - 1];
    for (size_t j = 0; j < REMEMBERED; j++)
        last[j] = (sample){0, INFINITY, INFINITY};
    for (double next = scan == OQ_SPARSE_SCAN ? tail->depth / sparse : tail->start; next < end;) {
        double depth[OQ_BATCH];
        oq_probe probes[OQ_BATCH];
        size_t count = 0;
        for (; count < OQ_BATCH && next < end; count++)
            depth[count] = next = oq_min(next * (next < fine_until ? fine : sparse), end);
        OQ_TRY(oq_probe_tail(tail, count, depth, probes));
        for (size_t k = 0; k < count && tail->cut_count + 4 <= OQ_MOST_PEAK_CUTS; k++) {
            memmove(last, last + 1, (REMEMBERED - 1) * sizeof *last);
            *now = (sample){depth[k], oq_norm1(probes[k].mass), oq_probe_level(tail, probes[k])};
            for (size_t j = 1; j <= 3 && is_narrow_top(last); j++)
                cut_at(tail, last[j].depth, now->depth);
            if (revives(tail, now, negligible))
                cut_at(tail, now->depth, 3 * now->depth);
        }
    }
    return OQ_OK;
}
