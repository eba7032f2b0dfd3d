/* An engineer's own quadrature, for rebuilds.sh. With an argument it prints its problems, and
 * without one its results. -DBUG=1 to 4 plants a bug. */
#include <complex.h>
#include <math.h>
#include <stdio.h>

#ifndef BUG
#define BUG 0
#endif

enum { NODES = 16, PROBLEMS = 4 };

static const char *const integrands[PROBLEMS] = {"cos(w*x)/(1+x^2)", "exp(x)*exp(i*w*x)",
                                                 "exp(i*w*x^2)", "exp(i*w*(x+10))/(x+10)"};

static double complex integrand(int problem, double w, double x) {
    x = BUG == 1 ? (double)(float)x : x;
    switch (problem) {
    case 0:
        return cos(w * x) / (1 + x * x);
    case 1:
        return exp(x) * cexp(I * w * x);
    case 2:
        return cexp(I * w * x * x);
    default:
        return cexp(I * w * (x + 10)) / (x + 10);
    }
}

/* Newton's method on the Legendre polynomial. */
static void gauss_node(int k, double *node, double *weight) {
    double z = cos(acos(-1) * (k + 0.75) / (NODES + 0.5)), slope = 1;
    for (int step = 0; step < (BUG == 2 ? 2 : 8); step++) {
        double now = 1, before = 0;
        for (int j = 0; j < NODES; j++) {
            const double next = ((2 * j + 1) * z * now - j * before) / (j + 1);
            before = now;
            now = next;
        }
        slope = NODES * (z * now - before) / (z * z - 1);
        z -= now / slope;
    }
    *node = z;
    *weight = 2 / ((1 - z * z) * slope * slope) * (BUG == 3 && k == 0 ? 1 + 1e-9 : 1);
}

static double complex gauss(int problem, double w) {
    const int panels = 4 + (int)(w / 2);
    double complex sum = 0;
    for (int k = 0; k < NODES; k++) {
        double node, weight;
        gauss_node(k, &node, &weight);
        for (int j = 0; j < panels; j++)
            sum += weight * integrand(problem, w, (j + 0.5 + node / 2) / panels);
    }
    return sum / (2 * panels);
}

static double complex simpson(int problem, double w) {
    const int n = BUG == 4 ? 14000 : 20000;
    double complex sum = integrand(problem, w, 0) + integrand(problem, w, 1);
    for (int j = 1; j < n; j++)
        sum += (j % 2 ? 4 : 2) * integrand(problem, w, j * (1.0 / n));
    return sum / (3 * n);
}

int main(int argc, char **argv) {
    (void)argv;
    puts(argc > 1 ? "name,integrand,w,from,to" : "name,w,method,re,im");
    for (int problem = 0; problem < PROBLEMS; problem++) {
        for (int w = 7; w < 6000; w *= 3) {
            const double complex a = gauss(problem, w), b = simpson(problem, w);
            if (argc > 1)
                printf("p%d,%s,%d,0,1\n", problem, integrands[problem], w);
            else
                printf("p%d,%d,gauss,%.17g,%.17g\np%d,%d,simpson,%.17g,%.17g\n", problem, w,
                       creal(a), cimag(a), problem, w, creal(b), cimag(b));
        }
    }
    return 0;
}
