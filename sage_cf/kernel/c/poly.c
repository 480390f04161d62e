#include "poly.h"

#include <stddef.h>
#include <string.h>

bool poly_equal(const poly *a, const poly *b)
{
    return a->degree == b->degree && !memcmp(a->c, b->c, (a->degree + 1) * sizeof(word));
}

void poly_copy(poly *r, const poly *a)
{
    for (int i = 0; i <= a->degree; i++)
        r->c[i] = a->c[i];
    r->degree = a->degree;
}

void poly_add(const field *k, poly *r, const poly *a, const poly *b)
{
    int bound = a->degree > b->degree ? a->degree : b->degree;
    for (int i = 0; i <= bound; i++)
        r->c[i] = field_add(k, poly_coefficient(a, i), poly_coefficient(b, i));
    poly_trim(r, bound);
}

void poly_sub(const field *k, poly *r, const poly *a, const poly *b)
{
    int bound = a->degree > b->degree ? a->degree : b->degree;
    for (int i = 0; i <= bound; i++)
        r->c[i] = field_sub(k, poly_coefficient(a, i), poly_coefficient(b, i));
    poly_trim(r, bound);
}

void poly_negate(const field *k, poly *r, const poly *a)
{
    for (int i = 0; i <= a->degree; i++)
        r->c[i] = field_sub(k, 0, a->c[i]);
    r->degree = a->degree;
}

void poly_scale(const field *k, poly *r, const poly *a, word factor)
{
    for (int i = 0; i <= a->degree; i++)
        r->c[i] = field_mul(k, a->c[i], factor);
    poly_trim(r, a->degree);
}

void poly_make_monic(const field *k, poly *a)
{
    if (a->c[a->degree] != k->one)
        poly_scale(k, a, a, field_invert(k, a->c[a->degree]));
}

void poly_mul(const field *k, poly *r, const poly *a, const poly *b)
{
    r->degree = a->degree < 0 || b->degree < 0 ? -1 : a->degree + b->degree;
    for (int n = 0; n <= r->degree; n++) {
        int last = n < a->degree ? n : a->degree;
        wide sum = 0;
        for (int i = n > b->degree ? n - b->degree : 0; i <= last; i++)
            sum = field_accumulate(k, sum, a->c[i], b->c[n - i]);
        r->c[n] = field_reduce(k, sum);
    }
}

void poly_divide(const field *k, poly *quotient, poly *a, const poly *b)
{
    int excess = a->degree - b->degree;
    if (quotient)
        quotient->degree = excess < 0 ? -1 : excess;
    if (excess < 0)
        return;
    bool is_monic = b->c[b->degree] == k->one;
    word inverse = is_monic ? k->one : field_invert(k, b->c[b->degree]);
    word *q = a->c + b->degree; /* The quotient grows in the place of the terms that it cancels. */
    for (int n = a->degree; n >= 0; n--) {
        int last = n < excess ? n : excess;
        wide sum = 0;
        for (int i = n < b->degree ? 0 : n - b->degree + 1; i <= last; i++)
            sum = field_accumulate(k, sum, q[i], b->c[n - i]);
        a->c[n] = field_sub(k, a->c[n], field_reduce(k, sum));
        if (n >= b->degree && !is_monic)
            a->c[n] = field_mul(k, a->c[n], inverse);
    }
    for (int i = 0; quotient && i <= excess; i++)
        quotient->c[i] = q[i];
    poly_trim(a, b->degree - 1);
}

/* Replace a by s a - t x^shift b. */
static void eliminate(const field *k, poly *a, word s, word t, int shift, const poly *b)
{
    int bound = b->degree < 0 || a->degree > b->degree + shift ? a->degree : b->degree + shift;
    word minus_t = field_negate(k, t);
    for (int i = 0; i <= bound; i++) {
        word shifted = i < shift ? 0 : poly_coefficient(b, i - shift);
        a->c[i] = field_dot(k, s, poly_coefficient(a, i), minus_t, shifted);
    }
    poly_trim(a, bound);
}

/* Run Euclid's algorithm without inversions, and leave a multiple of the gcd in b.
 * The cofactors, unless NULL, undergo the same operations as a and b. */
static void euclid(const field *k, poly *a, poly *b, poly *a_cofactor, poly *b_cofactor)
{
    while (a->degree >= 0 && b->degree > 0) {
        int shift = a->degree - b->degree;
        if (shift < 0) {
            poly_swap(a, b);
            if (a_cofactor)
                poly_swap(a_cofactor, b_cofactor);
            continue;
        }
        word s = b->c[b->degree], t = a->c[a->degree];
        eliminate(k, a, s, t, shift, b);
        if (a_cofactor)
            eliminate(k, a_cofactor, s, t, shift, b_cofactor);
    }
}

void poly_gcd(const field *k, poly *gcd, poly *cofactor, const poly *a, const poly *b, pool room)
{
    poly r = pool_take(&room), r_cofactor = pool_take(&room);
    poly s = pool_take(&room), s_cofactor = pool_take(&room);
    poly_copy(&r, a);
    poly_copy(&s, b);
    poly_set_constant(&r_cofactor, k->one);
    euclid(k, &r, &s, &r_cofactor, &s_cofactor);
    word inverse = s.c[s.degree] == k->one ? k->one : field_invert(k, s.c[s.degree]);
    poly_scale(k, gcd, &s, inverse);
    poly_scale(k, cofactor, &s_cofactor, inverse);
}

bool poly_is_squarefree(const field *k, const poly *a, pool room)
{
    poly derivative = pool_take(&room), gcd = pool_take(&room);
    word exponent = 0;
    for (int i = 1; i <= a->degree; i++) {
        exponent = field_add(k, exponent, k->one);
        derivative.c[i - 1] = field_mul(k, exponent, a->c[i]);
    }
    poly_trim(&derivative, a->degree - 1);
    poly_copy(&gcd, a);
    euclid(k, &derivative, &gcd, NULL, NULL);
    return gcd.degree == 0;
}
