#include "jacobian.h"

#include <stddef.h>

pool curve_init(curve *c, const field *k, int degree, word *memory)
{
    pool room = {memory, 2 * degree + 8};
    c->k = *k;
    c->f = pool_take(&room);
    c->sqrt_f = pool_take(&room);
    return room;
}

void curve_prepare(curve *c, word branch)
{
    const field *k = &c->k;
    c->genus = (c->f.degree - 1) / 2;
    c->sqrt_f.degree = -1;
    if (!branch && c->f.degree % 2 == 0)
        branch = field_preferred(k, field_sqrt(k, c->f.c[c->f.degree]));
    if (!branch)
        return;
    int top = c->sqrt_f.degree = c->genus + 1;
    word *root = c->sqrt_f.c, inverse = field_invert(k, field_add(k, branch, branch));
    root[top] = branch;
    for (int i = top - 1; i >= 0; i--) {
        wide known = 0;
        for (int j = i + 1; j < top; j++)
            known = field_accumulate(k, known, root[j], root[top + i - j]);
        root[i] = field_mul(k, field_sub(k, c->f.c[top + i], field_reduce(k, known)), inverse);
    }
}

int64_t curve_character_sum(const curve *c, word start, word stop)
{
    const field *k = &c->k;
    int64_t sum = 0;
    for (; start < stop; start++) {
        word x = field_from_integer(k, start), value = 0;
        for (int i = c->f.degree; i >= 0; i--)
            value = field_add(k, field_mul(k, value, x), c->f.c[i]);
        if (value)
            sum += field_power(k, value, k->q / 2) == k->one ? 1 : -1;
    }
    return sum;
}

divisor divisor_take(const curve *c, pool *room)
{
    divisor zero = {.u = pool_take(room)};
    zero.v = pool_take(room);
    poly_set_constant(&zero.u, c->k.one);
    return zero;
}

bool divisor_is_on_curve(const curve *c, const divisor *a, pool room)
{
    poly norm = pool_take(&room);
    poly_mul(&c->k, &norm, &a->v, &a->v);
    poly_sub(&c->k, &norm, &c->f, &norm);
    poly_divide(&c->k, NULL, &norm, &a->u);
    bool is_integral = c->f.degree % 2 || (a->u.degree + a->t) % 2 == 0;
    return norm.degree < 0 && is_integral && (a->t == 0 || c->sqrt_f.degree >= 0);
}

bool divisor_has_same_form(const divisor *a, const divisor *b)
{
    return a->t == b->t && poly_equal(&a->u, &b->u) && poly_equal(&a->v, &b->v);
}

void divisor_copy(divisor *r, const divisor *a)
{
    poly_copy(&r->u, &a->u);
    poly_copy(&r->v, &a->v);
    r->t = a->t;
}

/* Set r to (f - v^2)/u. */
static void complement(const curve *c, poly *r, const poly *u, const poly *v, pool room)
{
    poly norm = pool_take(&room);
    poly_mul(&c->k, &norm, v, v);
    poly_sub(&c->k, &norm, &c->f, &norm);
    poly_divide(&c->k, r, &norm, u);
}

/* Return the order of the pole of y - v at inf+, less that at inf-. The two add up to total. */
static int imbalance(const curve *c, const poly *v, int total)
{
    if (v->degree != c->sqrt_f.degree || v->degree < 0)
        return 0;
    int plus = v->degree, minus = v->degree;
    while (plus >= 0 && v->c[plus] == c->sqrt_f.c[plus])
        plus--;
    while (minus >= 0 && !field_add(&c->k, v->c[minus], c->sqrt_f.c[minus]))
        minus--;
    if (plus == minus)
        return 0;
    return plus < minus ? total - 2 * v->degree : 2 * v->degree - total;
}

/* Subtract the divisor of y - v. */
static void reduction_step(const curve *c, divisor *a, pool room)
{
    poly u = pool_take(&room);
    complement(c, &u, &a->u, &a->v, room);
    a->t += imbalance(c, &a->v, a->u.degree + u.degree);
    poly_make_monic(&c->k, &u);
    poly_copy(&a->u, &u);
    poly_negate(&c->k, &a->v, &a->v);
    poly_divide(&c->k, NULL, &a->v, &a->u);
}

