/* Composition and reduction of divisor classes on y^2 = f, for squarefree f of any degree.
 *
 * A class (u, v, t) is D(u, v) - (deg u/2)(inf+ + inf-) + (t/2)(inf+ - inf-). Unless infinity
 * splits, t = 0. A class is reduced when deg u + |t + (g mod 2)| <= g on a split model, and when
 * 2 deg u <= deg f on the others. The reduced form is unique, except for the nonzero classes of an
 * inert model of odd genus.
 */
#ifndef SAGE_CF_JACOBIAN_H
#define SAGE_CF_JACOBIAN_H

#include "poly.h"

typedef struct {
    field k;
    poly f;
    int genus;
    poly sqrt_f; /* the polynomial part of y at inf+, or zero unless infinity splits */
} curve;

typedef struct {
    poly u, v; /* u is monic */
    int t;
} divisor;

/* The number of words that curve_init needs, when no given f, u or v exceeds this degree. */
static inline uint64_t curve_words(int degree)
{
    return (uint64_t)POOL_POLYS * (2 * degree + 8);
}

/* Lay out the memory, and return what is left of it. The caller then sets f and prepares. */
LINKAGE pool curve_init(curve *c, const field *k, int degree, word *memory);

/* The branch is y/x^(g+1) at inf+, or 0 for the preferred one if infinity splits. */
LINKAGE void curve_prepare(curve *c, word branch);

static inline bool curve_has_unique_forms(const curve *c)
{
    return c->f.degree % 2 || c->genus % 2 == 0 || c->sqrt_f.degree >= 0;
}

/* Return the sum of the Legendre symbols of f(x), for the integers x with start <= x < stop. */
LINKAGE int64_t curve_character_sum(const curve *c, word start, word stop);

/* Return the zero class, in memory from the pool. */
LINKAGE divisor divisor_take(const curve *c, pool *room);

static inline bool divisor_is_zero(const divisor *a)
{
    return a->u.degree == 0 && a->t == 0;
}

/* Tell whether u divides f - v^2, and t makes the divisor integral at infinity. */
LINKAGE bool divisor_is_on_curve(const curve *c, const divisor *a, pool room);

LINKAGE bool divisor_has_same_form(const divisor *a, const divisor *b);

/* Results are reduced, and may be operands. */
LINKAGE void divisor_copy(divisor *r, const divisor *a);
LINKAGE void divisor_reduce(const curve *c, divisor *a, pool room);
LINKAGE void divisor_add(const curve *c, divisor *r, const divisor *a, const divisor *b, pool room);
LINKAGE void divisor_negate(const curve *c, divisor *r, const divisor *a, pool room);
LINKAGE void divisor_multiply(const curve *c, divisor *r, const divisor *a, uint64_t n, pool room);

#endif
