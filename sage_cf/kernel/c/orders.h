/* Baby steps and giant steps for an order below a small bound, one sum at a time, in the caller's
 * memory. This serves the sieve; long searches are those of multiples.h.
 *
 * With the first m multiples in a table, one giant step tests 2m + 1 candidates for the order.
 * When the base is inf+ - inf-, a baby step is one step of the continued fraction, and this is
 * Shanks's search in the infrastructure, with t as the distance.
 */
#ifndef SAGE_CF_ORDERS_H
#define SAGE_CF_ORDERS_H

#include "jacobian.h"

/* A slot holds a multiplier in this many low bits, and a fingerprint above them. */
#define MULTIPLIER_BITS 26

typedef struct {
    const curve *c;
    const divisor *base; /* reduced */
    divisor last;        /* count times the base */
    uint64_t count;
    uint64_t *slots, mask;
} baby_table;

/* The number of slots for this many baby steps: a power of 2 that leaves half of them empty. */
uint64_t baby_table_slots(uint64_t capacity);

/* Empty a table whose c, base, last and slots have their memory. */
void baby_table_clear(baby_table *table, uint64_t capacity);

/* Take baby steps until there are this many. Return the order if it comes up, and otherwise 0. */
uint64_t baby_steps(baby_table *table, uint64_t count, pool room);

/* Add the stride to the position until that is offset times the base, with |offset| <= count.
 * Return the number of strides taken, or the limit if none of that many positions was. */
uint64_t giant_steps(const baby_table *table, divisor *position, const divisor *stride,
                     uint64_t limit, int64_t *offset, pool room);

/* The number of baby steps that bounded_order takes. */
uint64_t bounded_order_capacity(uint64_t bound);

/* Return the order of a reduced class if it is at most the bound, and otherwise 0. */
uint64_t bounded_order(const curve *c, const divisor *base, uint64_t bound, uint64_t *slots,
                       pool room);

#endif
