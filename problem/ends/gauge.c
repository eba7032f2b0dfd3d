#include "problem/ends/gauge.h"

#include "formula/breakpoint.h"

/* What stands for 0 in a bound that holds for t small enough. */
static const log2_size vanishingly_small = -1e12;

struct gauge_entry {
    acb_struct rates[MOST_SCALES];
    double key; /* nearly equal for equal rates */
    gauge modulus;
    double depth; /* at which `bound` was found */
    log2_size bound;
};

static double rounded(const arb_t x) {
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

static gauge_entry *entry_create(void) {
    gauge_entry *created = mp_allocate(sizeof *created);
    for (size_t k = 0; k < MOST_SCALES; k++)
        acb_init(created->rates + k);
    return created;
}

static void entry_free(gauge_entry *freed) {
    for (size_t k = 0; k < MOST_SCALES; k++)
        acb_clear(freed->rates + k);
    mp_release(freed, sizeof *freed);
}

static bool entries_agree(const gauge_table *self, const gauge_entry *a, const gauge_entry *b) {
    bool agree = !(fabs(a->key - b->key) > 1e-9);
    for (size_t k = 0; agree && k < self->scale_count; k++)
        agree = acb_overlaps(a->rates + k, b->rates + k);
    return agree;
}

/* It takes over the entry. */
static gauge enter(gauge_table *self, gauge_entry *added) {
    bool turns = false;
    for (size_t k = 0; k < 2 * self->scale_count; k++) {
        arb_ptr part =
            k % 2 ? acb_imagref(added->rates + k / 2) : acb_realref(added->rates + k / 2);
        self->overflowed |= log2_of_mag(arb_radref(part)) > -TIGHT_BITS;
        if (arb_contains_zero(part))
            arb_zero(part);
        added->key += rounded(part) / (M_PI + (double)k + fabs(rounded(part)));
        turns |= k % 2 && !arb_is_zero(part);
        self->turns[k / 2] |= k % 2 && !arb_is_zero(part);
    }
    gauge found = 0;
    while (found < self->count && !entries_agree(self, self->entries[found], added))
        found++;
    self->overflowed |= found == MOST_GAUGES;
    if (found < self->count || self->overflowed) {
        entry_free(added);
        return self->overflowed ? GAUGE_ONE : found;
    }
    self->entries[self->count++] = added;
    added->modulus = found;
    if (turns) {
        gauge_entry *modulus = entry_create();
        for (size_t k = 0; k < self->scale_count; k++)
            acb_set_arb(modulus->rates + k, acb_realref(added->rates + k));
        added->modulus = enter(self, modulus);
    }
    return found;
}

gauge gauge_of_scale(gauge_table *self, size_t k, double c) {
    gauge_entry *added = entry_create();
    acb_set_d(added->rates + k, c);
    return enter(self, added);
}

void gauge_table_init(gauge_table *self) {
    *self = (gauge_table){.scale_count = SCALE_L + 1,
                          .ranking = {SCALE_L, SCALE_LOG_L, SCALE_LOG_LOG_L},
                          .depth = INFINITY};
    enter(self, entry_create());
    self->scales[SCALE_LOG_L] = gauge_of_scale(self, SCALE_LOG_LOG_L, 1);
    self->scales[SCALE_L] = gauge_of_scale(self, SCALE_LOG_L, 1);
}

void gauge_table_clear(gauge_table *self) {
    for (gauge a = 0; a < self->count; a++)
        entry_free(self->entries[a]);
}

static size_t scale_of(gauge_table *self, gauge s) {
    size_t k = SCALE_LOG_L;
    while (k < self->scale_count && self->scales[k] != s)
        k++;
    self->overflowed |= k == MOST_SCALES;
    if (k < self->scale_count || self->overflowed)
        return self->overflowed ? SCALE_L : k;
    size_t rank = 0;
    while (self->ranking[rank] != SCALE_LOG_LOG_L &&
           gauge_compare(self, self->scales[self->ranking[rank]], s) > 0)
        rank++;
    for (size_t j = k; j > rank; j--)
        self->ranking[j] = self->ranking[j - 1];
    self->ranking[rank] = self->scale_count++;
    self->scales[k] = s;
    return k;
}

gauge gauge_exp(gauge_table *self, const acb_t c, gauge s) {
    gauge_entry *added = entry_create();
    acb_set(added->rates + scale_of(self, s), c);
    return enter(self, added);
}

acb_srcptr gauge_rate(const gauge_table *self, gauge a, size_t k) {
    return self->entries[a]->rates + k;
}

static gauge combine(gauge_table *self, gauge a, slong sign, gauge b) {
    if (b == GAUGE_ONE || (a == GAUGE_ONE && sign > 0))
        return b == GAUGE_ONE ? a : b;
    gauge_entry *added = entry_create();
    for (size_t k = 0; k < self->scale_count; k++)
        (sign > 0 ? acb_add : acb_sub)(added->rates + k, gauge_rate(self, a, k),
                                       gauge_rate(self, b, k), POINT_BITS);
    return enter(self, added);
}

gauge gauge_product(gauge_table *self, gauge a, gauge b) {
    return combine(self, a, 1, b);
}

gauge gauge_quotient(gauge_table *self, gauge a, gauge b) {
    return combine(self, a, -1, b);
}

gauge gauge_power(gauge_table *self, gauge a, const acb_t exponent) {
    gauge_entry *added = entry_create();
    for (size_t k = 0; k < self->scale_count; k++)
        acb_mul(added->rates + k, gauge_rate(self, a, k), exponent, POINT_BITS);
    return enter(self, added);
}

gauge gauge_modulus(const gauge_table *self, gauge a) {
    return self->entries[a]->modulus;
}

gauge gauge_conjugate(gauge_table *self, gauge a) {
    const gauge modulus = gauge_modulus(self, a);
    return modulus == a ? a : gauge_quotient(self, modulus, gauge_quotient(self, a, modulus));
}

size_t gauge_leading_scale(const gauge_table *self, gauge a) {
    for (size_t rank = 0; rank < self->scale_count; rank++)
        if (!acb_is_zero(gauge_rate(self, a, self->ranking[rank])))
            return self->ranking[rank];
    return MOST_SCALES;
}

bool scale_outgrows(const gauge_table *self, size_t j, size_t k) {
    size_t rank = 0;
    while (rank < self->scale_count && self->ranking[rank] != j && self->ranking[rank] != k)
        rank++;
    return rank < self->scale_count && self->ranking[rank] != k;
}

int gauge_compare(const gauge_table *self, gauge a, gauge b) {
    const bool differ = gauge_modulus(self, a) != gauge_modulus(self, b);
    for (size_t rank = 0; differ && rank < self->scale_count; rank++) {
        arb_srcptr u = acb_realref(gauge_rate(self, a, self->ranking[rank])),
                   v = acb_realref(gauge_rate(self, b, self->ranking[rank]));
        if (!arb_overlaps(u, v))
            return arf_cmp(arb_midref(u), arb_midref(v)) > 0 ? 1 : -1;
    }
    return 0;
}

/* The largest s_j / s_k, for a slower s_j. y / e^y falls from y = 1 on. */
static double most_ratio(gauge_table *self, size_t j, size_t k) {
    const double log_l = fmax(log(self->depth), M_E);
    if (j == SCALE_LOG_LOG_L)
        return log(log_l) / log_l * most_ratio(self, SCALE_LOG_L, k);
    return exp2(gauge_bound(self, gauge_quotient(self, self->scales[j], self->scales[k])));
}

/* With s the leading scale, log |a| = s (c + sum of c_k s_k / s), and the bracket is negative. */
static log2_size falling_bound(gauge_table *self, gauge a) {
    const size_t lead = gauge_leading_scale(self, a);
    double bracket = (1 - 1e-9) * rounded(acb_realref(gauge_rate(self, a, lead)));
    for (size_t k = 0; k < self->scale_count; k++)
        if (arb_is_positive(acb_realref(gauge_rate(self, a, k))))
            bracket += rounded(acb_realref(gauge_rate(self, a, k))) * most_ratio(self, k, lead);
    const double least =
        lead == SCALE_LOG_LOG_L
            ? log(log(self->depth))
            : exp2(-gauge_bound(self, gauge_quotient(self, GAUGE_ONE, self->scales[lead])));
    return bracket < 0 && self->depth > M_E ? fmax(bracket * least / M_LN2, vanishingly_small)
                                            : INFINITY;
}

log2_size gauge_bound(gauge_table *self, gauge a) {
    gauge_entry *entry = self->entries[gauge_modulus(self, a)];
    const int trend = gauge_compare(self, a, GAUGE_ONE);
    if (trend >= 0 || self->depth == INFINITY)
        return trend > 0 ? INFINITY : trend < 0 ? vanishingly_small : 0;
    if (entry->depth != self->depth)
        entry->bound = falling_bound(self, gauge_modulus(self, a));
    entry->depth = self->depth;
    return entry->bound;
}

/* ds_k / dL, but for a constant: s' = s (log s)', and log s goes like its leading scale. */
static gauge slope_of_scale(gauge_table *self, size_t k) {
    if (k == SCALE_LOG_LOG_L)
        return gauge_quotient(self, slope_of_scale(self, SCALE_LOG_L), self->scales[SCALE_LOG_L]);
    if (k == SCALE_L || k == SCALE_LOG_L)
        return k == SCALE_L ? GAUGE_ONE : gauge_of_scale(self, SCALE_LOG_L, -1);
    const gauge s = self->scales[k];
    return gauge_product(self, s, slope_of_scale(self, gauge_leading_scale(self, s)));
}

/* It is the q = a / s' whose own leading scale is s. */
gauge gauge_antiderivative(gauge_table *self, gauge a) {
    for (size_t rank = 0; rank < self->scale_count; rank++) {
        const size_t k = self->ranking[rank];
        const gauge q = gauge_quotient(self, a, slope_of_scale(self, k));
        if (gauge_leading_scale(self, q) == k)
            return q;
    }
    return gauge_of_scale(self, SCALE_LOG_LOG_L, 0x1p-20); /* log log L is slower than any gauge */
}

static void part_print(FILE *out, const char *format, const arb_t part) {
    MPFR_DECL_INIT(value, 64);
    arf_get_mpfr(value, arb_midref(part), MPFR_RNDN);
    char text[64];
    mpfr_snprintf(text, sizeof text, format, value);
    fputs(text, out);
}

void coefficient_print(FILE *out, const acb_t c) {
    const bool has_imaginary = !arb_contains_zero(acb_imagref(c)),
               has_both = has_imaginary && !arb_contains_zero(acb_realref(c));
    if (!has_imaginary || has_both)
        part_print(out, has_both ? "(%.3Rg" : "%.6Rg", acb_realref(c));
    if (has_imaginary)
        part_print(out, has_both ? "%+.3Rgi)" : "%.6Rgi", acb_imagref(c));
}

static void factor_print(FILE *out, const gauge_table *self, size_t k, const acb_t rate,
                         const char *inverse) {
    if (k > SCALE_L) {
        fputs(" exp(", out);
        coefficient_print(out, rate);
        gauge_print(out, self, self->scales[k], inverse);
        fputs(")", out);
        return;
    }
    const bool is_of_t = k == SCALE_L && !inverse;
    acb_t exponent;
    acb_init(exponent);
    acb_mul_si(exponent, rate, is_of_t ? -1 : 1, POINT_BITS);
    fprintf(out, " %s%s%.*s", &"log(log("[4 * k],
            inverse   ? inverse
            : is_of_t ? "t"
                      : "1/t",
            (int)(SCALE_L - k), "))");
    if (!acb_contains_int(exponent) || rounded(acb_realref(exponent)) != 1) {
        fputs("^", out);
        coefficient_print(out, exponent);
    }
    acb_clear(exponent);
}

void gauge_print(FILE *out, const gauge_table *self, gauge a, const char *inverse) {
    for (const size_t *k = self->ranking; k < self->ranking + self->scale_count; k++)
        if (!acb_is_zero(gauge_rate(self, a, *k)))
            factor_print(out, self, *k, gauge_rate(self, a, *k), inverse);
}
