/* Making reduced forms of divisor classes, and telling the classes apart. */
#ifndef SAGE_CF_FORMS_H
#define SAGE_CF_FORMS_H

#include "jacobian.h"

/* Tell whether the monic u is irreducible and f is a square modulo u. Then v is that root of f
 * whose lowest nonzero coordinate is below p/2. */
LINKAGE bool place_above(const curve *c, poly *v, const poly *u, pool room);

/* Where a reduced form is not unique, replace it by the one that stands for its class. */
LINKAGE void divisor_normalize(const curve *c, divisor *a, pool room);

/* The degree of u in almost all reduced forms. */
static inline int usual_degree(const curve *c)
{
    return c->genus + !curve_has_unique_forms(c);
}

#define FINGERPRINT_FACTOR UINT64_C(0x9E3779B97F4A7C15)
#define FINGERPRINT_SHIFT 29

ALWAYS_INLINE uint64_t fingerprint_mix(uint64_t state, uint64_t value)
{
    state = (state + value) * FINGERPRINT_FACTOR;
    return state ^ state >> FINGERPRINT_SHIFT;
}

/* Return a hash of the class of a reduced form, which its negative shares.
 *
 * In the usual degree it mixes, from 0, the g lowest coefficients of a polynomial, as integers:
 * - u, on a model of odd degree or even genus;
 * - (sqrt_f + v) mod u, on a split model of odd genus;
 * - (f - v^2)/u + lead(f) u, on an inert model of odd genus.
 */
LINKAGE uint64_t divisor_fingerprint(const curve *c, const divisor *a, pool room);

#endif
