/* Tables of the order modulo small primes, and a sieve of rows of bits made from them.
 *
 * The order modulo p depends only on the residues of the parameters; for a rational parameter, only
 * on its point of the projective line, since the formulas are homogeneous. A torsion class has its
 * own order at every odd prime of good reduction. So a candidate is dropped if one good prime gives
 * an order out of the bounds, or two give different orders. Bad reduction lets it pass.
 *
 * A row is a run of candidates that agree before the row's parameter, and have at most width values
 * of that. The residues before it choose one mask for each prime, with a bit for each candidate. A
 * mask has period p in the row's parameter, so a row further on reads the same mask from a later
 * byte. Only the candidates that pass every mask are looked at one by one.
 */
#ifndef SAGE_CF_TABLES_H
#define SAGE_CF_TABLES_H

#include "candidate.h"

#define MAX_TABLES 16
#define TABLE_PRIMES_BELOW 256
#define MASK_PADDING 64 /* bytes that may be read past the last mask */

typedef struct {
    uint32_t p;
    uint64_t reciprocal;                 /* 2^64/p, rounded up */
    uint8_t inverses[TABLE_PRIMES_BELOW];
    uint32_t classes[MAX_PARAMETERS];    /* the residues of each parameter; 1 for a denominator */
    uint64_t entries, masks, mask_bytes;
    uint32_t *orders;                    /* what candidate_order says of each entry */
    uint8_t *bits;
} table;

typedef struct {
    int count, row_parameter;
    uint64_t width; /* a multiple of 8, unless it is the whole range */
    table tables[MAX_TABLES];
} table_set;

/* Find the sizes of a table. The caller then gives it memory, which is zero. */
void table_init(table *t, const table_set *set, const box *b, uint32_t p);

/* Fill the entries from start to before stop. The prime is the model's of this number. */
void table_fill(table *t, const class_model *model, int prime, const box *b, uint64_t start,
                uint64_t stop, word *memory);

/* Make masks from a full table, at most this many, from start on. Return where to go on, or 0 if
 * there is no memory. */
uint64_t table_mask(table *t, const table_set *set, const box *b, uint64_t start, uint64_t count);

/* Fill the list with the candidates from start to before stop that pass every table, for a
 * bounded time. Return where to go on. */
uint64_t tables_list(const table_set *set, const box *b, uint64_t start, uint64_t stop,
                     shortlist *found);

#endif
