/* Dense polynomials over a prime field, in memory that the caller provides. */
#ifndef SAGE_CF_POLY_H
#define SAGE_CF_POLY_H

#include <stdbool.h>

#include "field.h"

typedef struct {
    int degree; /* -1 for zero */
    word *c;    /* c[i] belongs to x^i */
} poly;

/* Room for temporary polynomials. It is passed by value, so a return frees what was taken. */
typedef struct {
    word *next;
    int capacity; /* coefficients in each polynomial */
} pool;

/* No chain of calls takes more polynomials than this from its pool. */
#define POOL_POLYS 40

static inline poly pool_take(pool *room)
{
    poly zero = {-1, room->next};
    room->next += room->capacity;
    return zero;
}

/* Set the degree of a, whose coefficients above the bound count as zero. */
static inline void poly_trim(poly *a, int bound)
{
    while (bound >= 0 && a->c[bound] == 0)
        bound--;
    a->degree = bound < 0 ? -1 : bound;
}

static inline word poly_coefficient(const poly *a, int i)
{
    return i <= a->degree ? a->c[i] : 0;
}

static inline void poly_set_constant(poly *a, word constant)
{
    a->c[0] = constant;
    poly_trim(a, 0);
}

static inline void poly_swap(poly *a, poly *b)
{
    poly first = *a;
    *a = *b, *b = first;
}

LINKAGE bool poly_equal(const poly *a, const poly *b);

/* In these, the result r may be one of the operands. */
LINKAGE void poly_copy(poly *r, const poly *a);
LINKAGE void poly_add(const field *k, poly *r, const poly *a, const poly *b);
LINKAGE void poly_sub(const field *k, poly *r, const poly *a, const poly *b);
LINKAGE void poly_negate(const field *k, poly *r, const poly *a);
LINKAGE void poly_scale(const field *k, poly *r, const poly *a, word factor);
LINKAGE void poly_make_monic(const field *k, poly *a);

/* In these it may not. */
LINKAGE void poly_mul(const field *k, poly *r, const poly *a, const poly *b);

/* Replace a by its remainder modulo the nonzero b. The quotient may be NULL. */
LINKAGE void poly_divide(const field *k, poly *quotient, poly *a, const poly *b);

/* Find the monic gcd of a and the nonzero b, and a cofactor with cofactor * a = gcd modulo b. */
LINKAGE void poly_gcd(const field *k, poly *gcd, poly *cofactor, const poly *a, const poly *b,
                      pool room);

LINKAGE bool poly_is_squarefree(const field *k, const poly *a, pool room);

#endif
