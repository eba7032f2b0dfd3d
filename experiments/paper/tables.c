/* docs/errata.md explains each setting that departs from the paper's text. */
#include "experiments/paper/tables.h"

#include "io/array.h"

/* Releases of clang-format disagree on macros that end in a brace. */
/* clang-format off */
#define N(...) .n = (const size_t[]){__VA_ARGS__, 0}
#define W(...) .w = (const double[]){__VA_ARGS__, 0}
#define ALPERT(order, size) \
    {"alpert", "order" #order, &example_log, &example_shifted_wave, N(70, 160, 260), \
     W(200, 2000), .rule_size = (size), .options.alpert_order = (order)}
#define MOMENT(m) {"levin", "T" #m, &example_chebyshev[(m) - 2], N((m) + 1), W(10, 1e2, 1e3, 1e4)}
/* clang-format on */

/* The table's m counts 16 log nodes at order 16, where the rule has 15. */
static size_t one_fewer(size_t m) {
    return m - 1;
}

static const series table1[] = {ALPERT(2, NULL), ALPERT(4, NULL), ALPERT(8, NULL),
                                ALPERT(16, one_fewer)};

static const series table2[] = {
    {"levin-classic", "log", &example_log, N(4, 8, 16, 32, 64), W(10, 1e2, 1e3, 1e4)},
};

static const series table3[] = {MOMENT(2), MOMENT(3), MOMENT(4), MOMENT(5), MOMENT(6)};

static const series table4[] = {
    {"levin", "linear", &example_linear, N(6, 7, 8, 9, 10, 11), W(1e2, 1e5)},
    {"levin", "nonlinear", &example_nonlinear, N(8, 10, 12, 14, 16, 18), W(1e2, 1e5)},
};

static size_t fcc_points(size_t n) {
    return 2 * n - 7;
}
static size_t cmfp_panels_4_3(size_t n) {
    return (size_t)1 << (n / 2 - 3);
}
static size_t cmfp_panels_4_4(size_t n) {
    return (size_t)1 << (n / 2 - 1);
}

/* As in the paper. The library's default is a compensated sum. */
#define PLAIN_SUM .options.cmfp_plain_sum = 1

/* Each timing table has its error table's columns, and then levin-fast. All have the
 * same n and w. */
#define EXAMPLE_4_3 "linear", &example_4_3, N(16, 18, 20, 22, 24, 26, 28), W(1e2, 1e3)
static const series tables5_6[] = {
    {"levin", EXAMPLE_4_3},
    {"fcc", EXAMPLE_4_3, .rule_size = fcc_points},
    {"cmfp", EXAMPLE_4_3, .rule_size = cmfp_panels_4_3, PLAIN_SUM},
    {"levin-fast", EXAMPLE_4_3},
};

#define EXAMPLE_4_4 "nonlinear", &example_4_4, N(12, 14, 16, 18, 20, 22, 24), W(1e2, 1e3, 1e4)
static const series tables7_8[] = {
    {"levin", EXAMPLE_4_4},
    {"cmfp", EXAMPLE_4_4, .rule_size = cmfp_panels_4_4, .options.cmfp.sigma = 1, PLAIN_SUM},
    {"levin-fast", EXAMPLE_4_4},
};

#define FOUR_DECADES                                                                               \
    W(100, 140, 200, 300, 450, 700, 1e3, 1.4e3, 2e3, 3e3, 4.5e3, 7e3, 1e4, 1.4e4, 2e4, 3e4, 4.5e4, \
      7e4, 1e5, 1.4e5, 2e5, 3e5, 4.5e5, 7e5, 1e6)
static const series figure1[] = {
    {"levin", "linear", &example_linear, N(6), FOUR_DECADES},
    {"levin", "nonlinear", &example_nonlinear, N(8), FOUR_DECADES},
};

#define PANEL_COUNTS N(256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 131072), W(100)
static const series roundoff[] = {
    {"cmfp", "linear", &example_4_3, PANEL_COUNTS, PLAIN_SUM},
    {"cmfp", "nonlinear", &example_4_4, PANEL_COUNTS, .options.cmfp.sigma = 1, PLAIN_SUM},
    {"cmfp", "linear-compensated", &example_4_3, PANEL_COUNTS},
    {"cmfp", "nonlinear-compensated", &example_4_4, PANEL_COUNTS, .options.cmfp.sigma = 1},
};

const table tables[TABLE_COUNT] = {
    {"table1", 1, "Table 1: Alpert's rule on cos(wx) log x + cos(wx + 0.3)", REL_ERROR, table1,
     COUNT(table1)},
    {"table2", 2, "Table 2: classic Levin on log x", REL_ERROR, table2, COUNT(table2)},
    {"table3", 3, "Table 3: the new Levin method on Chebyshev moments", ABS_ERROR, table3,
     COUNT(table3)},
    {"table4", 4, "Table 4: the new Levin method, linear and nonlinear phase", ABS_ERROR, table4,
     COUNT(table4)},
    {"table5", 5, "Table 5: errors on Example 4.3", REL_ERROR, tables5_6, COUNT(tables5_6) - 1},
    {"table6", 6, "Table 6: time on Example 4.3", SECONDS, tables5_6, COUNT(tables5_6)},
    {"table7", 7, "Table 7: errors on Example 4.4", REL_ERROR, tables7_8, COUNT(tables7_8) - 1},
    {"table8", 8, "Table 8: time on Example 4.4", SECONDS, tables7_8, COUNT(tables7_8)},
    {"figure1", 0, "Figure 1: the scaled error against w", SCALED_ERROR, figure1, COUNT(figure1)},
    {"cmfp_roundoff", 0, "CMFP on very fine meshes, w = 100", REL_ERROR, roundoff, COUNT(roundoff)},
};
