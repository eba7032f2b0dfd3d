/* Four doubles at a time, in GCC's and Clang's portable vector type. */
#ifndef OQ_BLOCK_H
#define OQ_BLOCK_H

#include "numerics/scalar.h"

enum { OQ_BLOCK = 4 };

/* It may lie anywhere in an array of doubles. */
typedef double oq_block
    __attribute__((vector_size(OQ_BLOCK * sizeof(double)), aligned(sizeof(double)), may_alias));

#define OQ_BLOCK_AT(address) (*(const oq_block *)(address))

/* For a function that an OQ_WIDE one must take along, or that is to be specialised. */
#define OQ_INLINE static inline __attribute__((always_inline))

#endif
