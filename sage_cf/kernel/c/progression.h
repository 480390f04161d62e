/* The fingerprints of start, start + step, start + 2 step, ..., a block at a time.
 *
 * Each place in the block is a walk of its own, and all walks add the same stride. While their
 * forms have the usual degree, they run in step through formulas without branches (batch.h).
 * A walk for which those fail is taken on by Cantor's algorithm, until its form is usual again.
 */
#ifndef SAGE_CF_PROGRESSION_H
#define SAGE_CF_PROGRESSION_H

#include "batch.h"

typedef struct {
    const curve *c;
    int length; /* of a block */
    bool has_begun, is_batched;
    divisor stride;
    divisor stragglers[BATCH_MAX_WALKS]; /* the walks that are not in the batch */
    uint64_t prints[BATCH_MAX_WALKS];    /* of the present block */
    batch together;
} progression;

/* The number of words of memory that a progression needs. */
LINKAGE uint64_t progression_words(const curve *c, pool room);

/* Prepare for about this many terms, on vectors of at most this width. */
LINKAGE void progression_start(progression *w, const curve *c, const divisor *start,
                               const divisor *step, uint64_t terms, int width, word *memory,
                               pool room);

/* Move on to the next block, or to the first. */
LINKAGE void progression_next(progression *w, pool room);

#endif
