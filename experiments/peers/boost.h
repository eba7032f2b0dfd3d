/* Boost.Math's routines as methods, used as an expert would. */
#ifndef EXPERIMENTS_BOOST_H
#define EXPERIMENTS_BOOST_H

#include <oscquad/oscquad.h>

/* NULL past the end, and from the start in a build without Boost. */
const oq_method *boost_peer_at(size_t index);

#endif
