/* A family of curves: polynomials in integer parameters that run over a box.
 *
 * A rational parameter of height n is two of these: its denominator, from 1 to n, and then its
 * numerator, from -n to n. Where they have a common factor, the box has a gap.
 */
#ifndef SAGE_CF_FAMILY_H
#define SAGE_CF_FAMILY_H

#include <stdbool.h>

#include "field.h"

#define MAX_PARAMETERS 64

/* A list of sparse polynomials in the parameters, without their coefficients. Output i is the sum
 * of the terms up to term_ends[i], and term j has the parameters in factors up to factor_ends[j].
 */
typedef struct {
    int outputs, terms;
    const int *term_ends, *factor_ends, *factors;
} formulas;

/* Candidates are numbered in lexicographic order: the last parameter runs fastest. */
typedef struct {
    int parameters;
    uint64_t sizes[MAX_PARAMETERS];
    uint64_t strides[MAX_PARAMETERS]; /* the product of the later sizes */
    bool is_numerator[MAX_PARAMETERS];
    /* Polynomials whose zeros are left out. Their values are below 2^128, so their residues modulo
     * 2^128 decide. A residue is two words, the low one first. */
    formulas vanishing;
    const uint64_t *coefficients, *lows;
} box;

/* Candidates on their way through the sieve. */
typedef struct {
    int count, capacity;
    uint64_t *numbers;
    uint64_t *offsets; /* for each candidate, of each parameter from its lower end */
} shortlist;

/* Find how far each parameter of a candidate is from its lower end. */
static inline void box_offsets(const box *b, uint64_t number, uint64_t *offsets)
{
    for (int i = b->parameters - 1; i >= 0; i--) {
        offsets[i] = number % b->sizes[i];
        number /= b->sizes[i];
    }
}

/* Raise a parameter by one, and carry. Return the first that changed; the later ones stay. */
static inline int box_advance(const box *b, uint64_t *offsets, int i)
{
    for (; ++offsets[i] >= b->sizes[i] && i > 0; i--)
        offsets[i] = 0;
    return i;
}

static inline void shortlist_add(shortlist *found, const box *b, uint64_t number, const uint64_t *offsets)
{
    uint64_t *target = found->offsets + (uint64_t)found->count * b->parameters;
    for (int i = 0; i < b->parameters; i++)
        target[i] = offsets[i];
    found->numbers[found->count++] = number;
}

/* Return the first numerator from first to before end that is not in lowest terms, or else -1. */
int box_gap(const box *b, const uint64_t *offsets, int first, int end);

/* If a candidate is a zero of a vanishing polynomial, return the last parameter in that; or -1. */
int box_zero(const box *b, const uint64_t *offsets);

/* Fill the list with the candidates from start to before stop. Return where to go on. */
uint64_t box_list(const box *b, uint64_t start, uint64_t stop, shortlist *found);

#endif
