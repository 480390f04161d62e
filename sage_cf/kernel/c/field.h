/* The field of p elements, for an odd prime p < 2^62.
 *
 * An element a is held as a * 2^64 mod p (Montgomery's form), so that products need no division.
 * With EXTENSION_FIELDS defined, the same operations are those of extension_field.h instead.
 */
#ifndef SAGE_CF_FIELD_H
#define SAGE_CF_FIELD_H

#include <stdint.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef uint64_t word;
__extension__ typedef unsigned __int128 wide;

#define EXTENSION_MAX_DEGREE 21

typedef struct {
    int degree, bits;                   /* of the field, and of a coordinate */
    word ones;                          /* 1 in every coordinate */
    word reciprocal;                    /* the integer part of 2^64/p */
    word reducer[EXTENSION_MAX_DEGREE]; /* the coordinates of the n-th power of the generator */
} extension;

typedef struct {
    word p, q;            /* the characteristic and the size */
    word p_inverse;       /* 1/p modulo 2^64 */
    word one, two64, two128; /* the elements 1, 2^64 and 2^128 */
    const extension *over_prime_field;
} field;

#ifdef EXTENSION_FIELDS
#define LINKAGE static __attribute__((unused)) /* The prime fields have these names already. */
#include "extension_field.h"
#else
#define LINKAGE

/* Return x / 2^64 modulo p, for x < p * 2^64: a sum of up to four products. */
ALWAYS_INLINE word field_reduce(const field *k, wide x)
{
    word high = (word)(x >> 64);
    word excess = (word)(((wide)((word)x * k->p_inverse) * k->p) >> 64);
    return high - excess + (high < excess ? k->p : 0);
}

/* Return sum + a b, kept small enough for field_reduce however many products are added. */
ALWAYS_INLINE wide field_accumulate(const field *k, wide sum, word a, word b)
{
    sum += (wide)a * b;
    return (word)(sum >> 64) >= k->p ? sum - ((wide)k->p << 64) : sum;
}

ALWAYS_INLINE word field_mul(const field *k, word a, word b)
{
    return field_reduce(k, (wide)a * b);
}

/* Return a b + c d. Any factor may equal p, so p - c stands for -c. */
ALWAYS_INLINE word field_dot(const field *k, word a, word b, word c, word d)
{
    return field_reduce(k, (wide)a * b + (wide)c * d);
}

ALWAYS_INLINE word field_sub(const field *k, word a, word b)
{
    return a - b + (a < b ? k->p : 0);
}

ALWAYS_INLINE word field_add(const field *k, word a, word b)
{
    return field_sub(k, a, k->p - b);
}

ALWAYS_INLINE word field_from_integer(const field *k, word a)
{
    return field_mul(k, a, k->two64);
}

ALWAYS_INLINE word field_to_integer(const field *k, word a)
{
    return field_reduce(k, a);
}

static inline field field_new(word p)
{
    field k = {.p = p, .q = p, .p_inverse = p};
    for (int round = 0; round < 5; round++) /* Newton's method, from 3 correct bits to 96. */
        k.p_inverse *= 2 - p * k.p_inverse;
    k.one = (word)(((wide)1 << 64) % p);
    k.two64 = (word)((wide)k.one * k.one % p);
    k.two128 = field_mul(&k, k.two64, k.two64);
    return k;
}

/* Return 1/a, for nonzero a. This costs as much as a hundred products. */
static inline word field_invert(const field *k, word a)
{
    word previous = k->p;
    int64_t cofactor = 1, previous_cofactor = 0;
    while (a > 1) {
        word quotient = previous >> 32 ? previous / a : (uint32_t)previous / (uint32_t)a;
        word remainder = previous - quotient * a;
        int64_t next_cofactor = previous_cofactor - (int64_t)quotient * cofactor;
        previous = a, a = remainder;
        previous_cofactor = cofactor, cofactor = next_cofactor;
    }
    return field_mul(k, (word)cofactor + (cofactor < 0 ? k->p : 0), k->two128);
}

#endif

ALWAYS_INLINE word field_negate(const field *k, word a)
{
    return field_sub(k, 0, a);
}

/* Return the one of a and -a whose lowest nonzero coordinate is below p/2. */
static inline word field_preferred(const field *k, word a)
{
    word digits = field_to_integer(k, a);
    while (digits >= k->p && digits % k->p == 0)
        digits /= k->p;
    return 2 * (digits % k->p) < k->p ? a : field_negate(k, a);
}

static inline word field_power(const field *k, word a, word exponent)
{
    word result = k->one;
    for (; exponent; exponent >>= 1, a = field_mul(k, a, a))
        if (exponent & 1)
            result = field_mul(k, result, a);
    return result;
}

/* Return a square root of the nonzero a, or 0 if it has none (Tonelli and Shanks). */
static inline word field_sqrt(const field *k, word a)
{
    if (field_power(k, a, k->q / 2) != k->one)
        return 0;
    int twos = __builtin_ctzll(k->q - 1);
    word odd = (k->q - 1) >> twos, index = k->q, nonsquare;
    do /* From the top, since a subfield may have only squares. */
        nonsquare = field_from_integer(k, --index);
    while (field_power(k, nonsquare, k->q / 2) == k->one);
    word root = field_power(k, a, odd / 2 + 1), error = field_power(k, a, odd);
    word correction = field_power(k, nonsquare, odd);
    while (--twos > 0) { /* root^2 = a * error, and the order of error divides 2^twos. */
        word square = field_mul(k, correction, correction);
        if (field_power(k, error, (word)1 << (twos - 1)) != k->one)
            root = field_mul(k, root, correction), error = field_mul(k, error, square);
        correction = square;
    }
    return root;
}

#endif
