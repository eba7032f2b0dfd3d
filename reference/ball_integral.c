#include "reference/ball_integral.h"

#include "problem/tail_survey.h"
#include "reference/ball_piece.h"
#include "reference/split_check.h"

/* A radian costs about one evaluation. Beyond so many the panels of pass.c are quicker. */
static const double most_radians = 1.2e4;
enum {
    EVALUATIONS_PER_RADIAN = 3,
    EVALUATIONS_PER_BIT = 64,
    MOST_PIECES = 96,
    MOST_LOST_BITS = 48
};

/* In multiplications: see work.h. A tail that takes longer falls like a power, and is left to the
 * panels. */
static const double most_work = 3e6, most_tail_work = 5e4;

typedef struct {
    ball_piece *pieces[MOST_PIECES];
    int signs[MOST_PIECES];
    size_t count, attempts;
    slong bits;
    double radians;
    log2_size mass, left_out; /* the second is of the tails */
} piece_list;

typedef struct {
    const integral *typed;
    const formula *frequency; /* NULL if it is 0 */
    exact_points points;
} term_source;

/* The point's index; or their count. */
static size_t singular_point_at(const exact_points *points, const arf_t x) {
    size_t k = 0;
    while (k < points->count && !arf_equal(points->points[k].at, x))
        k++;
    return k;
}

static ball_piece *piece_create(const term_source *source, const arf_t anchor, const arf_t end) {
    const integral *typed = source->typed;
    const size_t point = singular_point_at(&source->points, anchor);
    formula *tape = formula_copy(typed->f);
    for (size_t k = 0; tape && k < typed->factor_count; k++)
        if (source->points.point_of[k] != point)
            multiply_by_factor(tape, &typed->factors[k]);
    const size_t phase =
        tape && source->frequency ? multiply_by_wave(tape, source->frequency, typed->g) : SIZE_MAX;
    if (!tape || tape->out_of_memory) {
        formula_free(tape);
        return NULL;
    }
    ball_piece *piece = mp_allocate(sizeof *piece);
    ball_piece_init(piece, tape, anchor, end);
    piece->phase = phase;
    piece->is_singular = point < source->points.count;
    piece->logs = piece->is_singular ? source->points.points[point].logs : 0;
    acb_t alpha;
    acb_init(alpha);
    for (size_t k = 0; k < typed->factor_count; k++) {
        if (source->points.point_of[k] != point || !typed->factors[k].alpha.exact)
            continue;
        formula_ball_constant(typed->factors[k].alpha.exact, POINT_BITS, alpha);
        arb_add(piece->power, piece->power, acb_realref(alpha), POINT_BITS);
    }
    acb_clear(alpha);
    return piece;
}

static void piece_free(ball_piece *piece) {
    ball_piece_clear(piece);
    mp_release(piece, sizeof *piece);
}

static bool add_stretch(piece_list *self, const term_source *source, const arf_t low,
                        const arf_t high);

static bool add_both_sides(piece_list *self, const term_source *source, const arf_t low,
                           const arf_t cut, const arf_t high) {
    return add_stretch(self, source, low, cut) && add_stretch(self, source, cut, high);
}

static bool add_stretch(piece_list *self, const term_source *source, const arf_t low,
                        const arf_t high) {
    const exact_points *points = &source->points;
    for (const singular_point *point = points->points; point < points->points + points->count;
         point++)
        if (arf_cmp(low, point->at) < 0 && arf_cmp(point->at, high) < 0)
            return add_both_sides(self, source, low, point->at, high);
    const bool is_from_high = singular_point_at(points, high) < points->count;
    ball_piece *piece =
        self->attempts++ < MOST_PIECES
            ? piece_create(source, is_from_high ? high : low, is_from_high ? low : high)
            : NULL;
    if (!piece)
        return false;
    arf_t cut;
    arf_init(cut);
    const piece_state state = ball_piece_examine(piece, most_radians - self->radians, cut);
    if (state == PIECE_READY) {
        self->radians += piece->radians;
        self->mass = log2_sum(self->mass, piece->mass);
        self->signs[self->count] = points->reversed ? -1 : 1;
        self->pieces[self->count++] = piece;
    } else {
        piece_free(piece);
    }
    const bool ok = state == PIECE_READY ||
                    (state == PIECE_TO_BE_CUT && arf_cmp(low, cut) < 0 && arf_cmp(cut, high) < 0 &&
                     add_both_sides(self, source, low, cut, high));
    arf_clear(cut);
    return ok;
}

