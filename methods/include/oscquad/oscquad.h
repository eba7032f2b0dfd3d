/* liboscquad computes  I = integral from a to b of f(x) s(x) exp(i w g(x)) dx,
 * with f complex, g real, and s a product of factors log|x - c|, |x - c|^alpha and 1 / (x - c).
 * The kernel may also be the cosine, the sine or a Bessel function of w g, and a limit infinite.
 *
 * The library never prints, exits or aborts, and has no mutable global state: any function may
 * be called from many threads, and after a fork. The one exception is OpenBLAS, which the methods
 * "levin", "levin-fast" and "levin-classic" call: the manual has its limits. In every struct zero
 * means the default, so start from the _init function or from a zero initialiser. Fields named
 * `reserved` must stay zero: later releases give them a meaning without changing the struct's size.
 */
#ifndef OSCQUAD_OSCQUAD_H
#define OSCQUAD_OSCQUAD_H

#include <stddef.h>

#if defined(__GNUC__)
#define OQ_API __attribute__((visibility("default")))
#else
#define OQ_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Laid out like C's double complex and C++'s std::complex<double>. */
typedef struct oq_complex {
    double re, im;
} oq_complex;

/* Later releases may add statuses: treat every one but OQ_OK as a failure. */
typedef enum oq_status {
    OQ_OK = 0,
    OQ_INVALID = 1,     /* an argument is wrong */
    OQ_UNSUPPORTED = 2, /* the method cannot do this problem */
    OQ_NOT_FINITE = 3,  /* f, g or the integral is NaN or infinite */
    OQ_CANCELLED = 4,   /* a callback returned nonzero */
    OQ_NO_MEMORY = 5,
    OQ_ROUNDING = 6,  /* best value given; rounding keeps it from the tolerance */
    OQ_BUDGET = 7,    /* the evaluations ran out; best value given, or NaN */
    OQ_DIVERGENT = 8, /* the integral seems to diverge */
    OQ_UNRESOLVED = 9 /* the integrand, or an end, could not be followed; best value, or NaN */
} oq_status;

/* Why a result is not ok, where its status leaves that open. Later releases may add causes. */
typedef enum oq_cause {
    OQ_CAUSE_NONE = 0,           /* it is ok, or its status and message say all */
    OQ_CAUSE_BUDGET = 1,         /* max_evaluations ran out */
    OQ_CAUSE_WORK = 2,           /* the limit of work ended a formula's samples */
    OQ_CAUSE_RULE = 3,           /* a fixed rule misses at every n */
    OQ_CAUSE_TOLERANCE = 4,      /* the tolerance is tighter than the method can reach */
    OQ_CAUSE_ZERO = 5,           /* the integral is 0 to within the estimate */
    OQ_CAUSE_CANCELLATION = 6,   /* it is far smaller than its integrand or its terms */
    OQ_CAUSE_UNDERFLOW = 7,      /* it is too small for a double */
    OQ_CAUSE_PHASE = 8,          /* doubles round w g */
    OQ_CAUSE_INPUTS = 9,         /* doubles round x, the limits or the factors */
    OQ_CAUSE_DECLARED = 10,      /* the errors that oq_precise declares */
    OQ_CAUSE_NOISE = 11,         /* f or g is noisy */
    OQ_CAUSE_FALSE_ZERO = 12,    /* f underflows, overflows or cancels to 0 where it matters */
    OQ_CAUSE_TOO_NARROW = 13,    /* f or g changes within a few ulps of x */
    OQ_CAUSE_ROUGH_POLE = 14,    /* f or g is not smooth at a pole */
    OQ_CAUSE_TAIL = 15,          /* the error of closing a tail */
    OQ_CAUSE_NOTHING_FOUND = 16, /* f was 0 at every sample of an infinite interval */
    OQ_CAUSE_SLOW_DECAY = 17,    /* the mass towards an end falls too slowly to show an integral */
    OQ_CAUSE_DIVERGENCE = 18,    /* the mass towards an end does not fall at all */
    OQ_CAUSE_POLE = 19           /* a formula has a principal value, which was not asked for */
} oq_cause;

/* Callbacks fill out[0..count) from x[0..count) and return 0, or nonzero to cancel. They are
 * called on the caller's thread, and only with points of the closed interval. `count` has no bound.
 */
typedef int (*oq_complex_fn)(size_t count, const double *x, oq_complex *out, void *data);
typedef int (*oq_real_fn)(size_t count, const double *x, double *out, void *data);

