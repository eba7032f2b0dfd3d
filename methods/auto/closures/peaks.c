#include "auto/closures/tail.h"

enum { CLIMBING_STEPS = 40, MOST_CLIMBS = 4 };

/* A Gaussian of width 1 is nonzero in doubles over 54 units. So the quick scan finds it out to
 * x = 1200, and the dense one to 20,000. */
static const struct {
    size_t per_octave, octaves;
} scans[] = {[OQ_QUICK_SCAN] = {16, 12}, [OQ_DENSE_SCAN] = {256, 40}};

typedef struct {
    double depth, size;
} sample;

static oq_status sample_at(const oq_tail *tail, double depth, sample *out) {
    oq_probe probe;
    OQ_TRY(oq_probe_tail(tail, 1, &depth, &probe));
    *out = (sample){depth, oq_norm1(probe.mass)};
    return OQ_OK;
}

/* Golden-section search, from a top that is above both of its neighbours. */
static oq_status climb(const oq_tail *tail, double low, double high, sample *top) {
    for (size_t step = 0; step < CLIMBING_STEPS; step++) {
        const bool upward = high - top->depth > top->depth - low;
        sample probed;
        OQ_TRY(sample_at(tail, top->depth + 0.382 * ((upward ? high : low) - top->depth), &probed));
        if (probed.size > top->size) {
            *(upward ? &low : &high) = top->depth;
            *top = probed;
        } else {
            *(upward ? &high : &low) = probed.depth;
        }
    }
    return OQ_OK;
}

/* A wider peak shows in the panels' own samples, and an oscillation is no peak. */
static bool is_narrow_top(const sample last[5]) {
    return last[2].size > last[1].size && last[2].size >= last[3].size &&
           oq_max(last[0].size, last[4].size) < last[2].size / 1024 && isfinite(last[2].size);
}

oq_status oq_find_peaks(oq_tail *tail, oq_scan scan) {
    const double ratio = exp2(1 / (double)scans[scan].per_octave);
    const size_t count = scans[scan].per_octave * scans[scan].octaves;
    sample last[5] = {{0, INFINITY}, {0, INFINITY}, {0, INFINITY}, {0, INFINITY}, {0, INFINITY}};
    double depth[OQ_BATCH], next = tail->start;
    oq_probe probes[OQ_BATCH];
    for (size_t j = 0, climbs = 0; j < count && climbs < MOST_CLIMBS; j++) {
        if (j % OQ_BATCH == 0) {
            for (size_t k = 0; k < OQ_BATCH; k++)
                depth[k] = next = oq_min(next * ratio, tail->deepest);
            OQ_TRY(oq_probe_tail(tail, OQ_BATCH, depth, probes));
        }
        for (size_t k = 0; k < 4; k++)
            last[k] = last[k + 1];
        last[4] = (sample){depth[j % OQ_BATCH], oq_norm1(probes[j % OQ_BATCH].mass)};
        if (!is_narrow_top(last))
            continue;
        climbs++;
        sample top = last[2];
        OQ_TRY(climb(tail, last[1].depth, last[3].depth, &top));
        if (top.size > tail->target && tail->peak_count < OQ_MOST_PEAKS) {
            tail->peaks[tail->peak_count++] = oq_tail_point(tail, top.depth).high;
            tail->start = last[4].depth;
        }
    }
    return OQ_OK;
}
