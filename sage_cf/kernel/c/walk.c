#include "walk.h"

#include <stddef.h>

void walk_init(walk *w, word p, int genus, word *memory)
{
    *w = (walk){.k = field_new(p), .genus = genus};
    w->room = (pool){memory, 2 * genus + 8};
    w->h = pool_take(&w->room);
    w->A = pool_take(&w->room).c;
    w->V = pool_take(&w->room).c;
    w->B = pool_take(&w->room).c;
    w->first_V = pool_take(&w->room).c;
    w->first_U = pool_take(&w->room).c;
    w->z = w->A_scale = w->B_scale = w->k.one;
}

/* Tell whether the nonzero polynomials a and b, padded to degree n, are proportional. */
ALWAYS_INLINE bool are_proportional(const field *k, const word *a, const word *b, int n)
{
    int pivot = n;
    while (pivot > 0 && a[pivot] == 0)
        pivot--;
    for (int i = 0; i <= n; i++)
        if (field_dot(k, a[pivot], b[i], k->p - a[i], b[pivot]))
            return false;
    return true;
}

static bool has_first_V(const walk *w)
{
    for (int i = 0; i <= w->genus + 1; i++)
        if (w->V[i] != field_mul(&w->k, w->z, w->first_V[i]))
            return false;
    return true;
}

void walk_start(walk *w)
{
    for (int i = 0; i <= w->genus + 1; i++)
        w->first_V[i] = w->V[i], w->first_U[i] = w->B[i];
}

/* Return N, and set a to N times the partial quotient if that is linear. Otherwise return 0. */
ALWAYS_INLINE word quotient_at_infinity(const walk *w, const field *k, int g, word a[2])
{
    const word *V = w->V, *B = w->B;
    word twice_leading = field_add(k, V[g + 1], V[g + 1]);
    a[1] = field_mul(k, twice_leading, B[g]);
    a[0] = field_dot(k, field_add(k, V[g], V[g]), B[g], k->p - twice_leading, g ? B[g - 1] : 0);
    return field_mul(k, B[g], B[g]);
}

ALWAYS_INLINE void remainder_by_quadratic(const field *k, word r[2], const word *a, int n,
                                          const word *h)
{
    r[1] = a[n], r[0] = a[n - 1];
    for (int i = n - 2; i >= 0; i--) {
        word leading = r[1];
        r[1] = field_sub(k, r[0], field_mul(k, leading, h[1]));
        r[0] = field_sub(k, a[i], field_mul(k, leading, h[0]));
    }
}

/* The same at h, where 1/B is the conjugate of B modulo h, over its norm N. */
ALWAYS_INLINE word quotient_at_h(const walk *w, const field *k, int g, word a[2])
{
    const word *h = w->h.c;
    word b[2], v[2];
    remainder_by_quadratic(k, b, w->B, g, h);
    remainder_by_quadratic(k, v, w->V, g + 1, h);
    v[0] = field_add(k, v[0], v[0]), v[1] = field_add(k, v[1], v[1]);
    word conjugate = field_sub(k, b[0], field_mul(k, h[1], b[1])), h0_b1 = field_mul(k, h[0], b[1]);
    a[0] = field_dot(k, v[0], conjugate, v[1], h0_b1);
    a[1] = field_dot(k, v[1], b[0], k->p - v[0], b[1]);
    return field_dot(k, b[0], conjugate, b[1], h0_b1);
}

/* Take the step with partial quotient a/N, leaving B' in A. Tell whether V moved. */
ALWAYS_INLINE bool regular_step(walk *w, const field *k, int g, bool at_h, const word a[2], word N)
{
    word *A = w->A, *V = w->V, *change = w->room.next;
    const word *B = w->B, *h = w->h.c;
    for (int i = 0; i <= g + 1; i++) {
        word scaled = V[i] = field_mul(k, N, V[i]);
        if (at_h || i < g) /* At infinity the two leading terms stay. */
            V[i] = field_sub(k, field_dot(k, a[0], B[i], a[1], i ? B[i - 1] : 0), scaled);
        change[i] = field_sub(k, scaled, V[i]);
    }
    if (at_h) { /* Divide by h in place, from the top. */
        change += 2;
        change[g] = change[g + 1] = 0;
        for (int i = g - 2; i >= 0; i--)
            change[i] = field_sub(k, change[i],
                                  field_dot(k, h[1], change[i + 1], h[0], change[i + 2]));
    }
    word square = field_mul(k, N, N), moved = 0;
    for (int i = 0; i <= g; i++) {
        wide sum = (wide)square * A[i] + (i < g ? (wide)a[0] * change[i] : 0);
        A[i] = field_reduce(k, sum + (i ? (wide)a[1] * change[i - 1] : 0));
        moved |= change[i];
    }
    w->z = field_mul(k, w->z, N);
    w->A_scale = field_mul(k, w->A_scale, square);
    w->depth += !at_h;
    return moved;
}