void divisor_reduce(const curve *c, divisor *a, pool room)
{
    const field *k = &c->k;
    poly_divide(k, NULL, &a->v, &a->u);
    while (2 * a->u.degree > c->f.degree)
        reduction_step(c, a, room);
    if (c->sqrt_f.degree < 0)
        return;
    /* Steps of the continued fraction at inf+ or at inf- move t into its range. */
    poly target = pool_take(&room);
    for (;;) {
        int excess = a->t + c->genus % 2, allowed = c->genus - a->u.degree;
        if (excess <= allowed && -excess <= allowed)
            return;
        poly_scale(k, &target, &c->sqrt_f, excess > 0 ? k->one : field_negate(k, k->one));
        poly_sub(k, &a->v, &a->v, &target);
        poly_divide(k, NULL, &a->v, &a->u);
        poly_add(k, &a->v, &a->v, &target);
        reduction_step(c, a, room);
    }
}

/* Replace a by a/b, which is exact. */
static void divide_exactly(const field *k, poly *a, const poly *b, pool room)
{
    poly rest = pool_take(&room);
    poly_copy(&rest, a);
    poly_divide(k, a, &rest, b);
}

/* Cantor's composition, as v = v_a + m u_a/d modulo u_a u_b/d^2. Here d is the gcd of u_a, u_b
 * and v_a + v_b, and m = s (v_b - v_a) + e (f - v_a^2)/u_a for d = s u_a + e (v_a + v_b) mod u_b.
 */
static void compose(const curve *c, divisor *r, const divisor *a, const divisor *b, pool room)
{
    const field *k = &c->k;
    poly d = pool_take(&room), s = pool_take(&room), m = pool_take(&room), term = pool_take(&room);
    poly first = pool_take(&room), second = pool_take(&room);
    poly_copy(&first, &a->u);
    poly_copy(&second, &b->u);
    poly_gcd(k, &d, &s, &first, &second, room);
    poly_sub(k, &term, &b->v, &a->v);
    poly_mul(k, &m, &s, &term);
    if (d.degree > 0) {
        poly common = pool_take(&room), e = pool_take(&room), sum = pool_take(&room);
        poly_copy(&common, &d);
        poly_add(k, &sum, &a->v, &b->v);
        poly_gcd(k, &d, &e, &sum, &common, room);
        poly_mul(k, &term, &e, &sum);
        poly_sub(k, &s, &d, &term);
        divide_exactly(k, &s, &common, room); /* Now d = s common + e sum. */
        poly_mul(k, &term, &s, &m);
        complement(c, &sum, &a->u, &a->v, room);
        poly_mul(k, &m, &e, &sum);
        poly_add(k, &m, &m, &term);
        divide_exactly(k, &first, &d, room);
        divide_exactly(k, &second, &d, room);
    }
    poly_divide(k, NULL, &m, &second);
    poly_mul(k, &term, &m, &first);
    poly_add(k, &r->v, &a->v, &term);
    poly_mul(k, &r->u, &first, &second);
}

void divisor_add(const curve *c, divisor *r, const divisor *a, const divisor *b, pool room)
{
    int t = a->t + b->t;
    if (a->u.degree == 0 || b->u.degree == 0)
        divisor_copy(r, a->u.degree ? a : b);
    else
        compose(c, r, a, b, room);
    r->t = t;
    divisor_reduce(c, r, room);
}

void divisor_negate(const curve *c, divisor *r, const divisor *a, pool room)
{
    poly_copy(&r->u, &a->u);
    poly_negate(&c->k, &r->v, &a->v);
    r->t = -a->t;
    divisor_reduce(c, r, room);
}

void divisor_multiply(const curve *c, divisor *r, const divisor *a, uint64_t n, pool room)
{
    divisor product = divisor_take(c, &room);
    for (int bit = n ? 63 - __builtin_clzll(n) : -1; bit >= 0; bit--) {
        divisor_add(c, &product, &product, &product, room);
        if (n >> bit & 1)
            divisor_add(c, &product, &product, a, room);
    }
    divisor_copy(r, &product);
}
