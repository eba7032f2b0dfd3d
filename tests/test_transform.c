/* A plan's transform: what it serves, what it leaves to the driver, and peak_rtol. */
#include <float.h>
#include <stdatomic.h>

#include "auto/plan/plan.h"
#include "auto/transform/mellin.h"
#include "tests/support/testing.h"

enum { FREQUENCIES = 400 };

typedef struct {
    const char *name;
    double (*f)(double x);
    double (*known)(double w);
    oq_problem problem;
    double least_w, max_w;
} pair;

static int call_f(size_t count, const double *x, oq_complex *out, void *data) {
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){((const pair *)data)->f(x[j]), 0};
    return 0;
}

typedef struct {
    oq_status status;
    size_t ok, from_table;
    oq_result results[FREQUENCIES];
} swept;

/* Every estimate must cover its error: the table's too, whether or not it is used. */
static swept sweep(pair chosen, oq_options options) {
    double w[FREQUENCIES];
    for (size_t k = 0; k < FREQUENCIES; k++)
        w[k] = chosen.max_w * pow(chosen.least_w / chosen.max_w, (double)k / (FREQUENCIES - 1));
    chosen.problem.f = call_f;
    chosen.problem.data = &chosen;
    oq_plan *plan;
    oq_result tabulated[FREQUENCIES];
    swept out = {0};
    assert_int_equal(oq_plan_create(&chosen.problem, &options, chosen.max_w, &plan, tabulated),
                     OQ_OK);
    out.status = oq_plan_evaluate(plan, FREQUENCIES, w, out.results);
    oq_transform_evaluate(&plan->surrogate.transform, FREQUENCIES, w, tabulated);
    oq_plan_destroy(plan);
    for (size_t k = 0; k < FREQUENCIES; k++) {
        const double known = chosen.known(w[k]), own_rounding = 4 * DBL_EPSILON * fabs(known);
        const oq_result both[] = {out.results[k], tabulated[k]};
        for (size_t j = 0; j < COUNT(both); j++)
            assert_at_most(cabs(complex_of(both[j].value) - known), both[j].estimate + own_rounding,
                           "%s at w = %g", chosen.name, w[k]);
        out.ok += out.results[k].status == OQ_OK;
        out.from_table += out.results[k].estimate == tabulated[k].estimate;
    }
    return out;
}

