#include "family.h"

static bool are_coprime(uint32_t a, uint32_t b)
{
    while (b > 1) {
        uint32_t remainder = a % b;
        a = b, b = remainder;
    }
    return b == 1 || a == 1;
}

int box_gap(const box *b, const uint64_t *offsets, int first, int end)
{
    for (int i = first; i < end; i++) {
        if (!b->is_numerator[i])
            continue;
        uint64_t height = b->sizes[i - 1];
        uint64_t size = offsets[i] < height ? height - offsets[i] : offsets[i] - height;
        if (!are_coprime((uint32_t)size, (uint32_t)offsets[i - 1] + 1))
            return i;
    }
    return -1;
}

static wide residue(const uint64_t *words, int i)
{
    return (wide)words[2 * i + 1] << 64 | words[2 * i];
}

int box_zero(const box *b, const uint64_t *offsets)
{
    const formulas *shape = &b->vanishing;
    for (int i = 0, term = 0, factor = 0; i < shape->outputs; i++) {
        wide sum = 0;
        int last = 0;
        for (; term < shape->term_ends[i]; term++) {
            wide product = residue(b->coefficients, term);
            for (; factor < shape->factor_ends[term]; factor++) {
                int j = shape->factors[factor];
                product *= residue(b->lows, j) + offsets[j];
                last = j > last ? j : last;
            }
            sum += product;
        }
        if (!sum)
            return last;
    }
    return -1;
}

uint64_t box_list(const box *b, uint64_t start, uint64_t stop, shortlist *found)
{
    uint64_t offsets[MAX_PARAMETERS];
    box_offsets(b, start, offsets);
    for (int changed = 0; start < stop && found->count < found->capacity;) {
        int last = box_gap(b, offsets, changed, b->parameters);
        if (last < 0) {
            shortlist_add(found, b, start++, offsets);
            last = b->parameters - 1;
        } else {
            start += b->strides[last] - start % b->strides[last];
            for (int i = last + 1; i < b->parameters; i++)
                offsets[i] = 0;
        }
        changed = box_advance(b, offsets, last);
    }
    return start < stop ? start : stop;
}
