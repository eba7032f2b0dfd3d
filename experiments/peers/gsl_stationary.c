#include "experiments/peers/gsl_stationary.h"

#include <math.h>

enum { PROBES = 129, STEPS = 60 };

static double slope_at(const oq_problem *problem, double x) {
    double slope = NAN;
    return problem->dg(1, &x, &slope, problem->data) == 0 ? slope : NAN;
}

/* Golden-section search for the least |g'|, which finds zeros of odd and even order alike. */
static double flattest_point(const oq_problem *problem, double low, double high) {
    const double golden = (sqrt(5) - 1) / 2;
    double x[] = {high - golden * (high - low), low + golden * (high - low)};
    double size[] = {fabs(slope_at(problem, x[0])), fabs(slope_at(problem, x[1]))};
    for (int k = 0; k < STEPS; k++) {
        const size_t kept = size[1] < size[0];
        *(kept ? &low : &high) = x[!kept];
        x[!kept] = x[kept];
        size[!kept] = size[kept];
        x[kept] = kept ? low + golden * (high - low) : high - golden * (high - low);
        size[kept] = fabs(slope_at(problem, x[kept]));
    }
    return x[0];
}

static bool is_marked_near(const oq_factor *marks, size_t count, double x, double distance) {
    for (size_t k = 0; k < count; k++)
        if (fabs(marks[k].at - x) <= distance)
            return true;
    return false;
}

bool gsl_mark_stationary(const oq_problem *problem, oq_factor *marks, size_t *count,
                         size_t capacity) {
    const double length = problem->to - problem->from, near = 1e-9 * length;
    double x[PROBES], slope[PROBES];
    for (size_t j = 0; j < PROBES; j++)
        x[j] = j + 1 < PROBES ? problem->from + length * (double)j / (PROBES - 1) : problem->to;
    if (problem->dg(PROBES, x, slope, problem->data) != 0)
        return false;
    for (size_t j = 0; j < PROBES; j++) {
        const size_t left = j > 0 ? j - 1 : j, right = j + 1 < PROBES ? j + 1 : j;
        const double here = fabs(slope[j]), beside = fmax(fabs(slope[left]), fabs(slope[right]));
        if (here > fmin(fabs(slope[left]), fabs(slope[right])) || !(here < 0.75 * beside))
            continue;
        double flattest = flattest_point(problem, x[left], x[right]);
        flattest = fabs(flattest - x[j]) <= near ? x[j] : flattest;
        if (is_marked_near(marks, *count, flattest, near))
            continue;
        if (*count == capacity)
            return false;
        marks[(*count)++] = (oq_factor){OQ_POWER, flattest, 0};
    }
    return true;
}
