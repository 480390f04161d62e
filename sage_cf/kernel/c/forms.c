#include "forms.h"

#include <stddef.h>

/* The element a + b y of the ring with y^2 = square, modulo u. */
typedef struct {
    poly a, b;
} pair;

typedef struct {
    const field *k;
    const poly *u, *square;
} quotient_ring;

static pair pair_take(pool *room)
{
    pair zero = {.a = pool_take(room)};
    zero.b = pool_take(room);
    return zero;
}

static void pair_copy(pair *r, const pair *s)
{
    poly_copy(&r->a, &s->a);
    poly_copy(&r->b, &s->b);
}

static void pair_multiply(const quotient_ring *ring, pair *r, const pair *s, pool room)
{
    const field *k = ring->k;
    poly first = pool_take(&room), second = pool_take(&room), third = pool_take(&room);
    poly_mul(k, &first, &r->b, &s->b);
    poly_divide(k, NULL, &first, ring->u);
    poly_mul(k, &second, &first, ring->square);
    poly_mul(k, &first, &r->a, &s->a);
    poly_add(k, &first, &first, &second);
    poly_mul(k, &second, &r->a, &s->b);
    poly_mul(k, &third, &r->b, &s->a);
    poly_add(k, &r->b, &second, &third);
    poly_copy(&r->a, &first);
    poly_divide(k, NULL, &r->a, ring->u);
    poly_divide(k, NULL, &r->b, ring->u);
}

/* Raise r to a positive power. */
static void pair_power(const quotient_ring *ring, pair *r, word exponent, pool room)
{
    pair base = pair_take(&room);
    pair_copy(&base, r);
    for (int bit = 62 - __builtin_clzll(exponent); bit >= 0; bit--) {
        pair_multiply(ring, r, r, room);
        if (exponent >> bit & 1)
            pair_multiply(ring, r, &base, room);
    }
}

/* Raise r to the power (q^d - 1)/2, where d is the degree of u. */
static void euler_power(const quotient_ring *ring, pair *r, pool room)
{
    pair conjugate = pair_take(&room);
    pair_power(ring, r, ring->k->q / 2, room);
    pair_copy(&conjugate, r);
    for (int i = 1; i < ring->u->degree; i++) {
        pair_power(ring, &conjugate, ring->k->q, room);
        pair_multiply(ring, r, &conjugate, room);
    }
}

static bool is_irreducible(const quotient_ring *ring, pool room)
{
    pair power = pair_take(&room);
    poly x = pool_take(&room), gcd = pool_take(&room), rest = pool_take(&room);
    x.degree = 1, x.c[0] = 0, x.c[1] = ring->k->one;
    poly_copy(&power.a, &x);
    for (int i = 1; 2 * i <= ring->u->degree; i++) {
        pair_power(ring, &power, ring->k->q, room);
        poly_sub(ring->k, &rest, &power.a, &x);
        poly_gcd(ring->k, &gcd, &rest, &rest, ring->u, room);
        if (gcd.degree > 0)
            return false;
    }
    return true;
}

/* Set v to a root of the nonzero square modulo an irreducible u, if there is one. */
static bool root_modulo(const quotient_ring *ring, poly *v, pool room)
{
    const field *k = ring->k;
    if (ring->u->degree == 1) {
        poly_set_constant(v, field_sqrt(k, ring->square->c[0]));
        return v->degree == 0;
    }
    pair r = pair_take(&room);
    poly_copy(&r.a, ring->square);
    euler_power(ring, &r, room);
    if (r.a.c[0] != k->one)
        return false;
    /* If just one of a + v and a - v is a square, the power of a + y is y/v or -y/v. */
    for (uint64_t state = 0; r.a.degree >= 0;) {
        for (int i = 0; i < ring->u->degree; i++)
            r.a.c[i] = field_from_integer(k, (state = fingerprint_mix(state, 1)) % k->q);
        poly_trim(&r.a, ring->u->degree - 1);
        poly_set_constant(&r.b, k->one);
        euler_power(ring, &r, room);
    }
    poly_mul(k, v, &r.b, ring->square);
    poly_divide(k, NULL, v, ring->u);
    return true;
}

bool place_above(const curve *c, poly *v, const poly *u, pool room)
{
    poly square = pool_take(&room);
    poly_copy(&square, &c->f);
    poly_divide(&c->k, NULL, &square, u);
    quotient_ring ring = {&c->k, u, &square};
    v->degree = -1;
    if (!is_irreducible(&ring, room))
        return false;
    if (square.degree < 0)
        return true;
    if (!root_modulo(&ring, v, room))
        return false;
    int lowest = 0;
    while (!v->c[lowest])
        lowest++;
    if (field_preferred(&c->k, v->c[lowest]) != v->c[lowest])
        poly_negate(&c->k, v, v);
    return true;
}

