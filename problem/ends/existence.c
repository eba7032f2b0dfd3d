#include "problem/ends/existence.h"

#include "problem/messages.h"
#include "problem/points.h"
#include "problem/terms/roots.h"

/* A power that a kernel's zero makes up for counts only if `with_absorbed`: far from that zero. */
static node with_factors(algebra *nodes, const integral *typed, bool with_absorbed) {
    node product = node_import(nodes, typed->f);
    for (const integral_factor *factor = typed->factors;
         factor < typed->factors + typed->factor_count; factor++) {
        const node offset = node_subtract(nodes, NODE_X, node_import(nodes, factor->at.exact)),
                   distance = node_apply(nodes, OP_ABS, offset);
        if (factor->role == FACTOR_POLE)
            product = node_divide(nodes, product, offset);
        else if (!factor->alpha.exact)
            product = node_multiply(nodes, product, node_apply(nodes, OP_LOG, distance));
        else if (factor->role == FACTOR_GIVEN || with_absorbed)
            product =
                node_multiply(nodes, product,
                              node_power(nodes, distance, node_import(nodes, factor->alpha.exact)));
    }
    return product;
}

static void begin_algebra(algebra *nodes) {
    if (!algebra_init(nodes))
        flint_abort(); /* as every ball does when memory runs out */
}

term_end *term_end_create(const integral *typed, const arf_t at, int direction, bool with_phase) {
    term_end *self = mp_allocate(sizeof *self);
    algebra *nodes = &self->nodes;
    begin_algebra(nodes);
    arf_init(self->at);
    arf_set(self->at, at);
    const end_place place = {nodes, self->at, direction};
    const node f = with_factors(nodes, typed, arf_is_inf(at)),
               g = with_phase ? node_import(nodes, typed->g) : NODE_ZERO;
    judge_init(&self->own, place, f, g);
    if (typed->has_bessel_kernel && self->own.verdict == END_DIVERGES &&
        end_law_of(place, g).power < 0) {
        judge damped; /* the kernel falls like g^(-1/2) */
        judge_init(&damped, place,
                   node_divide(nodes, f, node_apply(nodes, OP_SQRT, node_apply(nodes, OP_ABS, g))),
                   g);
        self->own.verdict = damped.verdict == END_ABSOLUTE ? END_OSCILLATES : damped.verdict;
        judge_clear(&damped);
    }
    return self;
}

void term_end_free(term_end *self) {
    if (!self)
        return;
    judge_clear(&self->own);
    arf_clear(self->at);
    algebra_clear(&self->nodes);
    mp_release(self, sizeof *self);
}

end_law law_of_phase(const integral *typed, const arf_t at, int direction) {
    algebra nodes;
    begin_algebra(&nodes);
    const end_law law =
        end_law_of((end_place){&nodes, at, direction}, node_import(&nodes, typed->g));
    algebra_clear(&nodes);
    return law;
}

typedef struct {
    algebra nodes;
    node integrand;
    exact_points points;
    bool is_principal;
    existence_finding found;
} inquiry;

static void name_divergence(inquiry *self, const judge *one, oq_cause cause, const char *sequel) {
    char text[LEADING_TERM_SIZE + 200];
    snprintf(text, sizeof text, "the integral diverges: %s, %s has the term %s%s",
             arf_is_inf(one->place.at) ? "towards this limit" : "at the distance t from this point",
             one->place.direction ? "the integrand" : "the sum of the two sides", one->leading_term,
             sequel);
    self->found = (existence_finding){true, keep_message(text),
                                      arf_get_d(one->place.at, ARF_RND_NEAR), cause};
}

static void name_missed_pole(inquiry *self, const arf_t x) {
    root_list roots;
    roots_find(&roots, &self->nodes, self->integrand, self->points.low, self->points.high);
    self->found = (existence_finding){
        false,
        roots.is_full ? "the limit of 64 poles and breakpoints was reached: split the interval"
                      : "this pole has a principal value, but the search for poles missed it: take "
                        "it on a shorter interval",
        arf_get_d(x, ARF_RND_NEAR)};
    roots_clear(&roots);
}

static void judge_point(inquiry *self, const arf_t x) {
    const int from_low = arf_cmp(x, self->points.low), from_high = arf_cmp(x, self->points.high);
    const bool is_inside = from_low > 0 && from_high < 0;
    for (int direction = 1; direction >= -1 && !self->found.diverges; direction -= 2) {
        if (!is_inside && (direction > 0 ? from_low : from_high) != 0)
            continue;
        judge one, both = {0};
        judge_init(&one, (end_place){&self->nodes, x, direction}, self->integrand, NODE_ZERO);
        if (one.verdict == END_DIVERGES && is_inside)
            judge_init(&both, (end_place){&self->nodes, x, 0}, self->integrand, NODE_ZERO);
        const bool is_odd = both.verdict == END_ABSOLUTE;
        if (one.verdict == END_DIVERGES && !(is_inside && self->is_principal))
            name_divergence(self, &one, is_odd ? OQ_CAUSE_POLE : OQ_CAUSE_DIVERGENCE, "");
        else if (both.verdict == END_DIVERGES)
            name_divergence(self, &both, OQ_CAUSE_DIVERGENCE, ", so there is no principal value");
        else if (is_odd)
            name_missed_pole(self, x);
        if (both.ring)
            judge_clear(&both);
        judge_clear(&one);
    }
}

/* A double stands for the breakpoint beside it. */
static void judge_near(inquiry *self, double suspect) {
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    const double reach = fmax(0x1p-36 * fabs(suspect), 0x1p-1000);
    arf_set_d(low, suspect - reach);
    arf_set_d(high, suspect + 1.1 * reach);
    root_list roots;
    roots_find(&roots, &self->nodes, self->integrand, low, high);
    arf_set_d(low, suspect);
    roots_insert(&roots, low);
    for (arf_srcptr x = roots.at + 1; x + 1 < roots.at + roots.count; x++)
        if (!points_agree(x, self->points.low) && !points_agree(x, self->points.high))
            judge_point(self, x);
    roots_clear(&roots);
    arf_clear(low);
    arf_clear(high);
}

existence_finding judge_whole(const integral *typed, oq_split w, double suspect) {
    inquiry self = {.is_principal = typed->is_principal};
    algebra *nodes = &self.nodes;
    begin_algebra(nodes);
    exact_points_init(&self.points, typed);
    const node frequency = node_add(nodes, node_number(nodes, w.high), node_number(nodes, w.low));
    const node angle =
        typed->is_whole ? NODE_ZERO : node_multiply(nodes, frequency, node_import(nodes, typed->g));
    self.integrand =
        node_multiply(nodes, with_factors(nodes, typed, true),
                      node_apply(nodes, OP_EXP, node_multiply(nodes, node_i(nodes), angle)));
    if (!arf_equal(self.points.low, self.points.high)) {
        if (isfinite(suspect))
            judge_near(&self, suspect);
        judge_point(&self, self.points.high);
        judge_point(&self, self.points.low);
        for (size_t k = 0; k < self.points.count; k++)
            judge_point(&self, self.points.points[k].at);
    }
    exact_points_clear(&self.points);
    algebra_clear(nodes);
    return self.found;
}
