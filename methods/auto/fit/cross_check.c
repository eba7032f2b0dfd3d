#include "auto/fit/cross_check.h"

enum { MOST_WITNESSES = OQ_POINTS + 1 };

/* Points strictly inside the panel, with what was seen there. */
typedef struct {
    size_t count;
    double x[MOST_WITNESSES], tau[MOST_WITNESSES];
    double complex seen[MOST_WITNESSES];
} testimony;

static void admit(testimony *list, const oq_panel *panel, double origin, double offset,
                  double complex seen) {
    const oq_side *side = &panel->side;
    const double tau = ((origin - side->anchor) + offset) / (side->end - side->anchor);
    if (!(tau > 1e-3 && tau < 1 - 1e-3) && !(offset == 0 && tau > 0 && tau < 1))
        return;
    list->x[list->count] = origin + offset;
    list->tau[list->count] = tau;
    list->seen[list->count++] = seen;
}

static oq_witness worst_miss(const testimony *list, size_t degree, const double *re,
                             const double *im) {
    double fitted_re[MOST_WITNESSES], fitted_im[MOST_WITNESSES] = {0};
    oq_series_values(degree, re, list->count, list->tau, fitted_re);
    if (im)
        oq_series_values(degree, im, list->count, list->tau, fitted_im);
    oq_witness worst = {0};
    for (size_t k = 0; k < list->count; k++) {
        const double miss = oq_norm1(list->seen[k] - CMPLX(fitted_re[k], fitted_im[k]));
        if (miss > worst.miss)
            worst = (oq_witness){list->x[k], miss, list->seen[k]};
    }
    return worst;
}

/* The factors on the anchor are in the weight of a panel that touches it, and in the amplitude
 * of one that does not. This converts the parent's amplitude to the panel's. */
static double weight_handed_over(const oq_panel *panel, const oq_panel *parent, double distance) {
    if (panel->side.anchor == parent->side.anchor || (parent->alpha == 0 && parent->logs == 0))
        return 1;
    return pow(distance, parent->alpha) * pow(log(distance), (double)parent->logs);
}

static oq_witness hear_amplitude(const oq_panel *panel, const oq_panel *parent) {
    const double origin = parent->side.anchor, length = parent->side.end - origin;
    const oq_witness *earlier = &parent->lineage.amplitude_witness;
    testimony list;
    list.count = 0;
    for (size_t j = 1; j < OQ_DEGREE; j++)
        admit(&list, panel, origin, length * oq_panel_points[j],
              CMPLX(parent->values.re[j], parent->values.im[j]));
    if (earlier->miss > 0)
        admit(&list, panel, earlier->x, 0, earlier->value);
    for (size_t k = 0; k < list.count; k++) {
        const double offset = (panel->side.end - panel->side.anchor) * list.tau[k];
        list.seen[k] *=
            weight_handed_over(panel, parent, fabs((panel->side.anchor - origin) + offset));
    }
    return worst_miss(&list, panel->fit.degree, panel->c.re, oq_imaginary(&panel->c));
}

static oq_witness hear_phase(const oq_panel *panel, const oq_panel *parent) {
    const double origin = parent->side.anchor, length = parent->side.end - origin;
    const oq_witness *earlier = &parent->lineage.phase_witness;
    const double g0 = panel->phase.near.g;
    testimony list;
    list.count = 0;
    for (size_t j = 1; j < OQ_DEGREE; j++)
        admit(&list, panel, origin + length * oq_panel_points[j], 0, parent->phase.values[j] - g0);
    if (earlier->miss > 0)
        admit(&list, panel, earlier->x, 0, earlier->value - g0);
    oq_witness worst = worst_miss(&list, panel->phase.degree, panel->phase.c, NULL);
    worst.value += g0;
    return worst;
}

/* `allowed` is the rounding that both sides of the comparison carry. */
static void weigh(oq_panel *panel, oq_witness *witness, double allowed, double *error,
                  bool *rough) {
    if (witness->miss <= allowed) {
        witness->miss = 0;
    } else if (witness->miss > *error + allowed) {
        panel->unexplained |= witness->miss > 4 * *error;
        *error = witness->miss;
        *rough = true;
    }
}

void oq_hear_witnesses(oq_panel *panel, const oq_grid *grid, oq_extent extent,
                       const oq_panel *parent, bool with_phase) {
    oq_lineage *lineage = &panel->lineage;

    /* Undoing the rounding of x leaks a rough parent's error into all of its values. */
    const double leaked = OQ_DEGREE * OQ_DEGREE * DBL_EPSILON * grid->reach * parent->fit.error;
    const double level = oq_noise_level(grid, extent, lineage->amplitude_scale);
    lineage->amplitude_witness = hear_amplitude(panel, parent);
    weigh(panel, &lineage->amplitude_witness, 16 * level + 4 * panel->fit.noise + leaked,
          &panel->fit.error, &panel->fit.rough);
    if (!with_phase)
        return;
    lineage->phase_witness = hear_phase(panel, parent);
    weigh(panel, &lineage->phase_witness, 16 * panel->phase.noise_level + 4 * panel->phase.noise,
          &panel->phase.error, &panel->phase.rough);
}