typedef enum oq_factor_kind { OQ_LOG = 0, OQ_POWER = 1, OQ_POLE = 2 } oq_factor_kind;

/* log|x - at| or |x - at|^alpha with alpha > -1. `at` may lie anywhere. A power with alpha = 0
 * changes nothing but marks the point: methods cut the interval there. OQ_POLE is 1 / (x - at),
 * with alpha = 0, and asks for Cauchy's principal value. */
typedef struct oq_factor {
    oq_factor_kind kind;
    double at;
    double alpha;
} oq_factor;

/* The number high + low, where high is its rounding to a double: about 32 digits. */
typedef struct oq_split {
    double high, low;
} oq_split;

/* As the callbacks above, at points of 32 digits. One call's points lie on one side of every cut
 * and factor but a pole, and come in order. At a jump, give the limit from the side of the other
 * points. */
typedef int (*oq_split_complex_fn)(size_t count, const oq_split *x, oq_complex *out, void *data);
typedef int (*oq_split_real_fn)(size_t count, const oq_split *x, double *out, void *data);
typedef int (*oq_split_fn)(size_t count, const oq_split *x, oq_split *out, void *data);

/* What a caller knows beyond doubles. Only "auto" needs it. Every part is optional: even an
 * all-zero one says that w, the limits and the factors are exact, and not roundings. */
typedef struct oq_precise {
    double from_low, to_low;      /* the limits are from + from_low and to + to_low */
    const oq_factor *factor_lows; /* likewise each factor's `at` and `alpha`; or NULL */

    /* Each replaces the problem's own. g is the one that matters at high frequency. */
    oq_split_complex_fn f; /* to a few ulps */
    oq_split_fn g;         /* to g_rtol |g|; the problem must have a g as well */
    oq_split_real_fn dg;   /* to a few ulps */
    double g_rtol;         /* default 2^-100 */

    const oq_split *cuts; /* ascending points at which to cut the interval */
    size_t cut_count;
    /* Nonzero vouches that 33 Chebyshev points between neighbouring cuts leave nothing of f or g
     * unseen, but for the errors below. "auto" then does not search between its samples. */
    int resolved;
    /* The estimate gains amplitude_error + |w| phase_error. */
    double amplitude_error, phase_error;
    double f_rtol; /* a smooth relative error of f, beyond a few ulps */
    /* Nonzero: w, the limits and the factors may be roundings, as if there were no oq_precise. */
    size_t rounded;
    /* Nonzero says that g grows without bound towards this finite limit. Otherwise "auto" finds
     * that out by sampling g there. */
    size_t from_is_tail, to_is_tail;
    /* Nonzero vouches that between neighbouring cuts f is a polynomial of so many terms: 2 for a
     * table joined by lines, 4 for a cubic spline. With a finite interval, a plain f and no g,
     * factor or Bessel kernel, and up to 6 terms, "auto" then takes only so many samples of each
     * piece. It measures the noise of f on the two end pieces alone. */
    size_t polynomial_terms;
    void *reserved[4 - sizeof(double) / sizeof(void *)];
} oq_precise;

/* Fills out[j * terms + k] with the k-th derivative at z[j] over k!, for j < count and k < terms,
 * and returns 0, or nonzero to cancel. With terms = 1 these are the values. NaN where there is
 * none. */
typedef int (*oq_taylor_fn)(size_t count, const oq_complex *z, size_t terms, oq_complex *out,
                            void *data);

/* f and g off the real axis, for a method that deforms the path or needs derivatives. */
typedef struct oq_analytic {
    oq_taylor_fn f;
    oq_taylor_fn g; /* NULL if the problem's g is */
    /* A bound of |f| on the box with these lower left and upper right corners; INFINITY unless f
     * and g are analytic there. NULL vouches that they are, and that f grows slowly, wherever a
     * method looks. */
    double (*bound)(oq_complex low, oq_complex high, void *data);
    void *data; /* handed to these three */
    /* Nonzero vouches that f is real on the interval. A method that samples f only here then needs
     * one run for a cosine or sine, and not two. */
    size_t f_is_real;
    void *reserved[4];
} oq_analytic;

/* What multiplies f s, as a function of t = w g. Cosines and sines are reduced to OQ_EXP before any
 * method sees them. With a real kernel, a real f gives a real result from one set of samples.
 *
 * With OQ_SIN, an adaptive method and no precise callbacks, f s may have a simple pole where g is
 * 0, as in sin(w x) / x, if that point is a limit, a factor's or the origin. At a factor's, its
 * exponent may be anything above -2, also with precise callbacks. With a Bessel kernel, only the
 * whole integrand need be integrable.
 */
