#include "experiments/paper/machine.h"

#include <complex.h>
#include <mpc.h>
#include <oscquad/oscquad.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_version.h>
#endif

#include "io/gnuplot.h"

/* OpenBLAS declares these in a cblas.h that another BLAS's header can shadow. */
void openblas_set_num_threads(int count);
char *openblas_get_config(void);

void machine_use_one_blas_thread(void) {
    openblas_set_num_threads(1);
}

static void find_processor(char *name, size_t size) {
    FILE *info = fopen("/proc/cpuinfo", "r");
    if (!info)
        return;
    for (char line[256]; fgets(line, sizeof line, info);) {
        const char *colon = strstr(line, ": ");
        if (colon && strncmp(line, "model name", strlen("model name")) == 0) {
            snprintf(name, size, "%.*s", (int)strcspn(colon + 2, "|\n"), colon + 2);
            break;
        }
    }
    fclose(info);
}

void machine_write(FILE *file) {
    char processor[256] = "unknown", gnuplot[80] = "none";
    struct utsname system = {0};
    failure ignored;
    find_processor(processor, sizeof processor);
    uname(&system);
    gnuplot_check(gnuplot, sizeof gnuplot, &ignored);
    fprintf(file, "| part | version |\n|---|---|\n| processor | %s, %ld cores, %s %s |\n",
            processor, sysconf(_SC_NPROCESSORS_ONLN), system.sysname, system.machine);
#ifdef __clang__
    fprintf(file, "| compiler | %s |\n", __VERSION__);
#else
    fprintf(file, "| compiler | GCC %s |\n", __VERSION__);
#endif
    fprintf(file, "| oscquad | %s |\n| LAPACK | %s |\n| truths | MPFR %s, MPC %s, GMP %s |\n",
            oq_version(), openblas_get_config(), mpfr_get_version(), mpc_get_version(),
            gmp_version);
#ifdef OSCQUAD_HAVE_GSL
    fprintf(file, "| peers | GSL %s |\n", gsl_version);
#endif
    fprintf(file, "| pictures | %s |\n", gnuplot);
}
