/* sin(x) / x is 0 / 0 at 0. With -ffast-math inside the library, that gave NaN. */
#include <math.h>
#include <oscquad/oscquad.h>
#include <stdio.h>

static int sinc(size_t count, const double *x, oq_complex *out, void *data) {
    (void)data;
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_complex){sin(x[j]) / x[j], 0};
    return 0;
}

int main(void) {
    const oq_result result = oq_auto(&(const oq_problem){.f = sinc, .to = 1}, 1e-12, 0);
    printf("%.13f %s, with %s estimate\n", result.value.re, oq_status_name(result.status),
           result.estimate > 1e-16 ? "an honest" : "too small an");
}
