#include "auto/transform/spectrum.h"

void oq_spectrum_clear(oq_spectrum *self) {
    oq_fft_clear(&self->fft);
    free(self->c);
    self->c = NULL;
}

bool oq_spectrum_resize(oq_spectrum *self, size_t count, size_t per_octave) {
    oq_spectrum_clear(self);
    self->per_octave = per_octave;
    return oq_fft_resize(&self->fft, count);
}

bool oq_spectrum_read(oq_spectrum *self, size_t band) {
    self->band = band;
    self->c = malloc((2 * band + 1) * sizeof *self->c);
    const double scale = 1 / (double)self->fft.count;
    for (size_t k = 0; self->c && k <= 2 * band; k++) {
        const size_t slot = oq_spectrum_slot(self, (ptrdiff_t)k - (ptrdiff_t)band);
        self->c[k] = scale * CMPLX(self->fft.re[slot], self->fft.im[slot]);
    }
    return self->c != NULL;
}
