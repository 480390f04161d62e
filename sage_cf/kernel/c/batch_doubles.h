/* Residues in vectors of doubles, for batch_body.h. The includer gives WIDTH, TARGET and fused.
 *
 * A cell holds integers that are small multiples of p in size. A product is reduced to about p/2,
 * exactly, since a fused multiply-add recovers what rounding took from it. Sums are not reduced.
 */
#include "batch.h"

typedef double cell __attribute__((vector_size(8 * WIDTH), may_alias));
typedef int64_t mask __attribute__((vector_size(8 * WIDTH)));
typedef uint64_t integers __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));

typedef struct {
    cell p, reciprocal;
    word prime;
} modulus;

#define INLINE TARGET ALWAYS_INLINE
#define ROUNDER 0x1.8p52 /* Adding it leaves no bits after the point. */

INLINE cell spread(double a) { return (cell){0} + a; }

INLINE modulus modulus_new(const field *k)
{
    return (modulus){spread((double)k->p), spread(1 / (double)k->p), k->p};
}

INLINE cell constant(const field *k, word a)
{
    return spread((double)(int64_t)field_to_integer(k, a));
}

INLINE cell plus(const modulus *m, cell a, cell b) { return (void)m, a + b; }
INLINE cell minus(const modulus *m, cell a, cell b) { return (void)m, a - b; }

INLINE cell shrunk(const modulus *m, cell a)
{
    return fused(ROUNDER - fused(a, m->reciprocal, spread(ROUNDER)), m->p, a);
}

INLINE cell times(const modulus *m, cell a, cell b)
{
    cell high = fused(a, b, spread(0)); /* The compiler may not merge this with a later sum. */
    return shrunk(m, high) + fused(a, b, -high);
}

INLINE cell inverse_of(const modulus *m, cell a)
{
    cell result = a; /* Fermat's exponent p - 2 is odd. */
    for (word exponent = (m->prime - 2) >> 1; exponent; exponent >>= 1) {
        a = times(m, a, a);
        if (exponent & 1)
            result = times(m, result, a);
    }
    return result;
}

INLINE cell nonzero(const modulus *m, cell a, unsigned char *has_failed)
{
    a = shrunk(m, a);
    if (__builtin_expect(has_zero(a), 0))
        for (int lane = 0; lane < WIDTH; lane++)
            if (a[lane] == 0)
                a[lane] = 1, has_failed[lane] = 1;
    return a;
}

INLINE void mix_into(const modulus *m, uint64_t *prints, const cell *values, int count)
{
    integers state = {0};
    for (int i = 0; i < count; i++) {
        cell value = shrunk(m, values[i]);
        value += (cell)((mask)m->p & (value < 0));
        state += (integers)(value + ROUNDER) - (integers)spread(ROUNDER);
        state *= FINGERPRINT_FACTOR;
        state ^= state >> FINGERPRINT_SHIFT;
    }
    *(integers *)prints = state;
}
