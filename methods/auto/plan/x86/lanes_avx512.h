/* lanes_scalar.h for eight frequencies at a time. */
#ifndef OQ_AUTO_LANES_AVX512_H
#define OQ_AUTO_LANES_AVX512_H

#include <immintrin.h>
#include <sleef.h>

typedef __m512d lanes;
enum { LANE_COUNT = 8 };

#define INTRINSIC(name) _mm512_##name##_pd
#define SLEEF(name, ulps) Sleef_##name##d8_##ulps##avx512f
typedef Sleef___m512d_2 lanes_twice;
#include "auto/plan/x86/lanes_shared.h"

static inline double lanes_least(lanes x) {
    return _mm512_reduce_min_pd(x);
}
static inline double lanes_most(lanes x) {
    return _mm512_reduce_max_pd(x);
}

static inline lanes lanes_choose(lanes x, lanes y, lanes a, lanes b) {
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(x, y, _CMP_LT_OQ), b, a);
}

#endif
