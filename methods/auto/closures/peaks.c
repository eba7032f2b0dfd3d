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
    double depth, mass;
    oq_probe probe;
} sample;

/* A wider peak shows in the panels' own samples, and an oscillation is no peak. */
static bool is_narrow_top(const sample last[REMEMBERED]) {
    return last[2].mass > last[1].mass && last[2].mass >= last[3].mass &&
           oq_max(last[0].mass, last[4].mass) < last[2].mass / 1024 && isfinite(last[2].mass);
}

/* Beyond every ending, the level falls or stays negligible. */
static bool revives(const oq_tail *tail, const sample *now, double negligible) {
    /* Where g is x, the radians grow, so the level can double only if the mass does. */
    if (!(now->depth > tail->depth && now->mass > negligible && now[-1].mass < INFINITY &&
          (now->mass > 2 * now[-1].mass || tail->problem->g)))
        return false;
    const double level = oq_probe_level(tail, now->probe);
    return level > oq_max(negligible, 2 * oq_probe_level(tail, now[-1].probe)) && isfinite(level);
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

/* Where a scan stands. */
typedef struct {
    scan_stage stages[3];
    size_t stage;
    double start, depth, deepest;
} scanner;

static size_t list_depths(scanner *self, double *depths) {
    size_t count = 0;
    for (; self->stage < 3; self->stage++) {
        const scan_stage *stage = &self->stages[self->stage];
        const double ratio = exp2(1 / stage->per_octave),
                     end = oq_min(ldexp(self->start, stage->octaves), self->deepest);
        double depth = self->depth;
        for (; count < OQ_MOST_PROBES && depth < end; count++)
            depths[count] = oq_min(depth *= ratio, end);
        self->depth = count > 0 ? depths[count - 1] : depth;
        if (depth < end)
            break;
    }
    return count;
}

oq_status oq_find_peaks(oq_tail *tail, oq_scan scan, double negligible) {
    const double first =
        scan == OQ_SPARSE_SCAN ? tail->depth * exp2(-1 / scans[scan].per_octave) : tail->start;
    scanner walk = {
        {scans[scan], scans[OQ_SPARSE_SCAN], last_scan}, 0, tail->start, first, tail->deepest};
    double depths[OQ_MOST_PROBES];
    oq_probe probes[OQ_MOST_PROBES];
    sample window[REMEMBERED - 1 + OQ_MOST_PROBES], *fresh = window + REMEMBERED - 1;
    for (sample *before = window; before < fresh; before++)
        *before = (sample){0, INFINITY};
    for (size_t count; (count = list_depths(&walk, depths)) > 0;) {
        OQ_TRY(oq_probe_tail(tail, count, depths, probes));
        for (size_t k = 0; k < count; k++)
            fresh[k] = (sample){depths[k], oq_norm1(probes[k].mass), probes[k]};
        for (size_t k = 0; k < count; k++)
            examine(tail, &fresh[k], negligible);
        memmove(window, window + count, (REMEMBERED - 1) * sizeof *window);
    }
    return OQ_OK;
}
