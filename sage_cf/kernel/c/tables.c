#include "tables.h"

#include <stdlib.h>

#define BLOCK_WORDS 8 /* of a row, which pass through the masks together */
#define BLOCK_BITS (64 * BLOCK_WORDS)
#define EFFORT (1 << 18) /* rows, blocks and single candidates in one call */

/* Two products in place of a division (Lemire, Kaser and Kurz). */
static inline uint32_t residue(const table *t, uint64_t n)
{
    return (uint32_t)(n >> 32 ? n % t->p : (uint64_t)((wide)(t->reciprocal * n) * t->p >> 64));
}

/* Return the mixed-radix number of the classes of the parameters from first to before end. */
static inline uint64_t entry_of(const table *t, const box *b, const uint64_t *offsets, int first,
                                int end)
{
    uint64_t entry = 0;
    for (int i = first; i < end; i++) {
        if (t->classes[i] == 1)
            continue;
        uint32_t class = residue(t, offsets[i]);
        if (b->is_numerator[i]) { /* The class p is infinity. */
            uint32_t inverse = t->inverses[residue(t, offsets[i - 1] + 1)];
            class += t->p - residue(t, b->sizes[i - 1]);
            class = inverse ? residue(t, class * inverse) : t->p;
        }
        entry = entry * t->classes[i] + class;
    }
    return entry;
}

/* A row of numerators needs a mask for each residue of their denominator. */
static inline uint32_t denominators(const table *t, const table_set *set, const box *b)
{
    return b->is_numerator[set->row_parameter] ? t->p : 1;
}

void table_init(table *t, const table_set *set, const box *b, uint32_t p)
{
    int row = set->row_parameter;
    t->p = p, t->reciprocal = UINT64_MAX / p + 1;
    t->inverses[0] = 0, t->inverses[1] = 1;
    for (uint32_t a = 2; a < p; a++)
        t->inverses[a] = (uint8_t)((p - p / a) * t->inverses[p % a] % p);
    t->entries = 1;
    for (int i = 0; i < b->parameters; i++) {
        bool is_denominator = i + 1 < b->parameters && b->is_numerator[i + 1];
        uint32_t integers = b->sizes[i] < p ? (uint32_t)b->sizes[i] : p;
        t->classes[i] = is_denominator ? 1 : b->is_numerator[i] ? p + 1 : integers;
        if (i == row)
            t->masks = t->entries * denominators(t, set, b);
        t->entries *= t->classes[i];
    }
    uint64_t values = set->width < b->sizes[row] ? set->width + 8 * p : b->sizes[row];
    t->mask_bytes = (values * b->strides[row] + 7) / 8;
}

void table_fill(table *t, const class_model *model, int prime, const box *b, uint64_t start,
                uint64_t stop, word *memory)
{
    uint64_t offsets[MAX_PARAMETERS];
    for (; start < stop; start++) {
        uint64_t rest = start;
        for (int i = b->parameters - 1; i >= 0; i--) {
            uint64_t class = rest % t->classes[i];
            rest /= t->classes[i];
            offsets[i] = class;
            if (b->is_numerator[i]) { /* The fraction is class/1, or 1/p. */
                offsets[i] = b->sizes[i - 1] + (class < t->p ? class : 1);
                offsets[--i] = class < t->p ? 0 : t->p - 1;
            }
        }
        t->orders[start] = candidate_order(model, prime, b, offsets, memory);
    }
}

/* For each bit of a mask, find its entry among those that share the classes before the row. Set the
 * bit in wanted, unless it is a gap of the box wherever the mask is used. */
static void row_entries(const table *t, const table_set *set, const box *b, uint32_t denominator,
                        uint32_t *entries, uint8_t *wanted)
{
    int row = set->row_parameter, is_cut = set->width < b->sizes[row];
    uint64_t offsets[MAX_PARAMETERS] = {0};
    if (b->is_numerator[row])
        offsets[row - 1] = denominator;
    for (uint64_t bit = 0; bit < 8 * t->mask_bytes && offsets[row] < b->sizes[row]; bit++) {
        entries[bit] = (uint32_t)entry_of(t, b, offsets, row, b->parameters);
        if (box_gap(b, offsets, row + 1 + is_cut, b->parameters) < 0)
            wanted[bit / 8] |= (uint8_t)(1 << bit % 8);
        for (int i = b->parameters - 1; ++offsets[i] == b->sizes[i] && i > row; i--)
            offsets[i] = 0;
    }
}

uint64_t table_mask(table *t, const table_set *set, const box *b, uint64_t start, uint64_t count)
{
    uint64_t prefixes = t->masks / denominators(t, set, b), end = (start / prefixes + 1) * prefixes;
    uint32_t *entries = calloc(t->mask_bytes, 8 * sizeof(uint32_t) + 1);
    if (!entries)
        return 0;
    uint8_t *wanted = (uint8_t *)(entries + 8 * t->mask_bytes);
    row_entries(t, set, b, (uint32_t)(start / prefixes), entries, wanted);
    for (; start < end && count--; start++) {
        const uint32_t *orders = t->orders + start % prefixes * (t->entries / prefixes);
        uint8_t *mask = t->bits + start * t->mask_bytes;
        for (uint64_t byte = 0; byte < t->mask_bytes; byte++) {
            unsigned bits = 0;
            for (int bit = 0; bit < 8; bit++)
                bits |= (unsigned)(orders[entries[8 * byte + bit]] != OUT_OF_BOUNDS) << bit;
            mask[byte] = (uint8_t)bits & wanted[byte];
        }
    }
    free(entries);
    return start;
}

