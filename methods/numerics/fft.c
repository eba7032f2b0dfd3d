#include "numerics/fft.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/block.h"

/* Each angle is one of the first `fine` plus a multiple of their span. So only 2 sqrt(n) sines are
 * taken, and no rounding adds up. */
static void fill_twiddles(const oq_fft *self) {
    const size_t half = self->count / 2;
    double *cosine = self->cosine + half, *sine = self->sine + half;
    size_t fine = 1;
    while (fine * fine < half)
        fine *= 2;
    for (size_t start = 0; start < half; start += start < fine ? 1 : fine) {
        const double complex turn = oq_cis(OQ_PI * (double)start / (double)half);
        cosine[start] = creal(turn);
        sine[start] = cimag(turn);
        for (size_t j = 1; start >= fine && j < fine; j++) {
            cosine[start + j] = creal(turn) * cosine[j] - cimag(turn) * sine[j];
            sine[start + j] = cimag(turn) * cosine[j] + creal(turn) * sine[j];
        }
    }
    for (size_t j = half - 1; j > 0; j--) {
        self->cosine[j] = self->cosine[2 * j];
        self->sine[j] = self->sine[2 * j];
    }
}

bool oq_fft_resize(oq_fft *self, size_t count) {
    oq_fft_clear(self);
    const size_t length = count + 40; /* or all four would meet in the same lines of the cache */
    double *arrays = malloc(4 * length * sizeof *arrays);
    if (!arrays)
        return false;
    *self = (oq_fft){count, arrays, arrays + length, arrays + 2 * length, arrays + 3 * length};
    fill_twiddles(self);
    return true;
}

void oq_fft_clear(oq_fft *self) {
    free(self->re);
    *self = (oq_fft){0};
}

void oq_fft_set_to_zero(const oq_fft *self) {
    memset(self->re, 0, self->count * sizeof *self->re);
    memset(self->im, 0, self->count * sizeof *self->im);
}

static void swap(double *values, size_t j, size_t k) {
    const double first = values[j];
    values[j] = values[k];
    values[k] = first;
}

static void reverse_bits(const oq_fft *self) {
    for (size_t j = 1, reversed = 0; j < self->count; j++) {
        reversed ^= self->count - (self->count >> (1U + (unsigned)__builtin_ctzl(j)));
        if (j < reversed) {
            swap(self->re, j, reversed);
            swap(self->im, j, reversed);
        }
    }
}

/* The first two stages, whose twiddles are 1 and -i. */
OQ_INLINE void transform_four(double *re, double *im) {
    const double sum_re = re[0] + re[1], sum_im = im[0] + im[1];
    const double gap_re = re[0] - re[1], gap_im = im[0] - im[1];
    const double odd_re = re[2] + re[3], odd_im = im[2] + im[3];
    const double turned_re = im[2] - im[3], turned_im = re[3] - re[2];
    *(oq_block *)re =
        (oq_block){sum_re + odd_re, gap_re + turned_re, sum_re - odd_re, gap_re - turned_re};
    *(oq_block *)im =
        (oq_block){sum_im + odd_im, gap_im + turned_im, sum_im - odd_im, gap_im - turned_im};
}

/* Joins the transforms of the even entries and of the odd ones, each `half` long. */
OQ_INLINE void join(const oq_fft *self, size_t half, double *re, double *im) {
    const double *cosines = self->cosine + half, *sines = self->sine + half;
    for (size_t j = 0; j < half; j += OQ_BLOCK) {
        const oq_block cosine = OQ_BLOCK_AT(cosines + j), sine = OQ_BLOCK_AT(sines + j);
        const oq_block even_re = OQ_BLOCK_AT(re + j), odd_re = OQ_BLOCK_AT(re + half + j);
        const oq_block even_im = OQ_BLOCK_AT(im + j), odd_im = OQ_BLOCK_AT(im + half + j);
        const oq_block turned_re = odd_re * cosine + odd_im * sine;
        const oq_block turned_im = odd_im * cosine - odd_re * sine;
        *(oq_block *)(re + j) = even_re + turned_re;
        *(oq_block *)(im + j) = even_im + turned_im;
        *(oq_block *)(re + half + j) = even_re - turned_re;
        *(oq_block *)(im + half + j) = even_im - turned_im;
    }
}

/* Two stretches are joined as soon as both are done, while they are still in the cache. */
OQ_WIDE static void join_all(const oq_fft *self) {
    for (size_t done = OQ_BLOCK; done <= self->count; done += OQ_BLOCK) {
        transform_four(self->re + done - OQ_BLOCK, self->im + done - OQ_BLOCK);
        for (size_t half = OQ_BLOCK; (done & half) == 0; half *= 2)
            join(self, half, self->re + done - 2 * half, self->im + done - 2 * half);
    }
}

void oq_fft_run(const oq_fft *self) {
    reverse_bits(self);
    join_all(self);
}
