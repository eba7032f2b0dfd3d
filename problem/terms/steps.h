/* Takes an integrand apart on a stretch of the interval, one kind of feature after another:
 *     poles, radicands, exponents, branch points, special functions (stretches.c);
 *     then waves, singular factors (assembly.c).
 * After a change of variable, a part goes through all of that again. */
#ifndef TERMS_STEPS_H
#define TERMS_STEPS_H

#include "problem/terms/order.h"
#include "problem/terms/roots.h"
#include "problem/terms/term_builder.h"

void split_stretch(const term_builder *self, node integrand, const arf_t low, const arf_t high);

/* levels.c. What samples show of an expression on a region. */
typedef struct {
    bool is_real;
    int sign;           /* of the real part; 0 if that changes */
    double least, most; /* of the modulus */
    double complex middle;
} sampled_range;

sampled_range range_on(const wave_search *region, node a);

/* Inserts the points where |z| crosses the level; and if asked, its poles and turns above that. */
void cut_at_level(root_list *cuts, algebra *nodes, node z, double level, bool at_turns,
                  const arf_t low, const arf_t high);

/* scaling.c. Whether two exponentials meet in a product or a quotient, or one is in a logarithm. */
bool exponents_may_cancel(algebra *nodes, node integrand, const arf_t low, const arf_t high);

/* Cuts where each becomes large. `cuts` has the limits too; clear it after use. */
void cut_at_large_exponents(root_list *cuts, algebra *nodes, node integrand, const arf_t low,
                            const arf_t high);

/* The integrand itself, unless exponents cancel there. */
node with_exponents_gathered(const wave_search *region, node integrand);

/* regions.c. A root under an exponential or a wave changes from a phase to a damping where its
 * radicand changes sign, as in exp(i sqrt(1 - x^2)). `cuts` has the limits too; clear it after use.
 */
void cut_at_radicands(root_list *cuts, algebra *nodes, node integrand, const arf_t low,
                      const arf_t high);

/* With sqrt(u) as i sqrt(-u) where u < 0 there. */
node with_real_roots(const wave_search *region, node integrand);

/* Which special functions to take apart: as waves far from 0, and as series near it. */
typedef struct {
    const wave_search *whole; /* a function that is slow on all of this is left alone */
    bool as_waves, as_series;
    double far; /* beyond the order */
} call_plan;

void cut_at_call_edges(root_list *cuts, const call_plan *plan, node integrand, const arf_t low,
                       const arf_t high);
node with_calls_apart(const call_plan *plan, const wave_search *region, node integrand);

/* branch_points.c. Whether a square root inside a sum or a function has a branch point there. */
bool branches_at(const vicinity *near, node integrand);

/* The integrand in u, with |dx / du|, for x at the distance u^2 from the point. */
node in_root_of_distance(const vicinity *near, node integrand, variable_change *change);

/* bessel_kernels.c */
enum { MOST_KERNELS = 8 };

typedef struct {
    size_t count;
    wave items[MOST_KERNELS];
    node rest;
} kernel_sum;

/* False if there is no such function, or one is multiplied by a wave or by another. */
bool kernels_of(const wave_search *search, node integrand, kernel_sum *out);

/* assembly.c */
void append_waves_of(const term_builder *builder, node integrand, const arf_t low,
                     const arf_t high);

/* A kernel that the library takes, with the poles that its zeros make up for. */
void append_kernel(const term_builder *self, const wave *kernel, const arf_t low, const arf_t high);

/* The last step alone. */
void append_one_wave(const term_builder *builder, const wave *carrier, const arf_t low,
                     const arf_t high);

/* windows.c. The largest power of two, up to `most`, within which a phase turns by a few radians;
 * or 0. */
double quiet_width(const vicinity *near, node angle, double most);

/* The same for all the waves. */
double slow_width(const vicinity *near, const wave_sum *waves, double most);

/* How far from the point to keep it whole, at most `most`; or 0. */
double window_width(const vicinity *near, const wave_sum *waves, double most);

/* Where a phase comes to rest at an infinite limit, as in sin(w / x) / x, the x beyond which it is
 * too slow to be a wave; or NaN, if the waves do as they are. */
double where_waves_end(const wave_search *search, const vicinity *far, const wave_sum *waves);

/* end_maps.c */
typedef enum { NO_MAP, TO_RECIPROCAL, TO_LOGARITHM } end_map;

/* The change of variable that the wave needs at this end. */
end_map map_for(const term_builder *self, const wave *carrier, const vicinity *near);

/* Appends the wave's terms from the end to a `cut`, at some t below 2^room. */
void append_mapped_end(const term_builder *self, const wave *carrier, const vicinity *near,
                       end_map map, log2_size room, arf_t cut);

#endif
