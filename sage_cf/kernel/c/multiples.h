/* Baby steps and giant steps on the multiples of one divisor class, the base.
 *
 * A class and its negative share a fingerprint. So with the first m multiples in a table, one giant
 * step tests 2m + 1 candidates. Fingerprints only filter: each match is checked in the group.
 */
#ifndef SAGE_CF_MULTIPLES_H
#define SAGE_CF_MULTIPLES_H

#include "progression.h"

/* The table has at least two slots for a multiple, and at most 256 MiB. */
#define MULTIPLES_MAX_COUNT (1 << 24)

typedef struct {
    const divisor *base;
    uint64_t *slots; /* 0, or a fingerprint above a multiplier */
    uint64_t slot_count;
} multiples;

/* Give the table empty slots for this many multiples, and tell whether there was memory. */
LINKAGE bool multiples_reserve(multiples *table, uint64_t count);
LINKAGE void multiples_release(multiples *table);

/* Store the multiples from first to last, which the progression yields next. Unless it ends there,
 * that must be whole blocks. Return the order of the base if it comes up, and otherwise 0. */
LINKAGE uint64_t multiples_store(multiples *table, progression *w, uint64_t first, uint64_t last,
                                 pool room);

/* Look for start + k step = offset base, among the terms first <= k < stop that come next in their
 * progression. Return k, or stop if there is none. */
LINKAGE uint64_t multiples_find(const multiples *table, progression *w, const divisor *start,
                                const divisor *step, uint64_t first, uint64_t stop, int64_t *offset,
                                pool room);

#endif
