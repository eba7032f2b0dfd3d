/* Run by the build: writes the constants that those headers declare, from long double. */
#include <math.h>
#include <stdio.h>

#include "auto/fit/tables.h"
#include "auto/transform/gridding.h"
#include "numerics/bessel.h"
#include "numerics/bessel_tables.h"
#include "numerics/ooura_mori.h"

static const long double pi = 3.14159265358979323846264338327950288L;

/* T_k at Lobatto point j of n + 1, ascending. The sine makes zeros and symmetry exact. */
static long double chebyshev_at(int k, int j, int n) {
    const int m = k * (n - j) % (2 * n);
    return sinl(pi * (n - 2 * (m <= n ? m : 2 * n - m)) / (2 * n));
}

static long double lobatto_point(int j, int n) {
    return powl(sinl(pi * j / (2 * n)), 2);
}

static long double fit_weight(int j, int k, int n) {
    return chebyshev_at(k, j, n) * (j % n ? 2 : 1) * (k % n ? 2 : 1) / (2 * n);
}

static long double panel_point(int row, int j) {
    (void)row;
    return lobatto_point(j, OQ_DEGREE);
}

static long double fine_point(int row, int j) {
    (void)row;
    return lobatto_point(j, OQ_FINE_DEGREE);
}

static long double fine_fit(int k, int j) {
    return fit_weight(j, k, OQ_FINE_DEGREE);
}
static long double fine_weight(int row, int j) {
    (void)row;
    long double sum = 0;
    for (int k = 0; k <= OQ_FINE_DEGREE; k += 2)
        sum += fine_fit(k, j) / (1 - k * k);
    return sum;
}

static long double even_fit(int j, int half) {
    return fit_weight(j, 2 * half, OQ_DEGREE);
}

static long double odd_fit(int j, int half) {
    return fit_weight(j, 2 * half + 1, OQ_DEGREE);
}

static long double last_fit(int row, int j) {
    (void)row;
    return fit_weight(j, OQ_DEGREE, OQ_DEGREE);
}

static long double log_panel_point(int row, int j) {
    return j > 0 ? logl((double)panel_point(row, j)) : 0;
}

static long double inverse_gap(int row, int j) {
    return 1 / (panel_point(row, j + 1) - panel_point(row, j));
}

static long double look_ahead_ratio(int row, int j) {
    return exp2l(OQ_LOOK_AHEAD_OCTAVES * (long double)(double)panel_point(row, j));
}

static long double reciprocal(int row, int k) {
    (void)row;
    return 1.0L / (k + 1);
}

/* Newton's method on Legendre's recurrence, from Tricomi's first guess. */
static long double gauss(int entry, int weight) {
    int n = OQ_GAUSS_STEP;
    for (; entry >= n; n += OQ_GAUSS_STEP)
        entry -= n;
    long double t = -cosl(pi * (entry + 0.75L) / (n + 0.5L)), slope = 1;
    for (int step = 0; step < 8; step++) {
        long double below = 1, value = t;
        for (int k = 2; k <= n; k++) {
            const long double next = ((2 * k - 1) * t * value - (k - 1) * below) / k;
            below = value;
            value = next;
        }
        slope = n * (t * value - below) / ((t - 1) * (t + 1));
        t -= value / slope;
    }
    return weight ? 1 / ((1 - t) * (1 + t) * slope * slope) : (1 + t) / 2;
}

static long double gauss_node(int row, int entry) {
    (void)row;
    return gauss(entry, 0);
}

static long double gauss_weight(int row, int entry) {
    (void)row;
    return gauss(entry, 1);
}

static long double end_derivative(int k, int order) {
    long double product = 1;
    for (int l = 0; l < order; l++)
        product *= 2.0L * (k * k - l * l) / (2 * l + 1);
    return product;
}

static long double binomial(int k, int n) {
    long double product = 1;
    for (int l = 0; l < k; l++)
        product = product * (n - l) / (l + 1);
    return product;
}

