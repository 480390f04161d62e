#include "progression.h"

/* With fewer terms, or over a smaller field, a batch gains nothing. */
#define FEWEST_TERMS 48
#define SMALLEST_FIELD 11

static bool may_batch(const curve *c)
{
    return c->genus >= 1 && c->genus <= BATCH_MAX_GENUS && c->k.q >= SMALLEST_FIELD;
}

uint64_t progression_words(const curve *c, pool room)
{
    uint64_t forms = 2 * (uint64_t)room.capacity * (may_batch(c) ? BATCH_MAX_WALKS + 1 : 2);
    return forms + (may_batch(c) ? batch_words(c) : 0);
}

static void place(progression *w, int walk, pool room)
{
    const divisor *a = &w->stragglers[walk];
    w->prints[walk] = divisor_fingerprint(w->c, a, room);
    if (w->is_batched)
        batch_put(&w->together, walk, a);
}

void progression_start(progression *w, const curve *c, const divisor *start, const divisor *step,
                       uint64_t terms, int width, word *memory, pool room)
{
    pool own = {memory, room.capacity};
    w->c = c, w->has_begun = false, w->length = 1;
    w->stride = divisor_take(c, &own);
    w->is_batched = false;
    if (may_batch(c) && terms >= FEWEST_TERMS) {
        /* A walk costs one slow sum to start, and a block about as much for its inversions. */
        int length = 8;
        while (length < BATCH_MAX_WALKS && (uint64_t)length * length < terms / 2)
            length += 8;
        for (int tries = 0; tries < 3 && !w->is_batched && length; tries++, length -= 8) {
            divisor_multiply(c, &w->stride, step, (uint64_t)length, room);
            if ((w->is_batched = w->stride.u.degree == usual_degree(c)))
                w->length = length;
        }
    }
    for (int walk = 0; walk < w->length; walk++)
        w->stragglers[walk] = divisor_take(c, &own);
    if (w->is_batched)
        batch_init(&w->together, c, &w->stride, w->length, width, own.next);
    else
        divisor_copy(&w->stride, step);
    divisor_copy(&w->stragglers[0], start);
    for (int walk = 0; walk < w->length; walk++) {
        if (walk)
            divisor_add(c, &w->stragglers[walk], &w->stragglers[walk - 1], step, room);
        place(w, walk, room);
    }
}

void progression_next(progression *w, pool room)
{
    if (!w->has_begun) {
        w->has_begun = true;
        return;
    }
    int failures[BATCH_MAX_WALKS];
    failures[0] = 0;
    int count = w->is_batched ? batch_step(&w->together, w->prints, failures) : 1;
    for (int i = 0; i < count; i++) {
        divisor *a = &w->stragglers[failures[i]];
        if (w->is_batched)
            batch_get_previous(&w->together, failures[i], a);
        divisor_add(w->c, a, a, &w->stride, room);
        place(w, failures[i], room);
    }
}
