/* GSL's QUADPACK routines behind the library's method interface. */
#ifndef EXPERIMENTS_PEERS_H
#define EXPERIMENTS_PEERS_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

/* Call once, before any peer runs: GSL's own error handler aborts. */
void peers_init(void);

/* The library's methods, then the peers if GSL was built in. NULL past the end, or if unknown. */
const oq_method *contender_at(size_t index);
const oq_method *contender_find(const char *name);

/* True of the peers' names, whether or not this build has them. */
bool is_peer_name(const char *name);

#endif
