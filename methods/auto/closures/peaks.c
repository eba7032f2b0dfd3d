/* Samples a tail evenly in log r, for what its ending has missed.
 *  - Where one sample stands far above its neighbours, the panels are cut at it and at them. A peak
 *    that reaches one sample spans about their spacing, so the 33 points of those panels see it.
 *  - Where the integrand comes back to life, as at the edge of a box, they are cut too. */
#include "auto/closures/tail.h"

typedef struct {
    double per_octave;
    int octaves; /* from the tail's start */
} scan_stage;

/* A Gaussian of width 1 is nonzero in doubles over 54 units. So the quick scan finds it out to
 * x = 1200, and the dense one to 20,000. Each goes on as the sparse one, and then as the last. */
static const scan_stage scans[] = {
    [OQ_SPARSE_SCAN] = {4, 24}, [OQ_QUICK_SCAN] = {16, 12}, [OQ_DENSE_SCAN] = {256, 40}};
static const scan_stage last_scan = {0.25, 136};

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

/* The REMEMBERED - 1 samples before `now` are valid. */
static void examine(oq_tail *tail, const sample *now, double negligible) {
    const sample *last = now - (REMEMBERED - 1);
    if (is_narrow_top(last) && tail->cut_count + 3 <= OQ_MOST_PEAK_CUTS)
        for (size_t j = 1; j <= 3; j++)
            cut_at(tail, last[j].depth, now->depth);
    if (revives(tail, now, negligible))
        cut_at(tail, now->depth, 3 * now->depth);
}

oq_status oq_find_peaks(oq_tail *tail, oq_scan scan, double negligible) {
    const scan_stage stages[] = {scans[scan], scans[OQ_SPARSE_SCAN], last_scan};
    const double start = tail->start;
    double next = scan == OQ_SPARSE_SCAN ? tail->depth * exp2(-1 / stages->per_octave) : start;
    sample window[REMEMBERED - 1 + OQ_BATCH], *fresh = window + REMEMBERED - 1;
    for (sample *before = window; before < fresh; before++)
        *before = (sample){0, INFINITY, INFINITY};
    for (const scan_stage *stage = stages; stage < stages + 3; stage++) {
        const double ratio = exp2(1 / stage->per_octave),
                     end = oq_min(ldexp(start, stage->octaves), tail->deepest);
        while (next < end) {
            double depth[OQ_BATCH];
            oq_probe probes[OQ_BATCH];
            size_t count = 0;
            for (; count < OQ_BATCH && next < end; count++)
                depth[count] = next = oq_min(next * ratio, end);
            OQ_TRY(oq_probe_tail(tail, count, depth, probes));
            for (size_t k = 0; k < count; k++)
                fresh[k] =
                    (sample){depth[k], oq_norm1(probes[k].mass), oq_probe_level(tail, probes[k])};
            for (size_t k = 0; k < count; k++)
                examine(tail, &fresh[k], negligible);
            memmove(window, window + count, (REMEMBERED - 1) * sizeof *window);
        }
    }
    return OQ_OK;
}
