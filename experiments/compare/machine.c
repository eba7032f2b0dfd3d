#include "experiments/compare/machine.h"

#include <complex.h>
#include <mpc.h>
#include <oscquad/oscquad.h>
#include <string.h>
#include <sys/utsname.h>

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_version.h>
#endif
#ifdef OSCQUAD_HAVE_BOOST
#include <boost/version.hpp>
#endif

#include "io/embedded.h"
#include "io/gnuplot.h"
#include "io/markup.h"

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

#ifdef __clang__
static const char compiler[] = __VERSION__;
#else
static const char compiler[] = "GCC " __VERSION__;
#endif

const char *machine_sentence(void) {
    static char sentence[600];
    char processor[128] = "an unknown processor";
    struct utsname system = {0};
    find_processor(processor, sizeof processor);
    uname(&system);
    snprintf(sentence, sizeof sentence,
             "Run by oscquad %s%s%s%s, compiled by %.80s with %.250s, on %s (%.20s %.20s).",
             oq_version(), *build_commit ? " (commit " : "", build_commit, *build_commit ? ")" : "",
             compiler, build_flags, processor, system.sysname, system.machine);
    return sentence;
}

void machine_write(FILE *file, const void *content) {
    (void)content;
    char gnuplot[80] = "none";
    failure ignored;
    gnuplot_check(gnuplot, sizeof gnuplot, &ignored);
    markdown_put_text(file, machine_sentence(), 0);
    fprintf(file,
            "\n\n| part | version |\n|---|---|\n| LAPACK | %s |\n| truths | MPFR %s, MPC %s, GMP "
            "%s |\n",
            openblas_get_config(), mpfr_get_version(), mpc_get_version(), gmp_version);
#ifdef OSCQUAD_HAVE_GSL
    fprintf(file, "| peers | GSL %s", gsl_version);
#ifdef OSCQUAD_HAVE_BOOST
    fprintf(file, ", Boost %d.%d", BOOST_VERSION / 100000, BOOST_VERSION / 100 % 1000);
#endif
    fputs(" |\n", file);
#endif
    fprintf(file, "| pictures | %s |\n", gnuplot);
}
