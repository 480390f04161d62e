/* A stage of the sieve: half a period of Fedorov's expansion, in vector lanes.
 *
 * The class is D - (inf+ + inf-) on y^2 = F, where D has the Mumford pair (h, r) and h = x^2 + h0.
 * Start from V = sqrt F to n digits, in the basis 1, x, h, x h, h^2, ..., where n is g + 2, or
 * g + 1 for odd g and odd deg F. An odd n needs h0 = 0. While U is prime to h, step j adds the
 * class once. It leaves V unchanged if the order divides n - 2 + 2j, and leaves U unchanged up to
 * a constant if the order divides n - 1 + 2j.
 *
 * The steps divide by nothing, so they are polynomial identities over the integers. If no step is
 * irregular modulo p, none is over Q, and a symmetry over Q shows modulo p. Hence a candidate that
 * is not flagged has no order up to the bound, even if its reduction is bad.
 *
 * Residues are integers of at most 24 bits held in doubles, where all the arithmetic is exact.
 */
#ifndef SAGE_CF_LANES_H
#define SAGE_CF_LANES_H

#include "family.h"

#define LANES_MAX_GENUS 60
#define LANES_PRIMES_BELOW (1 << 24)

typedef struct {
    formulas shape;             /* h0, the 2 digits of r, and the 2g + 3 digits of F */
    const double *coefficients; /* of each term, in [0, p) */
    const double *lows;         /* of each parameter, in [0, p) */
    double p;
    int genus, digits;
    uint64_t bound;
} lane_model;

/* Return the doubles in this processor's vectors: 8 with AVX-512, 4 with AVX2, and otherwise 2. */
static inline int lanes_widest(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        return 8;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return 4;
#endif
    return 2;
}

/* Flag the candidates that may have an order up to the bound. The width chooses the instructions. */
void lanes_flag(const lane_model *model, const box *b, const shortlist *given, int width,
                unsigned char *flags);

/* The same for one width, on a processor that has it. */
void lanes_flag_avx2(const lane_model *model, const box *b, const shortlist *given,
                     unsigned char *flags);
void lanes_flag_avx512(const lane_model *model, const box *b, const shortlist *given,
                       unsigned char *flags);

#endif