/* Set a to h^s times the partial quotient, where s = v_h(B). Divide B by h^s, multiply the
 * power by it, and return s. */
static int general_quotient_at_h(const walk *w, poly *a, const poly *twice_V, poly *B, poly *power,
                                 pool room)
{
    const field *k = &w->k;
    poly rest = pool_take(&room), other = pool_take(&room), gcd = pool_take(&room);
    int s = 0;
    for (;; s++) {
        poly_copy(&rest, B);
        poly_divide(k, &other, &rest, &w->h);
        if (rest.degree >= 0)
            break;
        poly_copy(B, &other);
        poly_mul(k, &other, power, &w->h);
        poly_copy(power, &other);
    }
    poly_gcd(k, &gcd, &other, B, power, room);
    poly_mul(k, a, twice_V, &other);
    poly_divide(k, NULL, a, power);
    return s;
}

/* The same for a partial quotient of any degree, at the price of an inversion. */
static bool irregular_step(walk *w)
{
    const field *k = &w->k;
    pool room = w->room;
    poly A = {0, w->A}, V = {0, w->V}, B = pool_take(&room), a = pool_take(&room);
    poly change = pool_take(&room), product = pool_take(&room), power = pool_take(&room);
    poly_trim(&A, w->genus);
    poly_trim(&V, w->genus + 1);
    poly_copy(&B, &(poly){w->genus, w->B});
    poly_trim(&B, w->genus);
    poly_copy(&power, &w->h);
    poly_add(k, &change, &V, &V);
    if (w->h.degree > 0) {
        w->depth += general_quotient_at_h(w, &a, &change, &B, &power, room);
        poly_mul(k, &product, &a, &B);
        poly_sub(k, &change, &change, &product);
    } else {
        poly_divide(k, &a, &change, &B);
        w->depth += a.degree;
    }
    poly_sub(k, &V, &V, &change); /* Both sums write their leading zeros, so the padding stays. */
    poly_divide(k, &B, &change, &power);
    poly_mul(k, &product, &a, &B);
    poly_add(k, &A, &A, &product);
    return B.degree >= 0;
}

ALWAYS_INLINE walk_event run(walk *w, uint64_t steps, int g, bool at_h)
{
    const field k = w->k; /* A copy that stays in registers. */
    while (steps--) {
        w->previous_depth = w->depth;
        word a[2], N = at_h ? quotient_at_h(w, &k, g, a) : quotient_at_infinity(w, &k, g, a);
        bool moved = N ? regular_step(w, &k, g, at_h, a, N) : irregular_step(w);
        word *next = w->A, next_scale = w->A_scale;
        w->A = w->B, w->A_scale = w->B_scale;
        w->B = next, w->B_scale = next_scale;
        w->steps++;
        if (!moved)
            return WALK_EVEN_MIRROR;
        if (are_proportional(&k, w->A, w->B, g))
            return WALK_ODD_MIRROR;
        if (are_proportional(&k, w->first_U, w->B, g) && has_first_V(w))
            return WALK_RETURNED;
    }
    return WALK_GOES_ON;
}

walk_event walk_run(walk *w, uint64_t steps)
{
    bool at_h = w->h.degree > 0;
    switch (w->genus) { /* A constant genus lets the compiler unroll the loops. */
    case 2:
        return at_h ? run(w, steps, 2, true) : run(w, steps, 2, false);
    case 3:
        return at_h ? run(w, steps, 3, true) : run(w, steps, 3, false);
    default:
        return run(w, steps, w->genus, at_h);
    }
}
