/* The one loop of `auto`. It takes a mesh for each part of each term, and holds their sum to one
 * tolerance within one budget. A round has four steps:
 *
 * 1. Open the meshes that are new: in the first round all, and later the mirror of a part whose f
 *    has proved complex.
 * 2. Add up all meshes, and their errors by cause.
 * 3. Divide the panels that are suspect, and those with the largest errors, in whichever mesh.
 * 4. If none needs it, but the tails' errors are too large for the sum, close them further out.
 *
 * It ends with a round that changes nothing. Work is spent only on errors that it can reduce, so a
 * tolerance that rounding forbids costs no more than one that can just be met. */
#include "auto/driver.h"

#include "auto/fit/steps.h"

/* Near the smallest normal double, or a few ulps wide, a panel cannot be divided. */
static const double narrowest = 1e-290, fewest_ulps = 64;

/* Past OQ_PERFECTION_BUDGET, a plan settles for this share of the tolerance at its highest w. */
static const double plan_margin = 1e-3;

typedef struct {
    const oq_run *run;
    oq_mesh *first;
    const oq_options *options;
    oq_result *result;
    oq_diagnosis *why;
    bool is_busy;   /* this round has changed something */
    bool must_stop; /* the latest sum is the last that can be made */
} driver;

static bool is_divisible(const oq_mesh *mesh, const oq_panel *panel) {
    const double rounded = oq_rounded_part(mesh->integrand.problem, panel->span.anchor);
    return !panel->noisy && !panel->has_false_zero &&
           oq_panel_width(panel) > oq_max(narrowest, fewest_ulps * DBL_EPSILON * rounded);
}

static const oq_term *term_of(const oq_mesh *mesh) {
    return mesh->integrand.part->term;
}

static bool ends_its_term(const oq_mesh *mesh) {
    return !mesh->next || term_of(mesh->next) != term_of(mesh);
}

static void note_obstacle(driver *self, oq_cause obstacle, bool voids_estimate, double where) {
    self->why->obstacle = obstacle;
    self->why->voids_estimate |= voids_estimate;
    self->why->where = where;
}

/* Step 1. The tails of each mesh are closed to suit the sum of those before it. */
static oq_status open_meshes(driver *self) {
    oq_tolerance tolerance = {self->options->rtol, self->options->atol};
    double complex so_far = 0;
    for (oq_mesh *mesh = self->first; mesh; mesh = mesh->next) {
        if (!mesh->is_open) {
            mesh->lacks_cuts = self->why->voids_estimate;
            const oq_problem *problem = mesh->integrand.problem;
            if (self->run->purpose == OQ_FOR_ONE_W &&
                (problem->g || problem->precise || oq_is_unbounded(problem)))
                OQ_TRY(oq_find_tails(mesh->tails, &mesh->integrand, &mesh->range));
            OQ_TRY(oq_mesh_open(mesh, tolerance));
            if (mesh->next) {
                so_far += oq_mesh_sum(mesh, &(oq_error_causes){0});
                tolerance.atol = oq_max(self->options->atol, tolerance.rtol * cabs(so_far));
            }
        }
        if (mesh->lacks_cuts)
            note_obstacle(self, OQ_CAUSE_BUDGET, true, NAN);
        OQ_TRY(oq_mesh_split_off_mirror(mesh));
    }
    return OQ_OK;
}

/* Where the sum stands. The errors are as they count in it. */
typedef struct {
    double allowed;
    double reducible, worst;  /* the truncation of the divisible panels, and of the worst of them */
    double halvable;          /* how much of `reducible` is only rounding */
    double stuck, most_stuck; /* the same two of the other panels, and of the poles */
    const oq_panel *stuck_panel; /* or NULL, if the worst is about a pole */
    double stuck_pole;
    size_t panel_count, tail_count;
} progress;

static void take_stock_of(oq_mesh *mesh, progress *now) {
    const double gain = mesh->gain;
    for (const oq_leaf *leaf = mesh->leaves; leaf < mesh->leaves + mesh->count; leaf++) {
        const double truncation = gain * leaf->integral.error.truncation;
        mesh->mass_so_far += leaf->mass;
        if (is_divisible(mesh, &leaf->panel)) {
            now->reducible += truncation;
            now->halvable += gain * leaf->integral.error.halvable;
            now->worst = oq_max(now->worst, truncation);
        } else {
            now->stuck += truncation;
            now->stuck_panel = truncation > now->most_stuck ? &leaf->panel : now->stuck_panel;
            now->most_stuck = oq_max(now->most_stuck, truncation);
        }
    }
    now->stuck += gain * mesh->windows.truncation;
    if (gain * mesh->windows.truncation > now->most_stuck) {
        now->most_stuck = gain * mesh->windows.truncation;
        now->stuck_panel = NULL;
        now->stuck_pole = mesh->roughest_pole;
    }
    now->panel_count += mesh->count;
    for (const oq_tail *tail = mesh->tails; tail < mesh->tails + 2; tail++) {
        now->tail_count += oq_is_tail(tail);
        mesh->mass_so_far += oq_is_tail(tail) ? oq_norm1(tail->beyond.value) : 0;
    }
}