/* Ends each infinite limit where all beyond it is proved to be negligible. */
static bool cut_tails(piece_list *self, term_source *source) {
    const tail_settings aims = {(double)self->bits + 16, .frequency = -INFINITY};
    bool ok = true;
    for (size_t side = 0; ok && side < 2; side++) {
        arf_ptr limit = side ? source->points.high : source->points.low;
        if (!arf_is_inf(limit))
            continue;
        tail_survey tail;
        const work_mark outer = work_limit(most_tail_work * step_cost(self->bits));
        tail_survey_make(&tail, source->typed, &source->points, side, &aims);
        ok = tail.is_bounded && !work_is_spent();
        work_restore(outer);
        self->left_out = log2_sum(self->left_out, tail.left_out);
        arf_set(limit, tail.cut);
        tail_survey_clear(&tail);
    }
    return ok;
}

/* It has no pole, no factor that diverges, and an interval that is not empty. */
static bool is_ordinary(const term_source *source) {
    bool ok = true;
    for (size_t k = 0; k < source->points.count; k++)
        ok &= source->points.points[k].power > 0;
    for (size_t k = 0; k < source->typed->factor_count; k++)
        ok &= source->typed->factors[k].role == FACTOR_GIVEN;
    return ok && arf_cmp(source->points.low, source->points.high) < 0;
}

static bool add_term(piece_list *self, const term *item, const formula *w) {
    formula *frequency = frequency_formula(item, w);
    acb_t rate;
    acb_init(rate);
    bool ok = frequency && item->kernel == OQ_EXP && formula_ball_constant(frequency, 8, rate);
    term_source source = {&item->typed, acb_is_zero(rate) ? NULL : frequency};
    exact_points_init(&source.points, &item->typed);
    ok = ok && is_ordinary(&source) && cut_tails(self, &source) &&
         add_stretch(self, &source, source.points.low, source.points.high);
    exact_points_clear(&source.points);
    acb_clear(rate);
    formula_free(frequency);
    return ok;
}

bool ball_integral(acb_t out, const term_list *terms, const formula *w, slong bits) {
    piece_list list = {.bits = bits, .mass = -INFINITY, .left_out = -INFINITY};
    const work_mark outer = work_limit(most_work * step_cost(bits));
    bool ok = true;
    for (size_t k = 0; ok && k < terms->count; k++)
        ok = add_term(&list, &terms->items[k], w);
    bits += (slong)log2(1 + list.radians); /* which is about what the waves cancel */
    slong evaluations = EVALUATIONS_PER_BIT * bits + EVALUATIONS_PER_RADIAN * (slong)list.radians;
    acb_t part;
    acb_init(part);
    acb_zero(out);
    for (size_t k = 0; k < list.count; k++) {
        ok = ok && ball_piece_integrate(list.pieces[k], list.mass, bits, &evaluations, part);
        acb_addmul_si(out, part, list.signs[k], 2 * bits);
        piece_free(list.pieces[k]);
    }
    acb_clear(part);
    work_restore(outer);
    ball_add_error(out, list.left_out, false);
    /* The panels raise the precision at each sample, and so do better on a formula that cancels. */
    return ok &&
           ball_radius(out) <= fmax(list.mass, ball_lower(out)) - (double)(bits - MOST_LOST_BITS);
}
