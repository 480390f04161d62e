/* One stride added to many forms of the usual degree, without branches.
 *
 * The sum is Cantor's, with every degree known in advance. All walks share each inversion, and on
 * x86 they run in the lanes of vectors. The formulas fail only where something to be inverted is 0.
 */
#ifndef SAGE_CF_BATCH_H
#define SAGE_CF_BATCH_H

#include "forms.h"

#define BATCH_MAX_WALKS 256
#define BATCH_MAX_GENUS 5
#define BATCH_MAX_DEGREE (BATCH_MAX_GENUS + 1) /* of u */

/* Below this bound the vectors, which hold doubles, have room for unreduced sums. */
#define BATCH_VECTOR_PRIMES_BELOW ((word)1 << 38)

typedef struct {
    const curve *c;
    const divisor *stride;
    int walks; /* a multiple of 8 */
    int width; /* 4 or 8 doubles in a vector, or 1 word */
    word *present, *previous, *scratch;
    unsigned char is_absent[BATCH_MAX_WALKS]; /* its form is not usual, so the caller keeps it */
} batch;

LINKAGE uint64_t batch_words(const curve *c);
LINKAGE void batch_init(batch *b, const curve *c, const divisor *stride, int walks, int width,
                        word *memory);

/* Set the reduced form of one walk. */
LINKAGE void batch_put(batch *b, int walk, const divisor *a);

/* Get the form that a walk had before the last step. For an absent one, a stays as it is. */
LINKAGE void batch_get_previous(const batch *b, int walk, divisor *a);

/* Add the stride, and write the fingerprints. List the walks that fail, and return how many. */
LINKAGE int batch_step(batch *b, uint64_t *prints, int *failures);

/* The same for each width. They mark the failures, and leave the sums in previous. */
LINKAGE void batch_step_words(batch *b, uint64_t *prints, unsigned char *has_failed);
void batch_step_avx2(batch *b, uint64_t *prints, unsigned char *has_failed);
void batch_step_avx512(batch *b, uint64_t *prints, unsigned char *has_failed);

/* The scratch of a walk: u and v of twice the degree, a quotient, and two cells to invert one. */
#define BATCH_SCRATCH(degree) (6 * (degree) + 3)

#endif
