#define _DEFAULT_SOURCE 1
#include "multiples.h"

#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#define MULTIPLIER_MASK ((UINT64_C(1) << 25) - 1)
#define HUGE_PAGE ((size_t)1 << 21)

bool multiples_reserve(multiples *table, uint64_t count)
{
    multiples_release(table);
    uint64_t most = 2 * MULTIPLES_MAX_COUNT;
    table->slot_count = 3 * count + 1 < most ? 3 * count + 1 : most;
    size_t size = table->slot_count * sizeof(uint64_t);
    void *memory;
    if (posix_memalign(&memory, size < HUGE_PAGE ? 64 : HUGE_PAGE, size))
        return false;
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE) /* Faults on small pages would take longer than the arithmetic. */
        madvise(memory, size, MADV_HUGEPAGE);
#endif
    table->slots = memset(memory, 0, size);
    return true;
}

void multiples_release(multiples *table)
{
    free(table->slots);
    table->slots = NULL;
}

/* The low bits of a fingerprint choose its slot, and the high ones are kept in it. */
static uint64_t home(const multiples *table, uint64_t print)
{
    return (uint32_t)print * table->slot_count >> 32;
}

static uint64_t following(const multiples *table, uint64_t slot)
{
    return slot + 1 < table->slot_count ? slot + 1 : 0;
}

/* Move to the next block, and return how many of its terms are wanted. */
static int next_block(const multiples *table, progression *w, uint64_t wanted, pool room)
{
    progression_next(w, room);
    int count = wanted < (uint64_t)w->length ? (int)wanted : w->length;
    for (int i = 0; i < count; i++)
        __builtin_prefetch(table->slots + home(table, w->prints[i]));
    return count;
}

uint64_t multiples_store(multiples *table, progression *w, uint64_t first, uint64_t last, pool room)
{
    divisor multiple = divisor_take(w->c, &room);
    uint64_t zero_print = divisor_fingerprint(w->c, &multiple, room);
    for (uint64_t j = first; j <= last;) {
        int count = next_block(table, w, last + 1 - j, room);
        for (int i = 0; i < count; i++, j++) {
            uint64_t print = w->prints[i], slot = home(table, print);
            if (print == zero_print) {
                divisor_multiply(w->c, &multiple, table->base, j, room);
                if (divisor_is_zero(&multiple))
                    return j;
            }
            while (table->slots[slot])
                slot = following(table, slot);
            table->slots[slot] = (print & ~MULTIPLIER_MASK) | j;
        }
    }
    return 0;
}

/* Tell whether start + k step is j or -j times the base, and set the offset to that. */
static bool is_match(const curve *c, const divisor *base, const divisor *start, const divisor *step,
                     uint64_t k, uint64_t j, int64_t *offset, pool room)
{
    divisor term = divisor_take(c, &room), multiple = divisor_take(c, &room);
    divisor sum = divisor_take(c, &room);
    divisor_multiply(c, &term, step, k, room);
    divisor_add(c, &term, &term, start, room);
    divisor_multiply(c, &multiple, base, j, room);
    for (int sign = -1; sign <= 1; sign += 2) {
        divisor_add(c, &sum, &term, &multiple, room);
        *offset = sign * (int64_t)j;
        if (divisor_is_zero(&sum))
            return true;
        divisor_negate(c, &multiple, &multiple, room);
    }
    return false;
}

uint64_t multiples_find(const multiples *table, progression *w, const divisor *start,
                        const divisor *step, uint64_t first, uint64_t stop, int64_t *offset,
                        pool room)
{
    const curve *c = w->c;
    divisor zero = divisor_take(c, &room);
    uint64_t zero_print = divisor_fingerprint(c, &zero, room);
    for (uint64_t k = first; k < stop;) {
        int count = next_block(table, w, stop - k, room);
        for (int i = 0; i < count; i++, k++) {
            uint64_t print = w->prints[i], entry;
            if (print == zero_print && is_match(c, table->base, start, step, k, 0, offset, room))
                return k;
            for (uint64_t slot = home(table, print); (entry = table->slots[slot]);
                 slot = following(table, slot))
                if ((entry ^ print) <= MULTIPLIER_MASK &&
                    is_match(c, table->base, start, step, k, entry & MULTIPLIER_MASK, offset, room))
                    return k;
        }
    }
    return stop;
}