typedef enum oq_kernel {
    OQ_EXP = 0,
    OQ_COS = 1,
    OQ_SIN = 2,
    /* Where t < 0, these take the upper side of their cut. */
    OQ_BESSEL_J = 3,
    OQ_BESSEL_Y = 4,
    OQ_HANKEL_1 = 5,   /* J + i Y */
    OQ_HANKEL_2 = 6,   /* J - i Y */
    OQ_SPHERICAL_J = 7 /* sqrt(pi / 2t) times J of order + 1/2 */
} oq_kernel;

typedef struct oq_problem {
    oq_complex_fn f; /* required */
    oq_real_fn g;    /* NULL: g(x) = x */
    oq_real_fn dg;   /* g'; NULL: the library differentiates g's interpolant */
    void *data;      /* handed to all three */
    double w;
    double from, to; /* in either order; each may be INFINITY or -INFINITY */
    const oq_factor *factors;
    size_t factor_count;
    /* For the estimate, far from the origin: how far f and g may lie shifted from what was meant.
     * For x - 1000000.1 in a callback, it is the rounding of that constant. */
    double shift_error;
    double w_low; /* with `precise`, the frequency is w + w_low */
    const oq_precise *precise;
    oq_kernel kernel;
    double order;                /* of a Bessel kernel, from -1000 (spherical: 0) to 1000 */
    const oq_analytic *analytic; /* or NULL */
    void *reserved[5 - 2 * sizeof(double) / sizeof(void *)];
} oq_problem;

/* The parameters of the composite moment-free Filon rule; its n is oq_options.n. */
typedef struct oq_cmfp_options {
    size_t s;                 /* graded Gauss panels; default n */
    size_t m1;                /* Gauss points on each; default 4, at most 32 */
    size_t m2;                /* degree on a Filon panel; default 4, from 2 to 12 */
    size_t stationary_order;  /* r, at most 8; default: measured at the singular point */
    double singularity_index; /* mu > -1; default: the exponent at the singular point */
    double sigma;             /* default max |g^(r+1)| / (r+1)!, the side scaled to [0, 1] */
} oq_cmfp_options;

/* The widest vector instructions that a plan may use; it takes the best that the processor has. */
typedef enum oq_simd {
    OQ_SIMD_BEST = 0,
    OQ_SIMD_PORTABLE = 1,
    OQ_SIMD_AVX2 = 2,
    OQ_SIMD_AVX512 = 3
} oq_simd;

/* What "auto" tells a trace: each round of refinement; then each part, with its panels and what
 * closes it; the estimate by cause; and why it ended. Later releases may add kinds. */
typedef enum oq_event_kind {
    OQ_EVENT_ROUND = 0,
    OQ_EVENT_PART = 1,
    OQ_EVENT_PANEL = 2,
    OQ_EVENT_CLOSURE = 3,
    OQ_EVENT_CAUSE = 4,
    OQ_EVENT_END = 5
} oq_event_kind;

typedef struct oq_event {
    oq_event_kind kind;
    const char *what; /* for people to read; the wording may change */
    oq_split from, to;
    double size, error; /* as they count in the sum; a panel's size is about that of |f s| on it */
    size_t evaluations; /* a part's own; else the call's so far, or 0 */
} oq_event;

/* A number that tunes one method. A list of them ends with a NULL key. */
typedef struct oq_setting {
    const char *key;
    double value;
} oq_setting;

typedef struct oq_options {
    const char *method; /* default "auto" */
    /* The size of a fixed rule. By default ours raise it until they meet the tolerance, and a
     * program's own rule gets its default_n. */
    size_t n;
    /* Without a fixed n, a method aims at |error| <= max(atol, rtol |I|). Both zero: rtol = 1e-10.
     */
    double rtol, atol;
    size_t max_evaluations; /* of f, without a fixed n; default 1,000,000, or 300 a cut if more */
    size_t alpert_order;    /* 2, 4, 8 or 16; default 16 */
    oq_cmfp_options cmfp;
    /* For a list of w, at most 1024. Default: OMP_NUM_THREADS, or else every processor. */
    size_t threads;
    oq_simd simd; /* likewise */
    /* Nonzero: CMFP adds its panels without compensation, as its paper does. */
    size_t cmfp_plain_sum;
    void (*trace)(const oq_event *event, void *data); /* or NULL; plans and lists ignore it */
    void *trace_data;
    /* A tolerance for a whole curve: a sweep or a plan also accepts an error of this times the
     * largest |I| in its list. For one integral it acts as rtol. It too turns rtol's default off.
     */
    double peak_rtol;
    const oq_setting *settings; /* or NULL. A method reads only the keys that it lists */
    /* What one of our fixed rules is measured against while its n is raised: a better result for
     * the same integral. By default "auto" is run for it, to a quarter of the tolerance. With one
     * given, a call that is cancelled keeps its best value so far. */
    const struct oq_result *yardstick;
    void *reserved[3 - sizeof(double) / sizeof(void *)];
} oq_options;

