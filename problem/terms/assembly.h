/* An integrand is expanded into waves. Its stretch is cut into windows, where it stays whole, and
 * the parts between. On each, every amplitude is cut between its singular points and rewritten
 * beside each of them. */
#ifndef TERMS_ASSEMBLY_H
#define TERMS_ASSEMBLY_H

#include "problem/terms/term_builder.h"

void append_waves_of(const term_builder *builder, node integrand, const arf_t low,
                     const arf_t high);

/* The last step alone. */
void append_one_wave(const term_builder *builder, const wave *carrier, const arf_t low,
                     const arf_t high);

#endif
