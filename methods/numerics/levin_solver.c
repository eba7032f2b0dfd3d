#include "numerics/levin_solver.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

/* Singular values below this share of the largest are dropped. */
static const double truncation = 1e-15;

/* The TSVD drops a part of f of size sigma_min |p|. While |p| is within this factor of its natural
 * size, |f| / (1 + |frequency|), that part is rounding, and LU gives the same integral. */
static const double growth_limit = 16;

enum { WORK_PER_ROW = 66 }; /* LAPACK's blocked bidiagonalisation wants 2 + 2 * 32 */

struct oq_solver {
    size_t n;
    oq_solver_kind kind;
    double least_frequency;
    double complex *matrix, *u, *vt, *work;
    double *sigma, *real_work;
    lapack_int *pivots;
    double complex storage[];
};

oq_solver *oq_solver_create(size_t n) {
    /* One block: three matrices, then the vectors. Some OpenBLAS kernels read a column past a
     * matrix's end, which this order makes harmless. */
    const size_t entries = 3 * n * n + (WORK_PER_ROW + 4) * n;
    oq_solver *solver = malloc(sizeof *solver + entries * sizeof(double complex));
    if (!solver)
        return NULL;
    solver->n = n;
    solver->matrix = solver->storage;
    solver->u = solver->matrix + n * n;
    solver->vt = solver->u + n * n;
    solver->work = solver->vt + n * n;
    solver->sigma = (double *)(solver->work + WORK_PER_ROW * n);
    solver->real_work = solver->sigma + n;
    solver->pivots = (lapack_int *)(solver->real_work + 5 * n);
    return solver;
}

void oq_solver_destroy(oq_solver *solver) {
    free(solver);
}

static void factor_lu(oq_solver *solver) {
    const size_t n = solver->n;
    const lapack_int size = (lapack_int)n;
    /* A pivot that is zero by luck would add a huge multiple of the null vector. */
    const double least = DBL_EPSILON * oq_norm1(solver->matrix[0]);
    LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, size, size, solver->matrix, size, solver->pivots);
    if (oq_norm1(solver->matrix[n * n - 1]) < least)
        solver->matrix[n * n - 1] = least;
}

oq_status oq_solver_factor(oq_solver *solver, oq_solver_kind kind, const double *d,
                           const double *frequency, oq_result *result) {
    const size_t n = solver->n;
    for (size_t k = 0; k < n * n; k++)
        solver->matrix[k] = d[k];
    solver->least_frequency = INFINITY;
    for (size_t j = 0; j < n; j++) {
        if (!isfinite(frequency[j]))
            return oq_fail(result, OQ_NOT_FINITE, "w g' overflows a double");
        solver->matrix[j * n + j] = CMPLX(d[j * n + j], frequency[j]);
        solver->least_frequency = oq_min(solver->least_frequency, fabs(frequency[j]));
    }
    solver->kind = kind;
    if (kind == OQ_BY_LU) {
        factor_lu(solver);
        return OQ_OK;
    }
    const lapack_int size = (lapack_int)n;
    if (LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'A', 'A', size, size, solver->matrix, size,
                            solver->sigma, solver->u, size, solver->vt, size, solver->work,
                            WORK_PER_ROW * size, solver->real_work) != 0)
        return oq_fail(result, OQ_UNSUPPORTED, "the SVD did not converge");
    return OQ_OK;
}

/* p = V diag(1 / sigma) U* f, over the singular values that are kept. */
static void solve_by_tsvd(const oq_solver *solver, const double complex *f, double complex *p) {
    const size_t n = solver->n;
    memset(p, 0, n * sizeof *p);
    for (size_t k = 0; k < n && solver->sigma[k] > truncation * solver->sigma[0]; k++) {
        double complex weight = 0;
        for (size_t j = 0; j < n; j++)
            weight += conj(solver->u[k * n + j]) * f[j];
        weight /= solver->sigma[k];
        for (size_t j = 0; j < n; j++)
            p[j] += conj(solver->vt[j * n + k]) * weight;
    }
}

bool oq_solver_solve(const oq_solver *solver, const double complex *f, double complex *p) {
    if (solver->kind == OQ_BY_TSVD) {
        solve_by_tsvd(solver, f, p);
        return true;
    }
    const lapack_int size = (lapack_int)solver->n;
    memcpy(p, f, solver->n * sizeof *p);
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', size, 1, solver->matrix, size, solver->pivots, p,
                        size);
    double f_size = 0, p_size = 0;
    for (size_t j = 0; j < solver->n; j++) {
        f_size += oq_norm1(f[j]);
        p_size += oq_norm1(p[j]);
    }
    return p_size * (1 + solver->least_frequency) <= growth_limit * f_size;
}