typedef struct oq_result {
    oq_complex value;   /* NaN where the status gives no value */
    double estimate;    /* of the absolute error; NaN at a fixed n, where there is none */
    size_t evaluations; /* points at which f was evaluated */
    oq_status status;   /* also the return value of the call */
    oq_cause cause;
    const char *message; /* the cause in words; static storage, never NULL */
    double where;        /* the x that the message speaks of, or NaN */
} oq_result;

/* The problems that a method is given only if it asks for them. */
enum {
    OQ_TAKES_INFINITE_LIMITS = 1,
    OQ_TAKES_POLES = 2,
    OQ_TAKES_BESSEL_KERNELS = 4 /* it then reads problem->kernel and problem->order itself */
};

/* One entry of the registry; a program may also define its own and pass it to oq_method_run.
 * Both functions get a valid problem with from < to, and options with the defaults filled in.
 * On failure they set result->message and return the status. */
typedef struct oq_method {
    const char *name;
    const char *summary;
    const char *n_means; /* NULL for an adaptive method, which takes a tolerance instead */
    size_t min_n, default_n, max_n;
    /* Can it do this problem? May sample g, never f. NULL: it can do every problem. */
    oq_status (*check)(const oq_problem *problem, const oq_options *options, oq_result *result);
    oq_status (*integrate)(const oq_problem *problem, const oq_options *options, oq_result *result);
    size_t takes;         /* a sum of OQ_TAKES_ values */
    const char *settings; /* the keys that it reads, separated by spaces; or NULL */
    void *reserved[2];
} oq_method;

/* Not in the library: a plug-in for the command defines this, to give its methods from index 0 on
 * and NULL after the last. */
#if defined(__GNUC__)
__attribute__((visibility("default")))
#endif
const oq_method *
oq_plugin_method(size_t index);

OQ_API const char *oq_version(void);
/* One word, such as "ok" or "rounding". */
OQ_API const char *oq_status_name(oq_status status);
OQ_API const char *oq_cause_name(oq_cause cause);
/* Which options to change, such as "raise rtol"; empty if none would help. */
OQ_API const char *oq_cause_advice(oq_cause cause);

OQ_API void oq_problem_init(oq_problem *problem);
OQ_API void oq_options_init(oq_options *options);
/* For a method: the value of this key in options->settings, or else `otherwise`. */
OQ_API double oq_get_setting(const oq_options *options, const char *key, double otherwise);

/* The one-call form: the adaptive method "auto", to |error| <= max(atol, rtol |I|). */
OQ_API oq_result oq_auto(const oq_problem *problem, double rtol, double atol);

/* Integrates by options->method. `options` may be NULL. */
OQ_API oq_status oq_integrate(const oq_problem *problem, const oq_options *options,
                              oq_result *result);

/* One problem at count frequencies, in place of problem->w. With "auto" it makes a plan if it can,
 * and single calls for the rows that the plan misses, until those keep failing. Each w[k] gets its
 * own value, estimate and status in results[k]. Returns the first status that is not OQ_OK.
 * max_evaluations holds for the plan, and for each single call. */
OQ_API oq_status oq_sweep(const oq_problem *problem, const oq_options *options, size_t count,
                          const double *w, oq_result *results);

/* Cancels a long call that has no callback of the caller's to do so. It is asked often, from any
 * thread. Once it returns nonzero, it must go on doing so. */
typedef struct oq_stop {
    int (*is_wanted)(void *data); /* or NULL */
    void *data;
} oq_stop;

/* Gets the results of the rows from `first` on, in order and on the caller's thread. Nonzero
 * cancels. */
typedef int (*oq_rows_fn)(size_t first, size_t count, const oq_result *results, void *data);