static double declared_for(const oq_term *term) {
    return term->largest_kernel * oq_declared_error(&term->problem);
}

/* Step 2. */
static progress take_stock(const driver *self) {
    progress now = {0};
    oq_error_causes *error = &self->why->error;
    *error = (oq_error_causes){0};
    oq_sum sum = {0};
    double mass = self->why->mass = 0;
    for (oq_mesh *mesh = self->first; mesh; mesh = mesh->next) {
        if (mesh == self->first) /* a two-sum with 0 would cost 2% of an easy integral */
            sum.sum = oq_mesh_sum(mesh, error);
        else
            oq_sum_add(&sum, oq_mesh_sum(mesh, error));
        mesh->mass_so_far = mass + oq_norm1(mesh->windows.value);
        take_stock_of(mesh, &now);
        self->why->mass += mesh->gain * (mesh->mass_so_far - mass);
        mass = ends_its_term(mesh) || !oq_has_bessel_kernel(&term_of(mesh)->problem)
                   ? 0
                   : mesh->mass_so_far;
        error->declared += ends_its_term(mesh) ? declared_for(term_of(mesh)) : 0;
    }
    error->roundoff += self->first->next ? DBL_EPSILON / 2 * oq_norm1(oq_sum_value(&sum)) : 0;
    oq_set_value(self->result, oq_sum_value(&sum));
    self->result->estimate = error->truncation + oq_irreducible_error(error);
    now.allowed = oq_allowed_error(self->options, self->result);
    self->result->evaluations = self->run->ledger.evaluations;
    if (self->run->purpose != OQ_FOR_ONE_W) {
        now.allowed *= self->first->integrand.evaluations > OQ_PERFECTION_BUDGET ? plan_margin : 0;
        now.halvable = 0;
    }
    return now;
}

/* The truncation to get below: what the tolerance leaves over. Where it leaves nothing the value
 * is still made as good as the tolerance, or as the amplitude's own errors let it be: below a
 * quarter of those, halving gains under half a bit. 1e-9 allows for the rounding of the estimate's
 * sum. */
static double truncation_aim(const oq_error_causes *error, const progress *now) {
    const double left = now->allowed - oq_irreducible_error(error) - now->stuck;
    const double futile =
        (error->roundoff + error->input + error->tails + error->declared + now->stuck) / 4;
    return left > 0 ? oq_max(left * (1 - 1e-9), futile / 16)
                    : oq_max(now->allowed / 2, futile) + now->halvable;
}

static oq_status divide_leaves(driver *self, oq_mesh *mesh, double threshold) {
    const size_t count = mesh->count;
    for (oq_leaf *leaf = mesh->leaves; leaf < mesh->leaves + count; leaf++) {
        const bool is_due = mesh->gain * leaf->integral.error.truncation >= threshold ||
                            oq_is_suspect(self->run, mesh, leaf);
        leaf->divide_at =
            is_due && is_divisible(mesh, &leaf->panel) ? oq_where_to_divide(mesh, &leaf->panel) : 0;
    }
    for (size_t index = 0; index < count && !self->must_stop; index++) {
        const oq_leaf *leaf = &mesh->leaves[index];
        if (leaf->divide_at == 0)
            continue;
        const oq_cause hidden = oq_assess_hidden_mass(&leaf->panel);
        const double anchor = leaf->panel.span.anchor.high;
        const oq_status status = oq_mesh_divide(mesh, index);
        self->is_busy |= status == OQ_OK;
        self->must_stop = status == OQ_NOT_FINITE && hidden; /* f overflowed towards a pole */
        if (self->must_stop) {
            note_obstacle(self, hidden, true, anchor);
        } else if (status == OQ_NOT_FINITE && oq_is_deep_at_hole(&mesh->leaves[index].panel)) {
            mesh->leaves[index].panel.has_false_zero = self->is_busy = true;
        } else if (status == OQ_BUDGET && mesh->integrand.is_out_of_budget) {
            note_obstacle(self, OQ_CAUSE_BUDGET,
                          oq_is_suspect(self->run, mesh, &mesh->leaves[index]), NAN);
        } else {
            OQ_TRY(status);
        }
    }
    return OQ_OK;
}

/* Step 3. A round takes every panel within a factor of 64 of the worst, unless it is already below
 * its even share of the aim. With nothing to reduce, the aim would only cost 1% of the call. */