/* Set trace and a to w + d u and w - d u, where w = (f - v^2)/u and d leads f. */
static void pencil(const curve *c, poly *trace, poly *a, const divisor *form, pool room)
{
    const field *k = &c->k;
    poly scaled = pool_take(&room);
    poly_mul(k, &scaled, &form->v, &form->v);
    poly_sub(k, &scaled, &c->f, &scaled);
    poly_divide(k, a, &scaled, &form->u);
    poly_scale(k, &scaled, &form->u, c->f.c[c->f.degree]);
    poly_add(k, trace, a, &scaled);
    poly_sub(k, a, a, &scaled);
}

/* The forms of one class share the trace, and their z = a + 2 v sqrt(d) differ by the constants
 * of norm 1. So the norm of the leading coefficient of z chooses that coefficient. */
void divisor_normalize(const curve *c, divisor *form, pool room)
{
    if (form->u.degree <= c->genus)
        return;
    const field *k = &c->k;
    poly trace = pool_take(&room), a = pool_take(&room), b = pool_take(&room);
    pencil(c, &trace, &a, form, room);
    poly_add(k, &b, &form->v, &form->v);
    int top = a.degree > b.degree ? a.degree : b.degree;
    word d = c->f.c[c->f.degree], a0 = poly_coefficient(&a, top), b0 = poly_coefficient(&b, top);
    word minus_db0 = field_negate(k, field_mul(k, d, b0));
    word norm = field_dot(k, a0, a0, b0, minus_db0), a1, b1;
    for (word index = k->q - 1;; index--) {
        b1 = field_from_integer(k, index);
        word square = field_add(k, norm, field_mul(k, d, field_mul(k, b1, b1)));
        if (!(a1 = square) || (a1 = field_sqrt(k, square)))
            break;
    }
    a1 = field_preferred(k, a1);
    word inverse = field_invert(k, norm); /* Multiply z by r + s sqrt(d). */
    word r = field_mul(k, inverse, field_dot(k, a1, a0, b1, minus_db0));
    word s = field_mul(k, inverse, field_dot(k, b1, a0, field_negate(k, a1), b0));
    word half = field_from_integer(k, k->p / 2 + 1), ds = field_mul(k, d, s);
    for (int i = 0; i <= top; i++) {
        word old_a = poly_coefficient(&a, i), old_b = poly_coefficient(&b, i);
        form->u.c[i] = field_dot(k, r, old_a, ds, old_b);
        form->v.c[i] = field_mul(k, half, field_dot(k, s, old_a, r, old_b));
    }
    poly_trim(&form->u, top);
    poly_trim(&form->v, top);
    poly_sub(k, &form->u, &trace, &form->u);
    poly_make_monic(k, &form->u);
}

static uint64_t poly_fingerprint(const field *k, uint64_t state, const poly *a, int count)
{
    for (int i = 0; i < count; i++)
        state = fingerprint_mix(state, field_to_integer(k, poly_coefficient(a, i)));
    return state;
}

static uint64_t unusual_fingerprint(const field *k, const divisor *a)
{
    uint64_t state = fingerprint_mix((uint64_t)a->u.degree + 1, (uint64_t)(a->t * a->t) << 32);
    return poly_fingerprint(k, state, &a->u, a->u.degree);
}

uint64_t divisor_fingerprint(const curve *c, const divisor *a, pool room)
{
    const field *k = &c->k;
    bool is_usual = a->u.degree == usual_degree(c);
    poly shared = pool_take(&room), spare = pool_take(&room);
    if (c->genus % 2 && c->sqrt_f.degree >= 0) { /* The negative is a step away. */
        divisor negative = divisor_take(c, &room);
        if (!is_usual) {
            divisor_negate(c, &negative, a, room);
            if (negative.u.degree < c->genus)
                return unusual_fingerprint(k, a) + unusual_fingerprint(k, &negative);
            a = &negative;
        }
        poly_add(k, &shared, &c->sqrt_f, &a->v);
        poly_divide(k, NULL, &shared, &a->u);
    } else if (!is_usual) {
        return unusual_fingerprint(k, a);
    } else if (curve_has_unique_forms(c)) {
        shared = a->u;
    } else {
        pencil(c, &shared, &spare, a, room);
    }
    return poly_fingerprint(k, 0, &shared, c->genus);
}
