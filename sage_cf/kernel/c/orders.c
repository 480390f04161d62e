#include "orders.h"

#include <string.h>

static uint64_t mix(uint64_t state, uint64_t value)
{
    state = (state ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    return state ^ state >> 29;
}

static uint64_t fingerprint(const divisor *a)
{
    uint64_t state = mix(a->u.degree + 1, (uint64_t)a->t << 32);
    for (int i = 0; i < a->u.degree; i++)
        state = mix(mix(state, a->u.c[i]), poly_coefficient(&a->v, i));
    return mix(state, 0);
}

uint64_t baby_table_slots(uint64_t capacity)
{
    uint64_t slots = 1;
    while (slots < 2 * capacity)
        slots *= 2;
    return slots;
}

void baby_table_clear(baby_table *table, uint64_t capacity)
{
    table->mask = baby_table_slots(capacity) - 1;
    memset(table->slots, 0, (table->mask + 1) * sizeof(uint64_t));
    table->count = 0;
    poly_set_constant(&table->last.u, table->c->k.one);
    table->last.v.degree = -1, table->last.t = 0;
}

uint64_t baby_steps(baby_table *table, uint64_t count, pool room)
{
    while (table->count < count) {
        divisor_add(table->c, &table->last, &table->last, table->base, room);
        table->count++;
        if (divisor_is_zero(&table->last))
            return table->count;
        uint64_t print = fingerprint(&table->last), slot = print & table->mask;
        while (table->slots[slot])
            slot = (slot + 1) & table->mask;
        table->slots[slot] = print >> MULTIPLIER_BITS << MULTIPLIER_BITS | table->count;
    }
    return 0;
}

/* Return the j in the table for which a is j times the base, or 0. */
static uint64_t look_up(const baby_table *table, const divisor *a, pool room)
{
    uint64_t print = fingerprint(a);
    divisor multiple = divisor_take(table->c, &room);
    for (uint64_t slot = print & table->mask; table->slots[slot]; slot = (slot + 1) & table->mask) {
        if ((table->slots[slot] ^ print) >> MULTIPLIER_BITS)
            continue;
        uint64_t j = table->slots[slot] & ((UINT64_C(1) << MULTIPLIER_BITS) - 1);
        divisor_multiply(table->c, &multiple, table->base, j, room); /* Fingerprints only filter. */
        if (divisor_has_same_form(&multiple, a))
            return j;
    }
    return 0;
}

uint64_t giant_steps(const baby_table *table, divisor *position, const divisor *stride,
                     uint64_t limit, int64_t *offset, pool room)
{
    divisor opposite = divisor_take(table->c, &room);
    for (uint64_t taken = 0; taken < limit; taken++) {
        if (taken)
            divisor_add(table->c, position, position, stride, room);
        *offset = (int64_t)look_up(table, position, room);
        if (*offset || divisor_is_zero(position))
            return taken;
        divisor_negate(table->c, &opposite, position, room);
        if ((*offset = -(int64_t)look_up(table, &opposite, room)))
            return taken;
    }
    return limit;
}

uint64_t bounded_order_capacity(uint64_t bound)
{
    uint64_t count = 1;
    while (2 * count * (count + 1) < bound)
        count++;
    return count;
}

uint64_t bounded_order(const curve *c, const divisor *base, uint64_t bound, uint64_t *slots,
                       pool room)
{
    /* Without unique forms only zero can be recognized, so every multiple is a giant step. */
    uint64_t count = curve_has_unique_forms(c) ? bounded_order_capacity(bound) : 0;
    baby_table table = {.c = c, .base = base, .last = divisor_take(c, &room), .slots = slots};
    baby_table_clear(&table, count);
    uint64_t order = baby_steps(&table, count, room);
    if (!order) { /* The windows rise from count + 1, so the first multiple found is the order. */
        divisor stride = divisor_take(c, &room), position = divisor_take(c, &room);
        divisor_add(c, &stride, &table.last, base, room);
        divisor_add(c, &stride, &stride, &table.last, room);
        divisor_copy(&position, &stride);
        int64_t offset;
        uint64_t width = 2 * count + 1, limit = (bound + count) / width;
        uint64_t taken = giant_steps(&table, &position, &stride, limit, &offset, room);
        order = taken < limit ? (taken + 1) * width - (uint64_t)offset : 0;
    }
    return order <= bound ? order : 0;
}
