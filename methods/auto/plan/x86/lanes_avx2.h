/* lanes_scalar.h for four frequencies at a time. */
#ifndef OQ_AUTO_LANES_AVX2_H
#define OQ_AUTO_LANES_AVX2_H

#include <immintrin.h>
#include <sleef.h>

#include "numerics/scalar.h"

typedef __m256d lanes;
enum { LANE_COUNT = 4 };

#define INTRINSIC(name) _mm256_##name##_pd
#define SLEEF(name, ulps) Sleef_##name##d4_##ulps##avx2
typedef Sleef___m256d_2 lanes_twice;
#include "auto/plan/x86/lanes_shared.h"

static inline double lanes_least(lanes x) {
    return oq_min(oq_min(x[0], x[1]), oq_min(x[2], x[3]));
}
static inline double lanes_most(lanes x) {
    return oq_max(oq_max(x[0], x[1]), oq_max(x[2], x[3]));
}

static inline lanes lanes_choose(lanes x, lanes y, lanes a, lanes b) {
    return _mm256_blendv_pd(b, a, _mm256_cmp_pd(x, y, _CMP_LT_OQ));
}

#endif
