/* The last stage of the sieve: one candidate of any family, by Cantor's arithmetic.
 *
 * Modulo a good prime a torsion class keeps its order, so the first good prime decides. The caller
 * gives so many primes that a candidate which is bad at all of them is singular or of low degree.
 */
#ifndef SAGE_CF_CANDIDATE_H
#define SAGE_CF_CANDIDATE_H

#include "family.h"
#include "orders.h"

typedef struct {
    formulas shape; /* the coefficients of f, of u and of v, and the branch or 0 */
    int f_degree, u_degree, v_degree, t;
    bool is_doubled; /* The class is twice (u, v, t). */
    int primes;
    const field *fields;
    const word *coefficients; /* for each prime, of each term: elements of its field */
    const word *lows;         /* for each prime, of each parameter */
    uint64_t min_order, max_order;
} class_model;

/* The number of words that the functions below need. */
uint64_t candidate_words(const class_model *model);

#define BAD_REDUCTION 0
#define OUT_OF_BOUNDS UINT32_MAX

/* Return the order of a candidate modulo the model's prime of this number, or one of the above. */
uint32_t candidate_order(const class_model *model, int prime, const box *b, const uint64_t *offsets,
                         word *memory);

/* Tell whether a candidate is smooth, and has an order within the bounds modulo a good prime. */
bool candidate_survives(const class_model *model, const box *b, const uint64_t *offsets,
                        word *memory);

#endif