#define PAIR(name, amplitude, transform, ...)                                                      \
    static double name##_f(double x) {                                                             \
        return amplitude;                                                                          \
    }                                                                                              \
    static double name##_known(double w) {                                                         \
        return transform;                                                                          \
    }                                                                                              \
    static const pair name = {#name, name##_f, name##_known, __VA_ARGS__}

#define J0 .to = INFINITY, .kernel = OQ_BESSEL_J
#define COSINE .to = INFINITY, .kernel = OQ_COS

static double square(double x) {
    return x * x;
}

static double line(double width, double w) {
    return width * sqrt(M_PI) * exp(-square(width * w) / 4);
}

static double of_lorentzian(double w) {
    return M_PI_2 * exp(-w);
}

static const oq_factor at_3 = {OQ_POWER, 3};

PAIR(decay, (x * exp(-2 * x)), w / pow(4 + w * w, 1.5), {J0, .order = 1}, 0.01, 100);
PAIR(gaussian, (x * exp(-x * x)), exp(-w *w / 4) / 2, {J0}, 0.01, 100);
PAIR(constant_f, 1 + 0 * x, 1 / w, {J0}, 1e-3, 1e3);
PAIR(aperture, x, j1(w) / w, {.to = 1, .kernel = OQ_BESSEL_J}, 0.01, 100);
PAIR(lorentzian, 1 / (1 + x * x), of_lorentzian(w), {COSINE}, 1e-4, 100);

PAIR(one_sided, exp(-square(x - 30)), line(1, w) * cos(30 * w), {COSINE, .from = -INFINITY}, 0.01,
     100);

TEST(smooth_pairs_and_an_aperture_need_no_driver) {
    const pair pairs[] = {decay, gaussian, constant_f, aperture, lorentzian};
    static const double tolerances[] = {1e-3, 1e-6, 1e-10};
    for (size_t k = 0; k < COUNT(pairs); k++)
        for (size_t j = 0; j < COUNT(tolerances); j++)
            assert_int_equal(sweep(pairs[k], (oq_options){.peak_rtol = tolerances[j]}).from_table,
                             FREQUENCIES);
    assert_int_equal(sweep(decay, (oq_options){0}).from_table, FREQUENCIES);
    assert_in_range(sweep(one_sided, (oq_options){.peak_rtol = 1e-8}).from_table,
                    FREQUENCIES * 9 / 10, FREQUENCIES);
}

PAIR(jump, 1 / (1 + x * x) + (x < 3), of_lorentzian(w) + sin(3 * w) / w, {COSINE}, 0.01, 1e3);
PAIR(kink, 1 / (1 + x * x) + fmax(0, 3 - x), of_lorentzian(w) + 2 * square(sin(1.5 * w) / w),
     {COSINE}, 0.01, 1e3);
PAIR(ring, 1 / (1 + x * x) + exp(-square((x - 3) * 1e5)),
     of_lorentzian(w) + line(1e-5, w) * cos(3 * w), {COSINE, .factors = &at_3, .factor_count = 1},
     0.01, 1e3);
PAIR(near_pole, 1 / (square(x - 3) + 0x1p-24) + 1 / (square(x + 3) + 0x1p-24),
     0x1p12 * M_PI * exp(-0x1p-12 * w) * cos(3 * w), {COSINE}, 0.01, 10);

TEST(what_no_grid_resolves_goes_to_the_driver) {
    const pair pairs[] = {jump, kink, ring, near_pole};
    for (size_t k = 0; k < COUNT(pairs); k++) {
        const swept found = sweep(pairs[k], (oq_options){.peak_rtol = 1e-10});
        assert_int_equal(found.status, OQ_OK);
        assert_at_most((double)found.from_table, FREQUENCIES / 4.0, "%s", pairs[k].name);
        assert_int_equal(sweep(pairs[k], (oq_options){.peak_rtol = 1e-2}).status, OQ_OK);
    }
}

PAIR(faint_packet, exp(-x) + 4e-16 * exp(-square((x - 100) / 10)) * cos(20 * x),
     1 / (1 + w * w) + 2e-16 * line(10, w - 20) * cos(100 * (w - 20)), {COSINE}, 20, 1e6);

static const oq_precise off_by_a_bump = {.amplitude_error = 1e-8},
                        off_by_a_share = {.f_rtol = 1e-8}, off_by_a_turn = {.phase_error = 1e-8};

PAIR(with_bump, (1 + 1e-8) / (1 + x * x), of_lorentzian(w), {COSINE, .precise = &off_by_a_bump}, 1,
     10);
PAIR(with_share, (1 + 1e-8) / (1 + x * x), of_lorentzian(w), {COSINE, .precise = &off_by_a_share},
     0.01, 10);
PAIR(with_turn, (1 + 1e-8) / (1 + x * x), of_lorentzian(w), {COSINE, .precise = &off_by_a_turn}, 1,
     10);
PAIR(with_step, x < 0.7 ? x : 0, 0.7 * j1(0.7 * w) / w, {.to = 1, .kernel = OQ_BESSEL_J}, 0.1, 10);
PAIR(in_floats, (float)(1 / (1 + x * x)), of_lorentzian(w), {COSINE}, 1, 10);
PAIR(far_hump, 1 / (1 + square(x / 3e29)), 3e29 * of_lorentzian(3e29 * w), {COSINE}, 1e-3 / 3e29,
     1e-2 / 3e29);

/* sweep() holds each to its estimate. */
TEST(the_estimate_counts_what_the_series_cannot_show) {
    assert_int_equal(sweep(faint_packet, (oq_options){.peak_rtol = 1e-12}).status, OQ_OK);
    assert_int_equal(sweep(with_turn, (oq_options){.atol = 1e-6}).from_table, FREQUENCIES);
    assert_int_equal(sweep(with_bump, (oq_options){.atol = 1e-6}).from_table, FREQUENCIES);
    assert_int_equal(sweep(with_share, (oq_options){.rtol = 1e-6, .atol = 1e-6}).from_table,
                     FREQUENCIES);
    assert_int_equal(sweep(in_floats, (oq_options){.rtol = 1e-6, .atol = 1e-5}).from_table,
                     FREQUENCIES);
    assert_int_equal(sweep(far_hump, (oq_options){.peak_rtol = 1e-2}).status, OQ_OK);
    for (size_t budget = 1500; budget < 3500; budget += 400)
        assert_int_equal(
            sweep(with_step, (oq_options){.atol = 1e-15, .max_evaluations = budget}).ok, 0);
}

PAIR(wide_aperture, x, j1(w) / w, {.to = 1, .kernel = OQ_BESSEL_J}, 1, 1e6);

TEST(a_table_may_serve_only_the_lower_frequencies) {
    const swept found = sweep(wide_aperture, (oq_options){.peak_rtol = 1e-10});
    assert_int_equal(found.status, OQ_OK);
    assert_in_range(found.from_table, FREQUENCIES / 4, FREQUENCIES * 3 / 4);
}

/* The integral of x^2 j0(w x) over [1, 2] */
PAIR(shell, (x * x), (sin(2 * w) - sin(w)) / (w * w * w) - (2 * cos(2 * w) - cos(w)) / (w * w),
     {.from = 1, .to = 2, .kernel = OQ_SPHERICAL_J}, 10, 1e7);

TEST(beyond_its_table_a_spherical_kernel_is_waves) {
    assert_int_equal(sweep(shell, (oq_options){.peak_rtol = 1e-10}).status, OQ_OK);
    pair chosen = shell;
    chosen.problem.f = call_f;
    chosen.problem.data = &chosen;
    oq_plan *plan;
    oq_result result, waves;
    const double w = 0x1p20;
    for (int order = 0; order <= OQ_MOST_WAVE_ORDER; order++) {
        chosen.problem.order = order;
        chosen.problem.w = w;
        oq_plan_create(&chosen.problem, NULL, w, &plan, &result);
        assert_int_equal(oq_plan_evaluate(plan, 1, &w, &result), OQ_OK);
        assert_int_equal(plan->waves.count, order + 1);
        oq_spherical_evaluate(&plan->waves, 1, &w, NULL, &waves);
        assert_true(result.estimate == waves.estimate);
        oq_spherical_evaluate(&plan->waves, 1, &(const double){-3}, NULL, &waves);
        chosen.problem.w = -3;
        result = oq_auto(&chosen.problem, 1e-13, 0);
        assert_at_most(fabs(result.value.re - waves.value.re), 1e-13, "order %d", order);
        oq_plan_destroy(plan);
    }
}

TEST(a_value_below_rounding_names_peak_rtol_which_mends_it) {
    const swept strict = sweep(gaussian, (oq_options){0});
    assert_int_equal(strict.status, OQ_ROUNDING);
    for (size_t k = 0; k < FREQUENCIES; k++)
        if (strict.results[k].status != OQ_OK)
            assert_contains(oq_cause_advice(strict.results[k].cause), "peak_rtol");
    const swept eased = sweep(gaussian, (oq_options){.peak_rtol = 1e-12});
    assert_int_equal(eased.ok, FREQUENCIES);
    for (size_t k = 0; k < FREQUENCIES; k++)
        assert_at_most(eased.results[k].estimate, 1e-12 / 2, "of the peak");
    assert_int_equal(sweep(gaussian, (oq_options){.peak_rtol = 1e-18}).ok, 0);
}

static const oq_factor at_1 = {OQ_POWER, 1, 1};

PAIR(finite_bell, exp(-square(x)), line(1, w) / 2, {.to = 8, .kernel = OQ_COS}, 0.01, 100);
PAIR(untabulated, exp(-square(x)) / fabs(x - 1), line(1, w) / 2,
     {COSINE, .factors = &at_1, .factor_count = 1}, 0.01, 100);

TEST(peak_rtol_serves_every_kind_of_plan) {
    assert_int_equal(sweep(finite_bell, (oq_options){0}).status, OQ_ROUNDING);
    assert_int_equal(sweep(finite_bell, (oq_options){.peak_rtol = 1e-10}).status, OQ_OK);
    const swept found = sweep(untabulated, (oq_options){.peak_rtol = 1e-10});
    assert_true(found.status == OQ_OK && found.from_table == 0);
}

TEST(the_peak_is_that_of_the_list_or_the_one_given) {
    pair chosen = gaussian;
    chosen.problem.f = call_f;
    chosen.problem.data = &chosen;
    oq_plan *plan;
    oq_result results[2];
    oq_plan_create(&chosen.problem, &(const oq_options){.peak_rtol = 1e-8}, 100, &plan, results);
    const double w[] = {50, 1};
    assert_int_equal(oq_plan_evaluate(plan, 2, w, results), OQ_OK);
    assert_int_equal(oq_plan_evaluate(plan, 1, w, results), OQ_ROUNDING);
    assert_int_equal(oq_plan_evaluate_section(plan, 0.5, 1, w, NULL, results), OQ_OK);
    assert_int_equal(oq_plan_evaluate_section(plan, NAN, 1, w, NULL, results), OQ_INVALID);
    oq_plan_destroy(plan);
    chosen.problem.w = 50;
    oq_integrate(&chosen.problem, &(const oq_options){.peak_rtol = 1e-8}, results);
    assert_int_equal(results->status, OQ_ROUNDING);
    oq_integrate(&chosen.problem, &(const oq_options){.peak_rtol = -1}, results);
    assert_contains(results->message, "peak_rtol");
}

static int stops_after_20(void *asked) {
    return atomic_fetch_add((atomic_size_t *)asked, 1) >= 20;
}

TEST(an_evaluation_can_be_stopped) {
    pair chosen = gaussian;
    chosen.problem.f = call_f;
    chosen.problem.data = &chosen;
    double w[FREQUENCIES];
    for (size_t k = 0; k < FREQUENCIES; k++)
        w[k] = 50 + (double)k; /* each is below rounding, and so goes to the driver */
    oq_plan *plan;
    oq_result results[FREQUENCIES];
    oq_plan_create(&chosen.problem, &(const oq_options){.threads = 2}, 500, &plan, results);
    atomic_size_t asked = 0;
    const oq_curve curve = {FREQUENCIES, w, .results = results, .stop = {stops_after_20, &asked}};
    assert_int_equal(oq_plan_sweep(plan, &curve), OQ_CANCELLED);
    assert_in_range(asked, 21, 24);
    for (size_t k = 0; k < FREQUENCIES; k++)
        assert_int_equal(results[k].status, OQ_CANCELLED);
    oq_plan_destroy(plan);
}

TEST(the_kernels_bound_holds) {
    static const oq_kernel kernels[] = {OQ_BESSEL_J, OQ_SPHERICAL_J, OQ_BESSEL_Y, OQ_HANKEL_1};
    static const double orders[] = {0, 0.3, 0.5, 1, 1.3, 2, 7.5, 100, 1000};
    for (size_t k = 0; k < COUNT(kernels) * COUNT(orders); k++) {
        const oq_kernel kernel = kernels[k / COUNT(orders)];
        const double order = orders[k % COUNT(orders)];
        const oq_mellin_kernel mellin = oq_mellin_kernel_of(kernel, order);
        oq_cylinder exact;
        oq_cylinder_init(&exact, kernel, order);
        for (int place = -40 * 16; place < 16 * 16 && mellin.least_bias < mellin.most_bias;
             place++) {
            const double t = exp2(place / 16.0) * (place % 2 ? 1 : -1);
            for (int octave = ilogb(t) - 1; octave <= ilogb(t); octave++)
                assert_at_most(cabs(oq_cylinder_at(&exact, t)),
                               oq_kernel_bound(&mellin, octave) + DBL_MIN,
                               "kernel %d of order %g at %g", kernel, order, t);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_pairs_and_an_aperture_need_no_driver),
        cmocka_unit_test(what_no_grid_resolves_goes_to_the_driver),
        cmocka_unit_test(the_estimate_counts_what_the_series_cannot_show),
        cmocka_unit_test(a_table_may_serve_only_the_lower_frequencies),
        cmocka_unit_test(beyond_its_table_a_spherical_kernel_is_waves),
        cmocka_unit_test(a_value_below_rounding_names_peak_rtol_which_mends_it),
        cmocka_unit_test(peak_rtol_serves_every_kind_of_plan),
        cmocka_unit_test(the_peak_is_that_of_the_list_or_the_one_given),
        cmocka_unit_test(an_evaluation_can_be_stopped),
        cmocka_unit_test(the_kernels_bound_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
