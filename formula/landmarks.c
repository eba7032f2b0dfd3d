/* 1 + exp(-1e12 (x - c)^2) looks constant to any sampling, but the argument of its exp is a
 * parabola whose top a coarse scan finds. This file scans such arguments. */
#include <math.h>

#include "formula/tape.h"

enum { CELLS = 256, MOST_SCANS = 64 };

typedef struct {
    const formula *tape;
    double a, b;
    landmarks *found;
} search;

static double grid_point(const search *s, size_t j) {
    return j == CELLS ? s->b : s->a + (s->b - s->a) * ((double)j / CELLS);
}

/* Points closer than this to x are not told apart from it. */
static double resolution(const search *s, double x) {
    return 1e-20 * (s->b - s->a) + 1e-14 * fabs(x);
}

static void record(search *s, double x) {
    const double near = resolution(s, x);
    if (s->found->count == FORMULA_MAX_LANDMARKS || !(x > s->a + near && x < s->b - near))
        return;
    for (size_t k = 0; k < s->found->count; k++)
        if (fabs(s->found->points[k] - x) <= near)
            return;
    s->found->points[s->found->count++] = x;
}

static size_t argument_of(const step *feature) {
    return feature->op == OP_DIVIDE ? feature->right : feature->left;
}

static bool is_kink(const step *feature) {
    return feature->op == OP_ABS || feature->op == OP_SIGN;
}

/* For a kink, the argument itself. Otherwise about the log of the size of the step's effect. */
static double height(const formula *tape, const step *feature, double complex argument) {
    if (is_kink(feature) || feature->op == OP_EXP)
        return creal(argument);
    if (feature->op == OP_DIVIDE)
        return -log(cabs(argument));
    if (feature->op == OP_POWER)
        return creal(tape->steps[feature->right].value) * log(cabs(argument));
    return -cabs(argument);
}

static double height_at(const search *s, const step *feature, double x) {
    double complex argument = NAN;
    tape_evaluate(s->tape, argument_of(feature), 1, &x, &argument);
    return height(s->tape, feature, argument);
}

static void find_root(search *s, const step *feature, double low, double high) {
    const bool rising = height_at(s, feature, low) < 0;
    for (int halving = 0; halving < 100; halving++) {
        const double middle = low + (high - low) / 2;
        const double value = height_at(s, feature, middle);
        if (value == 0 || (value < 0) != rising)
            high = middle;
        else
            low = middle;
    }
    record(s, high);
}

/* Another factor may vanish at the very top, as in x exp(-x^2), so a flank is marked as well:
 * a point within `reach` at which the height has fallen by at most 4. */
static void find_flank(search *s, const step *feature, double top, double reach) {
    const double lowest = height_at(s, feature, top) - 4;
    for (int halving = 0; halving < 200 && height_at(s, feature, top + reach) < lowest; halving++)
        reach /= 2;
    record(s, top + reach);
}

static void find_top(search *s, const step *feature, double low, double high) {
    const double reach = high - low;
    for (int round = 0; round < 200; round++) {
        const double third = (high - low) / 3;
        if (height_at(s, feature, low + third) < height_at(s, feature, high - third))
            low += third;
        else
            high -= third;
    }
    /* A top that is sharp even at this scale is a pole or a removable 0/0, not a peak. */
    const double beside =
        low + (low - s->a < s->b - low ? 1 : -1) * (1e-13 * (s->b - s->a) + resolution(s, low));
    if (feature->op != OP_EXP &&
        !(height_at(s, feature, beside) > height_at(s, feature, low) - 0.5)) {
        s->found->divides_by_zero = true;
        return;
    }
    record(s, low);
    find_flank(s, feature, low, -reach);
    find_flank(s, feature, low, reach);
}

static void scan(search *s, const step *feature) {
    double x[CELLS + 1], level[CELLS + 1];
    double complex argument[CELLS + 1];
    for (size_t j = 0; j <= CELLS; j++)
        x[j] = grid_point(s, j);
    if (!tape_evaluate(s->tape, argument_of(feature), CELLS + 1, x, argument))
        return;
    for (size_t j = 0; j <= CELLS; j++)
        level[j] = height(s->tape, feature, argument[j]);

    for (size_t j = 0; j <= CELLS && s->found->count < FORMULA_MAX_LANDMARKS; j++) {
        const size_t before = j > 0 ? j - 1 : j, after = j < CELLS ? j + 1 : j;
        const double around = fmin(level[j > 1 ? j - 2 : 0], level[j + 2 < CELLS ? j + 2 : CELLS]);
        if (is_kink(feature)) {
            if (level[j] == 0 && level[before] != 0)
                record(s, x[j]);
            else if (level[j] * level[after] < 0)
                find_root(s, feature, x[j], x[after]);
        } else if (level[j] >= level[before] && level[j] >= level[after] && level[j] > around + 1) {
            find_top(s, feature, x[before], x[after]);
        }
    }
}

static bool can_peak(const formula *tape, const step *feature) {
    if (feature->op == OP_POWER) {
        const step *exponent = &tape->steps[feature->right];
        return !exponent->varies && (creal(exponent->value) < 0 || creal(exponent->value) > 16);
    }
    return feature->op == OP_EXP || feature->op == OP_DIVIDE || feature->op == OP_COSH ||
           feature->op == OP_TANH || feature->op == OP_ATAN;
}

void formula_landmarks(const formula *expression, double a, double b, landmarks *found) {
    search s = {expression, fmin(a, b), fmax(a, b), found};
    size_t scans = 0;
    for (size_t k = 0; k < expression->count && scans < MOST_SCANS; k++) {
        const step *feature = &expression->steps[k];
        if ((is_kink(feature) || can_peak(expression, feature)) &&
            expression->steps[argument_of(feature)].varies) {
            scan(&s, feature);
            scans++;
        }
    }
}