static oq_status divide_panels(driver *self, const progress *now) {
    const double aim = now->reducible > 0 ? truncation_aim(&self->why->error, now) : 0;
    const double threshold =
        now->reducible <= aim
            ? INFINITY
            : oq_min(now->worst, oq_max(now->worst / 64, aim / (double)now->panel_count));
    for (oq_mesh *mesh = self->first; mesh; mesh = mesh->next)
        OQ_TRY(divide_leaves(self, mesh, threshold));
    return OQ_OK;
}

/* Step 4. A tail was closed to suit a guess of |I|. It is closed anew if that guess was too large
 * and it met its target then; or, after a dense scan, if nothing has been seen of f. */
static oq_status deepen_tail(driver *self, oq_mesh *mesh, size_t side, const progress *now) {
    const oq_tail *tail = &mesh->tails[side];
    const double estimate = self->result->estimate, tails = self->why->error.tails;
    const bool is_blank = mesh->mass_so_far == 0;
    const bool is_to_blame = estimate > now->allowed && now->allowed > 0 &&
                             (tails > estimate / 2 || estimate - tails < now->allowed);
    if (!oq_is_tail(tail) || (is_blank ? tail->last_scan == OQ_DENSE_SCAN
                                       : !is_to_blame || tail->beyond.error > tail->target))
        return OQ_OK;
    const double share = oq_min(1, 2 / (double)now->tail_count) / mesh->gain;
    const oq_tolerance tolerance = {is_blank ? self->options->rtol : 0, share * now->allowed};
    const double error = tail->beyond.error, depth = tail->depth;
    const oq_status status =
        oq_mesh_deepen_tail(mesh, side, tolerance, is_blank ? OQ_DENSE_SCAN : OQ_NO_SCAN);
    self->is_busy |= tail->beyond.error != error || tail->depth != depth;
    self->must_stop = status == OQ_BUDGET && mesh->integrand.is_out_of_budget;
    if (!self->must_stop)
        return status;
    note_obstacle(self, OQ_CAUSE_BUDGET, is_blank, NAN);
    return OQ_OK;
}

/* Whether f has been 0 all along an infinite interval, with nothing seen before that. */
static bool found_nothing(const driver *self) {
    for (const oq_mesh *mesh = self->first; mesh && mesh->mass_so_far == 0; mesh = mesh->next) {
        const oq_problem *problem = &term_of(mesh)->problem;
        if (ends_its_term(mesh) && oq_is_unbounded(problem) && !oq_is_vouched_for(problem))
            return self->options->atol == 0 && mesh->count > 0;
    }
    return false;
}

static void find_obstacle(driver *self, const progress *now) {
    const oq_error_causes *error = &self->why->error;
    if (self->run->purpose == OQ_FOR_EVERY_W &&
        now->reducible > error->roundoff + error->input + now->stuck) {
        note_obstacle(self, OQ_CAUSE_BUDGET, false, NAN);
    } else if (now->stuck_panel) {
        const oq_panel *stuck = now->stuck_panel;
        const oq_cause hidden = oq_assess_hidden_mass(stuck);
        const oq_cause obstacle = stuck->noisy            ? OQ_CAUSE_NOISE
                                  : stuck->has_false_zero ? OQ_CAUSE_FALSE_ZERO
                                                          : OQ_CAUSE_TOO_NARROW;
        note_obstacle(self, hidden ? hidden : obstacle, hidden, stuck->span.anchor.high);
    } else if (now->most_stuck > oq_irreducible_error(error)) {
        note_obstacle(self, OQ_CAUSE_ROUGH_POLE, false, now->stuck_pole);
    } else if (found_nothing(self)) {
        note_obstacle(self, OQ_CAUSE_NOTHING_FOUND, true, NAN);
    }
}

oq_status oq_refine(oq_run *run, oq_rounds rounds, oq_result *result) {
    driver self = {run, run->first, run->options, result, &run->why};
    run->why =
        (oq_diagnosis){.has_exact_inputs = oq_has_exact_inputs(&term_of(run->first)->problem)};
    progress now;
    do {
        OQ_TRY(open_meshes(&self));
        now = take_stock(&self);
        if (rounds == OQ_NO_ROUND)
            return OQ_OK;
        if (self.options->trace)
            oq_trace_round(self.options, result);
        self.is_busy = false;
        OQ_TRY(divide_panels(&self, &now));
        const bool is_idle = !self.is_busy;
        for (oq_mesh *mesh = self.first; mesh && is_idle && now.tail_count > 0; mesh = mesh->next)
            for (size_t side = 0; side < 2 && !self.must_stop; side++)
                OQ_TRY(deepen_tail(&self, mesh, side, &now));
    } while (self.is_busy && !self.must_stop);
    if (run->why.obstacle == OQ_CAUSE_NONE)
        find_obstacle(&self, &now);
    return OQ_OK;
}