/* phi(t) = t / (1 - exp(-u)), with u = 2 t + alpha (1 - exp(-t)) + beta (exp(t) - 1). This gives
 * the node M phi, or with `weight` pi phi' times the cosine (kind 0) or the sine there. */
static long double ooura(int kind, int entry, int weight) {
    int per_unit = 1;
    while (entry >= OQ_OOURA_SPAN * (2 * per_unit - 1))
        per_unit *= 2;
    const int n = entry - OQ_OOURA_SPAN * (per_unit - 1) - OQ_OOURA_LEFT * per_unit;
    const long double m = pi * per_unit, t = (n - (kind ? 0 : 0.5L)) / per_unit;
    const long double beta = 0.25L, alpha = beta / sqrtl(1 + m * log1pl(m) / (4 * pi));
    const long double u = 2 * t - alpha * expm1l(-t) + beta * expm1l(t), c = 2 + alpha + beta;
    const long double rest = -expm1l(-u), ratio = 1 / expm1l(u); /* exp(-u) / rest */
    const long double phi = t == 0 ? 1 / c : t / rest;
    const long double slope =
        t == 0 ? (c * c + alpha - beta) / (2 * c * c)
               : (1 - t * (2 + alpha * expl(-t) + beta * expl(t)) * ratio) / rest;
    /* For t > 0 the node is M t ratio beyond a zero. */
    const long double wave = t > 0  ? (n % 2 ? -1 : 1) * sinl(m * t * ratio)
                             : kind ? sinl(m * phi)
                                    : cosl(m * phi);
    return weight ? pi * slope * wave : m * phi;
}

static long double ooura_node(int kind, int entry) {
    return ooura(kind, entry, 0);
}

static long double ooura_weight(int kind, int entry) {
    return ooura(kind, entry, 1);
}

/* I0(beta sqrt u) is the sum of (beta^2 u / 4)^m / m!^2, and u is a quadratic in the offset. The
 * window's integral is OQ_WINDOW sinh(beta) / beta. */
static long double window_series(int order, int j) {
    const long double beta = OQ_WINDOW_BETA, step = 1.0L / OQ_HALF_WINDOW,
                      centre = (j + 0.5L) * step;
    const long double u[] = {1 - centre * centre, -2 * centre * step, -step * step};
    long double term[OQ_WINDOW_TERMS] = {1}, sum = 0;
    for (int m = 1; m < 200; m++) {
        sum += term[order];
        for (int k = order; k >= 0; k--)
            term[k] = (u[0] * term[k] + (k > 0 ? u[1] * term[k - 1] : 0) +
                       (k > 1 ? u[2] * term[k - 2] : 0)) *
                      (beta * beta / (4 * m * m));
    }
    return sum * beta / (OQ_WINDOW * sinhl(beta));
}

/* Bessel's equation gives each Taylor coefficient from the four before it. With `is_scaled`, the
 * series is then multiplied by that of exp(-i t). */
static long double bessel_cell(int order, double t, int entry, int is_scaled) {
    long double complex values[2], padded[2 + OQ_CELL_TERMS] = {0}, *c = padded + 2;
    for (int k = 0; k < 2; k++) {
        oq_bessel of_order;
        oq_bessel_init(&of_order, k, true);
        values[k] = is_scaled ? oq_scaled_hankel(&of_order, t)
                              : CMPLX(oq_bessel_j(&of_order, t), oq_bessel_y(&of_order, t));
    }
    c[0] = values[order];
    c[1] = order == 0 ? -values[1] : values[0] - values[1] / t;
    for (int k = 0; k + 2 < OQ_CELL_TERMS; k++)
        c[k + 2] = -(t * (k + 1) * (2 * k + 1) * c[k + 1] + (k * k + t * t - order * order) * c[k] +
                     2 * t * c[k - 1] + c[k - 2]) /
                   (t * t * (k + 1) * (k + 2));
    long double complex sum = c[entry / 2], factor = 1;
    for (int k = 1; is_scaled && k <= entry / 2; k++) {
        factor = -I * factor / k;
        sum += factor * c[entry / 2 - k];
    }
    return entry % 2 ? cimagl(sum) : creall(sum);
}