/* Return the mask of the row that starts at these offsets. */
static inline const uint8_t *mask_of(const table *t, const table_set *set, const box *b,
                                     const uint64_t *offsets)
{
    int row = set->row_parameter;
    uint64_t mask = entry_of(t, b, offsets, 0, row);
    if (b->is_numerator[row]) {
        uint64_t prefixes = 1;
        for (int i = 0; i < row; i++)
            prefixes *= t->classes[i];
        mask += residue(t, offsets[row - 1]) * prefixes;
    }
    const uint8_t *bits = t->bits + mask * t->mask_bytes;
    if (offsets[row]) /* Eight values take as many bytes as one takes bits. */
        bits += residue(t, offsets[row] / 8) * b->strides[row];
    return bits;
}

/* Every processor has vectors of this size. Masks are read from any byte. */
typedef uint64_t pair __attribute__((vector_size(16), aligned(1), may_alias));

/* Combine one block of all the masks, and tell whether a bit is left. */
static inline bool combine(const uint8_t *const *masks, int count, uint64_t byte, uint64_t *block)
{
    const pair *next = (const pair *)(masks[0] + byte);
    pair a = next[0], b = next[1], c = next[2], d = next[3];
    for (int i = 1; i < count; i++) { /* Leaving early would cost more in mispredicted branches. */
        next = (const pair *)(masks[i] + byte);
        a &= next[0], b &= next[1], c &= next[2], d &= next[3];
    }
    pair any = a | b | c | d, *result = (pair *)block;
    if (!(any[0] | any[1]))
        return false;
    result[0] = a, result[1] = b, result[2] = c, result[3] = d;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    for (int j = 0; j < BLOCK_WORDS; j++)
        block[j] = __builtin_bswap64(block[j]);
#endif
    return true;
}

/* Return -1 if a candidate that passed the masks stays. Otherwise return a parameter such that all
 * the candidates which agree with this one that far are dropped too. */
static int rejection(const table_set *set, const box *b, const uint64_t *offsets)
{
    uint32_t order = BAD_REDUCTION;
    for (int i = 0, last; i < set->count; i++) {
        const table *t = set->tables + i;
        uint32_t here = t->orders[entry_of(t, b, offsets, 0, b->parameters)];
        if (here != BAD_REDUCTION && order != BAD_REDUCTION && here != order)
            return b->parameters - 1;
        order = here == BAD_REDUCTION ? order : here;
        /* What is bad twice is most often singular, and would be bad at all the other primes. */
        if (i == 1 && order == BAD_REDUCTION && (last = box_zero(b, offsets)) >= 0)
            return last;
    }
    return box_gap(b, offsets, set->row_parameter, b->parameters);
}

/* List the candidates of the row that starts at this number and these offsets, from next to before
 * stop. Return where to go on, which may be past the row. */
static uint64_t list_row(const table_set *set, const box *b, uint64_t first, const uint64_t *origin,
                         uint64_t next, uint64_t stop, shortlist *found, int *effort)
{
    int row = set->row_parameter;
    const uint8_t *masks[MAX_TABLES];
    uint64_t offsets[MAX_PARAMETERS], block[BLOCK_WORDS];
    for (int i = 0; i < set->count; i++)
        masks[i] = mask_of(set->tables + i, set, b, origin);
    for (int i = 0; i < row; i++)
        offsets[i] = origin[i];
    for (uint64_t bit = (next - first) & ~UINT64_C(7); first + bit < stop; bit += BLOCK_BITS) {
        --*effort;
        if (!combine(masks, set->count, bit / 8, block))
            continue;
        for (int j = 0; j < BLOCK_WORDS; j++) {
            for (uint64_t left = block[j]; left; left &= left - 1) {
                uint32_t place = (uint32_t)bit + 64 * j + __builtin_ctzll(left);
                uint64_t number = first + place;
                if (number < next)
                    continue;
                if (number >= stop)
                    return stop;
                for (int i = b->parameters - 1; i > row; i--) {
                    offsets[i] = place % (uint32_t)b->sizes[i];
                    place /= (uint32_t)b->sizes[i];
                }
                offsets[row] = origin[row] + place;
                --*effort;
                int last = rejection(set, b, offsets);
                if (last < 0) {
                    shortlist_add(found, b, number, offsets);
                    if (found->count == found->capacity)
                        return number + 1;
                } else if (b->strides[last] > 1) {
                    next = number + b->strides[last] - number % b->strides[last];
                    if (next >= stop)
                        return next;
                }
            }
        }
    }
    return stop;
}

uint64_t tables_list(const table_set *set, const box *b, uint64_t start, uint64_t stop,
                     shortlist *found)
{
    int row = set->row_parameter, effort = EFFORT;
    uint64_t origin[MAX_PARAMETERS], stride = b->strides[row], first = 0;
    bool is_placed = false;
    while (start < stop && found->count < found->capacity && effort-- > 0) {
        if (!is_placed) {
            box_offsets(b, start, origin);
            first = start - start % stride - origin[row] % set->width * stride;
            origin[row] -= origin[row] % set->width;
        }
        uint64_t left = b->sizes[row] - origin[row];
        uint64_t end = first + (left < set->width ? left : set->width) * stride;
        int gap = box_gap(b, origin, 0, row);
        if (gap < 0)
            start = list_row(set, b, first, origin, start, end < stop ? end : stop, found, &effort);
        else
            start = gap == row - 1 ? end : start + b->strides[gap] - start % b->strides[gap];
        if ((is_placed = start == end)) {
            first = end;
            origin[row] += set->width - 1;
            box_advance(b, origin, row);
        }
    }
    return start < stop ? start : stop;
}