/* A list of frequencies, and where its results go. With `give` and `take` it may be of any length:
 * only a section is held at a time, unless a miss has to wait for the peak of peak_rtol. */
typedef struct oq_curve {
    size_t count;
    const double *w, *w_low; /* w_low is for problems with `precise`, and may be NULL */
    oq_result *results;      /* may be NULL if there is a `take` */
    oq_rows_fn take;         /* or NULL */
    /* If w is NULL, this fills in both parts for the rows from `first` on. None exceeds max_w. */
    void (*give)(size_t first, size_t count, double *w, double *w_low, void *data);
    double max_w;
    void *data; /* handed to those two */
    oq_stop stop;
    void *reserved[4];
} oq_curve;

/* The frequency multiple w + offset. */
typedef struct oq_rate {
    oq_split multiple, offset;
} oq_rate;

/* A sum of problems, as a function of w. */
typedef struct oq_summands {
    size_t count;
    const oq_problem *problems;
    const oq_rate *rates; /* one for each; NULL if each has the frequency w */
    /* Optional: makes the single call for one row, where the sum is better posed anew at each w, as
     * a formula is. `count` may then be 0, for no plan. Unless is_thorough, it may leave out a
     * costly last resort and return nonzero; it is then asked again if that seems worth the time.
     */
    int (*alone)(size_t row, const oq_options *options, int is_thorough, oq_result *result,
                 void *data);
    void *data;            /* handed to that */
    size_t is_thread_safe; /* nonzero lets single calls, and so the callbacks, run on any thread */
    /* Nonzero: `alone` knows causes that a plan cannot see. Every miss then gets its result. */
    size_t explains_misses;
    void *reserved[4];
} oq_summands;

/* oq_sweep in full, by the given method. */
OQ_API oq_status oq_sweep_sum(const oq_method *method, const oq_summands *sum,
                              const oq_options *options, const oq_curve *curve);

/* A plan is "auto" for many frequencies: f and g are sampled once, by oq_plan_create, and never
 * again. It does not change afterwards, so threads may share it. */
typedef struct oq_plan oq_plan;

/* Makes a plan for every |w| <= max_w; problem->w is ignored. `result` gets the status, the
 * message and the evaluations, but no value. On failure *plan is NULL. */
OQ_API oq_status oq_plan_create(const oq_problem *problem, const oq_options *options, double max_w,
                                oq_plan **plan, oq_result *result);
/* Gives each w[k] its own value, estimate and status in results[k], and returns the first status
 * that is not OQ_OK. Results do not depend on the number of threads. */
OQ_API oq_status oq_plan_evaluate(const oq_plan *plan, size_t count, const double *w,
                                  oq_result *results);
/* The same at the frequencies w[k] + w_low[k], for a problem with `precise`. */
OQ_API oq_status oq_plan_evaluate_precise(const oq_plan *plan, size_t count, const double *w,
                                          const double *w_low, oq_result *results);
/* The same for one section of a long list, with peak_rtol. `peak` is the largest |I| of the whole
 * list, or less. `w_low` may be NULL. */
OQ_API oq_status oq_plan_evaluate_section(const oq_plan *plan, double peak, size_t count,
                                          const double *w, const double *w_low, oq_result *results);
/* The same for any curve. */
OQ_API oq_status oq_plan_sweep(const oq_plan *plan, const oq_curve *curve);
/* The instructions that it does use. */
OQ_API oq_simd oq_plan_simd(const oq_plan *plan);
OQ_API void oq_plan_destroy(oq_plan *plan);

/* The default method. */
OQ_API const oq_method *oq_method_auto(void);
/* The registry: NULL past its end, or for an unknown name. */
OQ_API const oq_method *oq_method_at(size_t index);
OQ_API const oq_method *oq_method_find(const char *name);
/* OQ_OK if the method can do the problem; otherwise result->message says why not. */
OQ_API oq_status oq_method_check(const oq_method *method, const oq_problem *problem,
                                 const oq_options *options, oq_result *result);
/* As oq_integrate, by the given method. */
OQ_API oq_status oq_method_run(const oq_method *method, const oq_problem *problem,
                               const oq_options *options, oq_result *result);
/* The sum of count >= 1 problems, to one tolerance and within one budget. */
OQ_API oq_status oq_method_run_sum(const oq_method *method, size_t count,
                                   const oq_problem *problems, const oq_options *options,
                                   oq_result *result);

#ifdef __cplusplus
}
#endif
#endif
