#include "experiments/paper/claims.h"

#include <math.h>
#include <string.h>

static void begin_claim(FILE *file, const char *claim, size_t held, size_t tested) {
    const char *judged = held == 0 ? "does not hold" : held < tested ? "holds in part" : "holds";
    fprintf(file, "| %s | **%s** | ", claim, judged);
}

/* The least-squares slope of log(error / (1 + log w)) against log w. */
static double fitted_order(const cell_table *figure, const series *column) {
    double n = 0, sx = 0, sy = 0, sxx = 0, sxy = 0;
    for (const cell *entry = figure->cells; entry < figure->cells + figure->count; entry++) {
        if (entry->column != column)
            continue;
        const double x = log(entry->w), y = log(entry->abs_error / (1 + x));
        n += 1;
        sx += x;
        sy += y;
        sxx += x * x;
        sxy += x * y;
    }
    return (n * sxy - sx * sy) / (n * sxx - sx * sx);
}

static void claim_order(FILE *file, const cell_table *figure) {
    const double linear = fitted_order(figure, &figure->source->columns[0]);
    const double nonlinear = fitted_order(figure, &figure->source->columns[1]);
    begin_claim(file, "The error is of order w^-2 log w",
                (size_t)(linear < -1.9) + (size_t)(nonlinear < -1.9), 2);
    fprintf(file,
            "In Figure 1, error / (1 + log w) falls like w^%.2f for the linear phase and w^%.2f "
            "for the nonlinear one. The test is an exponent below -1.9. |\n",
            linear, nonlinear);
}

/* Algebraic convergence would slow down; spectral convergence keeps its factor a point. */
static void claim_spectral(FILE *file, const cell_table *errors) {
    size_t steps = 0, fast = 0;
    double least = INFINITY, most = 0;
    for (size_t k = 1; k < errors->count; k++) {
        const cell *before = &errors->cells[k - 1], *after = &errors->cells[k];
        if (after->column != before->column || after->w != before->w ||
            after->value < 10 * after->paper.floor)
            continue;
        const double factor = pow(before->value / after->value, 1 / (double)(after->n - before->n));
        least = fmin(least, factor);
        most = fmax(most, factor);
        steps++;
        fast += factor >= 3;
    }
    begin_claim(file, "Convergence in n is spectral", fast, steps);
    fprintf(file,
            "In Table 4, above rounding, each added point divides the error by %.1f to %.1f. The "
            "test is a factor of 3, met in %zu of %zu steps. |\n",
            least, most, fast, steps);
}

/* The rival's cell over ours, row by row. */
typedef struct {
    size_t rows, wins;
    double least, most;
} scoreline;

static void add_rows(scoreline *score, const cell_table *computed, const char *ours,
                     const char *rival, double margin) {
    for (const cell *entry = computed->cells; entry < computed->cells + computed->count; entry++) {
        const cell *other = cells_find(computed, rival, entry->n, entry->w);
        if (strcmp(entry->column->method, ours) != 0 || !other)
            continue;
        /* Two errors that differ by no more than rounding decide nothing. */
        if (fabs(entry->value - other->value) <= entry->paper.floor)
            continue;
        const double ratio = other->value / entry->value;
        score->least = score->rows ? fmin(score->least, ratio) : ratio;
        score->most = fmax(score->most, ratio);
        score->rows++;
        score->wins += ratio * margin > 1;
    }
}

static void claim_accuracy(FILE *file, const cell_table computed[TABLE_COUNT]) {
    scoreline cmfp = {0}, fcc = {0};
    add_rows(&cmfp, &computed[TABLE_5], "levin", "cmfp", 1);
    add_rows(&cmfp, &computed[TABLE_7], "levin", "cmfp", 1);
    begin_claim(file, "Levin is more accurate than CMFP", cmfp.wins, cmfp.rows);
    fprintf(file,
            "True in %zu of the %zu rows of Tables 5 and 7 where they differ by more than "
            "rounding. CMFP's error "
            "is %.2g to %.2g times Levin's. |\n",
            cmfp.wins, cmfp.rows, cmfp.least, cmfp.most);

    add_rows(&fcc, &computed[TABLE_5], "levin", "fcc", 20);
    begin_claim(file, "Levin is about as accurate as FCC", fcc.wins, fcc.rows);
    fprintf(file,
            "In Table 5, where they differ by more than rounding, FCC's error is %.2g to %.2g "
            "times Levin's, from fewer "
            "evaluations. The test is a factor of 20. |\n",
            fcc.least, fcc.most);
}

