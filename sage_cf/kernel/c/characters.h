/* Sums of the quadratic character (f/u) over the monic polynomials u of one degree.
 *
 * They are the coefficients of the L-function of y^2 = f, and so count its points. The symbol (f/u)
 * is the character of the resultant, which is a polynomial in the coefficients of u. So a few
 * resultants and a table of their differences give all the others by additions.
 */
#ifndef SAGE_CF_CHARACTERS_H
#define SAGE_CF_CHARACTERS_H

#include "jacobian.h"

/* The table of characters takes a byte for each residue. */
#define CHARACTER_PRIMES_BELOW (1 << 27)

/* Set table[a] to the Legendre symbol of a, for 0 <= a < p. */
void characters_fill(int8_t *table, word p);

/* The number of cells of memory that character_sum needs. */
uint64_t character_sum_cells(const curve *c, int degree);

/* Return the sum of (f/u) over the monic u of this degree with start <= u(0) < stop. */
int64_t character_sum(const curve *c, int degree, word start, word stop, const int8_t *table,
                      int32_t *memory, pool room);

#endif
