/* Runs methods over a ladder of sizes or tolerances against a truth, and ranks them. */
#ifndef EXPERIMENTS_COMPARE_H
#define EXPERIMENTS_COMPARE_H

#include <math.h>
#include <stdio.h>

#include "experiments/compare/reported.h"
#include "experiments/compare/settings.h"
#include "experiments/compare/timing.h"
#include "experiments/compare/worker.h"
#include "experiments/study/size_list.h"
#include "problem/bound_terms.h"
#include "reference/reference.h"

enum { TARGET_COUNT = 3, USUAL_TARGET = 1 };

/* The relative errors that the ranking asks for: 1e-6, 1e-10, 1e-13. */
extern const double targets[TARGET_COUNT];

/* One rung of a ladder. */
typedef struct {
    oq_result result;
    size_t row_n;            /* the n of its settings' formulas; 0 if there is none */
    size_t n;                /* what the method was given; 0 for an adaptive one */
    double rtol;             /* NaN for a fixed rule */
    bool usual;              /* the rung of the method's defaults */
    double error;            /* relative */
    timing taken;            /* NaN if it was computed elsewhere */
    double reported_seconds; /* NaN if it was not */
} trial;

/* NaN if it gave no count. */
static inline double trial_evaluations(const trial *rung) {
    return rung->result.evaluations > 0 ? (double)rung->result.evaluations : NAN;
}

/* One entrant's ladder, by ascending n. If the method refused, it is one trial that holds the
 * reason. */
typedef struct {
    const entrant *by;
    bool has_marks; /* a fixed rule did better with what the adaptive methods are given */
    trial *trials;
    size_t count;
    const trial *reached[TARGET_COUNT]; /* the quickest within each target, or NULL */
    double fewest[TARGET_COUNT];        /* the least evaluations within each; or NaN */
    const trial *best;                  /* the most accurate, or NULL */
} ladder;

/* The rung of its defaults; or NULL. */
const trial *usual_rung(const ladder *climb);

/* It was run here, came back, and gave no value. */
static inline bool has_refused(const ladder *climb) {
    return !climb->best && !is_reported(climb->by) && !is_lost(&climb->trials->result);
}

/* One problem at one frequency. */
typedef struct {
    size_t problem; /* counts from 1; the frequencies of one problem share it */
    size_t series;  /* the first problem that differs from it only in w and the parameter */
    char *name;
    const char *series_name; /* NULL for `name` */
    const char *family;      /* may be empty */
    double w;
    parameter varied;
    char *terms;      /* its rows of terms.csv */
    oq_complex truth; /* NaN if a double cannot hold it */
    bool is_error_absolute;
    double size;           /* what `error` is relative to */
    double survey_seconds; /* NaN for compiled callbacks */
    size_t count;
    ladder
        ladders[MOST_METHODS]; /* the winner first; then those reported, and those that refused */
} contest;

/* A view of some contests. Copies of a contest share its ladders. */
typedef struct {
    const contest *items;
    size_t count;
} contest_list;

/* Every contest of a comparison has a ladder for each of its methods. */
const ladder *contest_ladder(const contest *match, const entrant *by);

typedef struct {
    entrant_list methods;
    entrant_list drawn;             /* in the pictures; if it is empty, they choose */
    reported_results *reported;     /* for those of the methods that were run elsewhere */
    const size_list *sizes;         /* the rows of a table, in place of the ladders; or NULL */
    const char *const *definitions; /* of --let, for the settings */
    size_t definition_count;
    bool is_brief; /* fewer rungs, and no timing of those that gain no target */
    bool is_untimed;
    double sample_seconds; /* of a timing; 0 for a short one */
    contest *contests;
    size_t count;
    double time_limit; /* as time_limit_for takes it */
    /* Told at once of each trial that crashed or hung; or NULL. */
    void (*on_lost)(const contest *match, const entrant *by, const trial *rung);
} comparison;

static inline contest_list contests_of(const comparison *all) {
    return (contest_list){all->contests, all->count};
}

static inline study_point point_of(const comparison *all, const contest *match, size_t n) {
    return (study_point){all->definitions, all->definition_count, match->varied, match->w, n};
}

/* Which contests of a series are visited together, and in what order. */
typedef enum {
    ALONG_W,         /* those of one value of the parameter, by ascending |w| */
    ALONG_PARAMETER, /* those of one w, by the parameter */
    WHOLE_SERIES     /* by the parameter, and then |w| */
} series_cut;

/* Calls `visit` until it returns false. */
typedef bool series_visitor(contest_list series, void *context, failure *why);
bool visit_series(contest_list contests, series_cut cut, series_visitor *visit, void *context,
                  failure *why);

typedef struct {
    size_t problem;
    const char *name;
    const posed_integral *posed;
    oq_split w;
    const truth *known;
    const char *family;     /* NULL, or it outlives the comparison */
    bool is_only_one_named; /* so a row of results needs no w to name it */
    size_t series;          /* 0 for `problem` */
    parameter varied;
    const char *series_name; /* NULL, or it outlives the comparison */
} compare_subject;

/* Appends one contest. */
bool compare_run(comparison *all, const compare_subject *subject, failure *why);
/* The same for a subject that is still to be posed. */
bool compare_integral(comparison *all, const integral *typed, compare_subject subject,
                      failure *why);
void comparison_clear(comparison *all);

/* A rung's options, at the point's n or at `rtol`, and then with the entrant's settings. No
 * relative error can be asked of an integral that is 0. */
settings_state options_for(tuned_options *out, const entrant *by, const truth *known,
                           const study_point *at, double rtol, failure *why);

/* As ", n = 8" or ", rtol = 1e-10"; empty if there is neither. */
enum { RUNG_TEXT_SIZE = 40 };
const char *format_rung(size_t n, double rtol, char text[RUNG_TEXT_SIZE]);

/* Whether the truth is 0, exactly or as far as can be told. */
bool is_error_absolute(const truth *known);

/* What an error is relative to: |truth|, or 1 where that is 0. */
double error_scale(const truth *known);

/* Relative to the truth; absolute where the truth is 0. */
double relative_error(const truth *known, oq_complex value);

#endif