static void claim_speed(FILE *file, const char *claim, const cell_table *times, const char *rival) {
    scoreline tsvd = {0}, fast = {0};
    add_rows(&tsvd, times, "levin", rival, 1);
    add_rows(&fast, times, "levin-fast", rival, 1);
    begin_claim(file, claim, tsvd.wins, tsvd.rows);
    fprintf(file,
            "`levin` is the faster in %zu of %zu rows of Table %zu: `%s` takes %.2g to %.3g times "
            "as long. `levin-fast` is the faster in %zu (%.2g to %.3g times). |\n",
            tsvd.wins, tsvd.rows, times->source->number, rival, tsvd.least, tsvd.most, fast.wins,
            fast.least, fast.most);
}

/* One curve of errors against n1. */
typedef struct {
    double least;           /* before 2^14 */
    double claimed, finest; /* at 2^14, and at the end */
} rebound;

static rebound rebound_of(const cell_table *fine, size_t curve) {
    enum { CLAIMED_N = 16384 };
    rebound found = {INFINITY};
    for (const cell *entry = fine->cells; entry < fine->cells + fine->count; entry++) {
        if (entry->column != &fine->source->columns[curve])
            continue;
        found.least = entry->n < CLAIMED_N ? fmin(found.least, entry->value) : found.least;
        found.claimed = entry->n == CLAIMED_N ? entry->value : found.claimed;
        found.finest = entry->value;
    }
    return found;
}

static bool has_grown(rebound curve) {
    return curve.finest > 3 * curve.least && curve.finest > 2e-15;
}

/* The curves are Examples 4.3 and 4.4 with a plain sum, and then with a compensated one. */
static void claim_roundoff(FILE *file, const cell_table *fine) {
    const rebound curves[] = {rebound_of(fine, 0), rebound_of(fine, 1), rebound_of(fine, 2),
                              rebound_of(fine, 3)};
    begin_claim(file, "CMFP's error grows again from n1 = 2^14 at w = 100",
                (size_t)has_grown(curves[0]) + (size_t)has_grown(curves[1]), 2);
    fprintf(file,
            "With a plain sum, Example 4.3 has %.1e at best before 2^14, %.1e there, and %.1e at "
            "2^17; Example 4.4 has %.1e, %.1e and %.1e. The test is growth by 3 times, to above "
            "2e-15. Compensation %s it: a compensated sum has %.1e and %.1e at 2^17. |\n",
            curves[0].least, curves[0].claimed, curves[0].finest, curves[1].least,
            curves[1].claimed, curves[1].finest,
            has_grown(curves[2]) || has_grown(curves[3]) ? "does not cure" : "cures",
            curves[2].finest, curves[3].finest);
}

void claims_write(FILE *file, const cell_table computed[TABLE_COUNT]) {
    fputs("| claim | verdict | measured |\n|---|---|---|\n", file);
    claim_order(file, &computed[FIGURE_1]);
    claim_spectral(file, &computed[TABLE_4]);
    claim_accuracy(file, computed);
    claim_speed(file, "Levin is faster than FCC", &computed[TABLE_6], "fcc");
    claim_speed(file, "Levin is faster than CMFP, linear phase", &computed[TABLE_6], "cmfp");
    claim_speed(file, "Levin is faster than CMFP, curved phase", &computed[TABLE_8], "cmfp");
    claim_roundoff(file, &computed[CMFP_ROUNDOFF]);
}
