/* The batch on words, which serves every field and processor, and the choice among the widths. */
#include "batch.h"

#include <string.h>

#define WIDTH 1
#define TARGET
typedef word cell;
typedef field modulus;

ALWAYS_INLINE modulus modulus_new(const field *k) { return *k; }
ALWAYS_INLINE cell constant(const field *k, word a) { return (void)k, a; }
ALWAYS_INLINE cell plus(const modulus *m, cell a, cell b) { return field_add(m, a, b); }
ALWAYS_INLINE cell minus(const modulus *m, cell a, cell b) { return field_sub(m, a, b); }
ALWAYS_INLINE cell times(const modulus *m, cell a, cell b) { return field_mul(m, a, b); }
ALWAYS_INLINE cell shrunk(const modulus *m, cell a) { return (void)m, a; }
ALWAYS_INLINE cell inverse_of(const modulus *m, cell a) { return field_invert(m, a); }

ALWAYS_INLINE cell nonzero(const modulus *m, cell a, unsigned char *has_failed)
{
    if (a)
        return a;
    *has_failed = 1;
    return m->one;
}

ALWAYS_INLINE void mix_into(const modulus *m, uint64_t *prints, const cell *values, int count)
{
    *prints = 0;
    for (int i = 0; i < count; i++)
        *prints = fingerprint_mix(*prints, field_to_integer(m, values[i]));
}

#define BATCH_STEP batch_step_words
#include "batch_body.h"

uint64_t batch_words(const curve *c)
{
    int degree = usual_degree(c);
    return 8 + (uint64_t)BATCH_MAX_WALKS * (4 * degree + BATCH_SCRATCH(degree));
}

void batch_init(batch *b, const curve *c, const divisor *stride, int walks, int width, word *memory)
{
    int size = 2 * usual_degree(c) * walks;
    b->c = c, b->stride = stride, b->walks = walks;
    bool fits_doubles = c->k.q == c->k.p && c->k.p < BATCH_VECTOR_PRIMES_BELOW;
    b->width = width >= 4 && fits_doubles ? width : 1;
    b->present = memory + -(uintptr_t)memory % 64 / sizeof(word);
    b->previous = b->present + size, b->scratch = b->previous + size;
    memset(b->present, 0, size * sizeof(word));
}

/* Return the place of a walk's coefficient. Those of u come first, without the leading one. */
static int position(const batch *b, int walk, int i)
{
    return (walk / b->width * 2 * usual_degree(b->c) + i) * b->width + walk % b->width;
}

void batch_put(batch *b, int walk, const divisor *a)
{
    int degree = usual_degree(b->c);
    if ((b->is_absent[walk] = a->u.degree != degree))
        return;
    for (int i = 0; i < 2 * degree; i++) {
        word value = i < degree ? a->u.c[i] : poly_coefficient(&a->v, i - degree);
        double real = (double)(int64_t)field_to_integer(&b->c->k, value);
        memcpy(b->present + position(b, walk, i), b->width > 1 ? (void *)&real : &value, 8);
    }
}

void batch_get_previous(const batch *b, int walk, divisor *a)
{
    const field *k = &b->c->k;
    int degree = usual_degree(b->c);
    if (b->is_absent[walk])
        return;
    for (int i = 0; i < 2 * degree; i++) {
        word value;
        double real;
        memcpy(b->width > 1 ? (void *)&real : &value, b->previous + position(b, walk, i), 8);
        if (b->width > 1)
            value = field_from_integer(k, (word)((int64_t)real + (int64_t)k->p));
        *(i < degree ? &a->u.c[i] : &a->v.c[i - degree]) = value;
    }
    a->u.c[a->u.degree = degree] = k->one;
    poly_trim(&a->v, degree - 1);
    a->t = b->stride->t; /* All usual forms have the same. */
}

int batch_step(batch *b, uint64_t *prints, int *failures)
{
    unsigned char has_failed[BATCH_MAX_WALKS];
    memcpy(has_failed, b->is_absent, b->walks);
#if defined(__x86_64__) && !defined(EXTENSION_FIELDS)
    if (b->width == 8)
        batch_step_avx512(b, prints, has_failed);
    else if (b->width == 4)
        batch_step_avx2(b, prints, has_failed);
    else
#endif
        batch_step_words(b, prints, has_failed);
    word *sums = b->previous;
    b->previous = b->present, b->present = sums;
    int count = 0;
    for (unsigned char *next = has_failed, *end = next + b->walks;
         (next = memchr(next, 1, end - next)); next++)
        failures[count++] = (int)(next - has_failed);
    return count;
}
