/* A family of curves: polynomials in integer parameters that run over a box. */
#ifndef SAGE_CF_FAMILY_H
#define SAGE_CF_FAMILY_H

#include <stdint.h>

#define MAX_PARAMETERS 64

/* Candidates are numbered in lexicographic order: the last parameter runs fastest. */
typedef struct {
    int parameters;
    uint64_t sizes[MAX_PARAMETERS];
} box;

/* A list of sparse polynomials in the parameters, without their coefficients. Output i is the sum
 * of the terms up to term_ends[i], and term j has the parameters in factors up to factor_ends[j].
 */
typedef struct {
    int outputs, terms;
    const int *term_ends, *factor_ends, *factors;
} formulas;

/* Find how far each parameter of a candidate is from its lower end. */
static inline void box_offsets(const box *b, uint64_t index, uint64_t *offsets)
{
    for (int i = b->parameters - 1; i >= 0; i--) {
        offsets[i] = index % b->sizes[i];
        index /= b->sizes[i];
    }
}

#endif
