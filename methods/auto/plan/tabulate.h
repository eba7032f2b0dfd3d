/* Hands a surrogate to auto/transform/, in two steps. The mesh can be freed between them, so that
 * the grid reuses its memory. `original` has the caller's problem. */
#ifndef OQ_AUTO_TABULATE_H
#define OQ_AUTO_TABULATE_H

#include "auto/mesh.h"
#include "auto/plan/surrogate.h"

/* One for each leaf, from left to right. Free them after use. */
oq_status oq_list_panels(oq_fitted_panel **out, const oq_mesh *mesh, const oq_integrand *original);

/* `lost` is a mass that the panels lack. */
oq_status oq_tabulate(oq_surrogate *self, const oq_fitted_panel *panels, double lost,
                      const oq_integrand *original);

#endif
