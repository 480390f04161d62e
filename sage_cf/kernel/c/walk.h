/* The continued fraction of (V + sqrt f)/U, at infinity or by Fedorov's rule at a place h.
 *
 * A reduced complete quotient is a form (A, V, B) with V^2 + h A B = z^2 f, where h = 1 at
 * infinity, B is a multiple of U, and A of the U before it. There V/z agrees with sqrt f so well
 * that the partial quotient is the integer part of 2V/B, and the step is
 *
 *     V' = a B - V,    A' = B,    B' = A + a (V - V')/h.
 *
 * Almost always a is linear, with one denominator N. Scaling z by N then avoids the inversion.
 */
#ifndef SAGE_CF_WALK_H
#define SAGE_CF_WALK_H

#include "poly.h"

typedef enum {
    WALK_GOES_ON,
    WALK_EVEN_MIRROR, /* The last step left V as it was. */
    WALK_ODD_MIRROR,  /* U is a multiple of the U before it. */
    WALK_RETURNED,    /* V is the first V, and U a multiple of the first U. */
} walk_event;

typedef struct {
    field k;
    int genus;                /* deg A, deg B <= genus, and deg V <= genus + 1 */
    poly h;                   /* monic, of degree 0 or 2 */
    word *A, *V, *B;          /* padded with zeros to those degrees */
    word z, A_scale, B_scale; /* V/z and B/B_scale are the true V and U. */
    word *first_V, *first_U;
    uint64_t steps;
    uint64_t depth;          /* the sum of the pole orders of the partial quotients */
    uint64_t previous_depth; /* the same without the last one */
    pool room;
} walk;

/* The number of words that walk_init needs, which must be zero. */
static inline uint64_t walk_words(int genus)
{
    return (uint64_t)(POOL_POLYS + 6) * (2 * genus + 8);
}

/* Lay out the memory. The caller then sets h, A, V and B, and calls walk_start. */
void walk_init(walk *w, word p, int genus, word *memory);
void walk_start(walk *w);

/* Take at most this many steps, and stop at the first event. */
walk_event walk_run(walk *w, uint64_t steps);

#endif
