#include "experiments/bench/bare_gsl.h"

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

#include "io/array.h"

enum { INTERVALS = 4000, LEVELS = 30 };

/* Made once. QAWF builds a table's moments on its first use at a frequency, and then keeps them. */
static struct {
    gsl_integration_workspace *intervals, *cycles;
    gsl_integration_qawo_table *tables[2];
} kept;

static bool has_workspaces(void) {
    if (!kept.intervals)
        kept.intervals = gsl_integration_workspace_alloc(INTERVALS);
    if (!kept.cycles)
        kept.cycles = gsl_integration_workspace_alloc(INTERVALS);
    return kept.intervals && kept.cycles;
}

static void set_result(oq_result *result, const double parts[2], const int codes[2]) {
    result->value = (oq_complex){parts[0], parts[1]};
    result->status = codes[0] == GSL_SUCCESS && codes[1] == GSL_SUCCESS ? OQ_OK : OQ_ROUNDING;
}

static double hyperbola(double x, void *data) {
    (void)data;
    return 1 / (1 + x);
}

/* QAWF's estimate is pessimistic, so it is also tried with `slack` times the tolerance. */
static void tail_by_qawf(double w, double rtol, double size, double slack, oq_result *result) {
    double parts[2] = {NAN, NAN}, error;
    int codes[2] = {GSL_ENOMEM, GSL_ENOMEM};
    for (size_t k = 0; k < 2 && has_workspaces(); k++) {
        if (!kept.tables[k] || kept.tables[k]->omega != w) {
            gsl_integration_qawo_table_free(kept.tables[k]);
            kept.tables[k] = gsl_integration_qawo_table_alloc(
                w, 1, k ? GSL_INTEG_SINE : GSL_INTEG_COSINE, LEVELS);
        }
        if (kept.tables[k])
            codes[k] = gsl_integration_qawf(&(gsl_function){hyperbola, NULL}, 0,
                                            slack * rtol * size, INTERVALS, kept.intervals,
                                            kept.cycles, kept.tables[k], &parts[k], &error);
    }
    set_result(result, parts, codes);
}

static double with_j0(double x, void *w) {
    return exp(x) * j0(*(const double *)w * x);
}

static double with_y0(double x, void *w) {
    return exp(x) * y0(*(const double *)w * x);
}

static void hankel_by_qag(double w, double rtol, double size, double points, oq_result *result) {
    double parts[2] = {NAN, NAN}, error;
    int codes[2] = {GSL_ENOMEM, GSL_ENOMEM};
    for (size_t k = 0; k < 2 && has_workspaces(); k++)
        codes[k] =
            gsl_integration_qag(&(gsl_function){k ? with_y0 : with_j0, &w}, 0, 1, rtol * size, 0,
                                INTERVALS, (int)points / 10, kept.intervals, &parts[k], &error);
    set_result(result, parts, codes);
}

const bare_recipe *bare_recipe_at(size_t index) {
    static const bare_recipe recipes[] = {
        {&example_tail, "bare QAWF", tail_by_qawf, 1},
        {&example_tail, "bare QAWF at 10 rtol", tail_by_qawf, 10},
        {&example_tail, "bare QAWF at 100 rtol", tail_by_qawf, 100},
        {&example_hankel, "bare QAG 41 points", hankel_by_qag, 41},
        {&example_hankel, "bare QAG 51 points", hankel_by_qag, 51},
        {&example_hankel, "bare QAG 61 points", hankel_by_qag, 61},
    };
    return index < COUNT(recipes) ? &recipes[index] : NULL;
}
#else
const bare_recipe *bare_recipe_at(size_t index) {
    (void)index;
    return NULL;
}
#endif