static long double plain_cell(int row, int entry) {
    return bessel_cell(row / OQ_PLAIN_CELLS, oq_cell_centre(OQ_PLAIN_FROM, row % OQ_PLAIN_CELLS),
                       entry, 0);
}

static long double scaled_cell(int row, int entry) {
    return bessel_cell(row / OQ_SCALED_CELLS, oq_cell_centre(OQ_SCALED_FROM, row % OQ_SCALED_CELLS),
                       entry, 1);
}

/* (-1/4)^k / k! (k + order)!, and in Y times minus the mean of those two harmonic numbers. */
static long double small_series(int order, int entry) {
    long double term = 1, harmonics = order;
    for (int k = 1; k <= entry / 2; k++) {
        term /= -4 * k * (k + order);
        harmonics += 1.0L / k + 1.0L / (k + order);
    }
    return entry % 2 ? -term * harmonics / 2 : term;
}

/* With rows = 0, a vector. */
static void print_table(const char *name, int rows, int columns, long double (*entry)(int, int)) {
    printf("_Alignas(64) const double %s", name);
    if (rows > 0)
        printf("[%d]", rows);
    printf("[%d] = {\n", columns);
    for (int row = 0; row < rows || row == 0; row++) {
        printf("%s", rows > 0 ? "{" : "");
        for (int column = 0; column < columns; column++)
            printf("%a,", (double)entry(row, column));
        printf("%s\n", rows > 0 ? "}," : "");
    }
    printf("};\n");
}

int main(int argc, char **argv) {
    if (argc != 2 || !freopen(argv[1], "w", stdout))
        return 1;
    printf("#include \"auto/fit/tables.h\"\n#include \"auto/transform/gridding.h\"\n"
           "#include \"numerics/bessel_tables.h\"\n#include \"numerics/ooura_mori.h\"\n");
    print_table("oq_panel_points", 0, OQ_POINTS, panel_point);
    print_table("oq_even_fit", OQ_HALF_DEGREE, OQ_HALF_DEGREE, even_fit);
    print_table("oq_odd_fit", OQ_HALF_DEGREE, OQ_HALF_DEGREE, odd_fit);
    print_table("oq_last_fit", 0, OQ_HALF_DEGREE, last_fit);
    print_table("oq_log_panel_points", 0, OQ_POINTS, log_panel_point);
    print_table("oq_inverse_gaps", 0, OQ_DEGREE, inverse_gap);
    print_table("oq_look_ahead_ratios", 0, OQ_POINTS, look_ahead_ratio);
    print_table("oq_reciprocals", 0, OQ_FINE_DEGREE, reciprocal);
    print_table("oq_gauss_nodes", 0, OQ_GAUSS_NODES, gauss_node);
    print_table("oq_gauss_weights", 0, OQ_GAUSS_NODES, gauss_weight);
    print_table("oq_end_derivatives", OQ_POINTS, OQ_PADDED, end_derivative);
    print_table("oq_binomials", OQ_POINTS, OQ_FAR_TERMS, binomial);
    print_table("oq_fine_points", 0, OQ_FINE_POINTS, fine_point);
    print_table("oq_fine_weights", 0, OQ_FINE_POINTS, fine_weight);
    print_table("oq_fine_fit", OQ_FINE_POINTS, OQ_FINE_POINTS, fine_fit);
    print_table("oq_window_series", OQ_WINDOW_TERMS, OQ_HALF_WINDOW, window_series);
    print_table("oq_plain_cells", 2 * OQ_PLAIN_CELLS, 2 * OQ_CELL_TERMS, plain_cell);
    print_table("oq_scaled_cells", 2 * OQ_SCALED_CELLS, 2 * OQ_CELL_TERMS, scaled_cell);
    print_table("oq_small_series", 2, 2 * OQ_SMALL_TERMS, small_series);
    print_table("oq_ooura_nodes", 2, OQ_OOURA_NODES, ooura_node);
    print_table("oq_ooura_weights", 2, OQ_OOURA_NODES, ooura_weight);
    return fclose(stdout) != 0;
}
