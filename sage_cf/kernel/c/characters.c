#include "characters.h"

#include <stddef.h>
#include <string.h>

/* In degree 1, the constant terms are laid out in rows of this length. */
#define ROW 64

/* The values of a polynomial in several variables, of which one runs along the rows. */
typedef struct {
    int32_t p;
    size_t side;        /* values that determine it along one variable */
    size_t row, stride; /* values in a row, and cells */
    const int8_t *characters;
} grid;

static grid grid_new(const curve *c, int degree, const int8_t *characters)
{
    size_t p = c->k.p, side = (size_t)c->f.degree + 1, row = degree == 1 ? ROW : p;
    return (grid){(int32_t)p, side < p ? side : p, row, (row + 7) / 8 * 8, characters};
}

/* The number of rows that determine all others. */
static size_t grid_rows(const grid *g, int degree)
{
    size_t rows = g->side;
    while (--degree > 1)
        rows *= g->side;
    return rows;
}

void characters_fill(int8_t *table, word p)
{
    memset(table, -1, p);
    table[0] = 0;
    for (word odd = 1, square = 0; odd < p; odd += 2) {
        square += odd - (square + odd >= p ? p : 0);
        table[square] = 1;
    }
}

uint64_t character_sum_cells(const curve *c, int degree)
{
    grid g = grid_new(c, degree, NULL);
    return grid_rows(&g, degree) * (2 * g.stride + g.side);
}

/* Return the product of f over the roots of the monic u, as an integer. This destroys u. */
static int32_t norm(const curve *c, poly u, pool room)
{
    const field *k = &c->k;
    poly rest = pool_take(&room);
    poly_copy(&rest, &c->f);
    for (word product = k->one;; poly_swap(&u, &rest)) {
        poly_divide(k, NULL, &rest, &u);
        if (rest.degree < 0)
            return 0;
        product = field_mul(k, product, field_power(k, rest.c[rest.degree], (word)u.degree));
        if (rest.degree == 0)
            return (int32_t)field_to_integer(k, product);
        if (u.degree & rest.degree & 1)
            product = k->p - product;
        poly_make_monic(k, &rest);
    }
}

/* Return the norm at an index whose digits are, from the top: the row's variable, u(0), others. */
static int32_t norm_at(const curve *c, const grid *g, int degree, word start, size_t index,
                       pool room)
{
    const field *k = &c->k;
    poly u = pool_take(&room);
    u.c[u.degree = degree] = k->one;
    for (int i = 2; i < degree; i++, index /= g->side)
        u.c[i] = field_from_integer(k, index % g->side);
    word along = index / g->side, across = index % g->side;
    if (degree > 1)
        u.c[1] = field_from_integer(k, along);
    u.c[0] = field_from_integer(k, start + (degree > 1 ? across : along + ROW * across));
    return norm(c, u, room);
}

/* Replace values by their forward differences of all orders, along every variable. */
static void take_differences(const grid *g, int32_t *values, size_t count)
{
    for (size_t block = 1; block < count; block *= g->side)
        for (int32_t *part = values; part < values + count; part += block * g->side)
            for (size_t order = 1; order < g->side; order++)
                for (size_t i = block * g->side - 1; i >= block * order; i--) {
                    int32_t difference = part[i] - part[i - block];
                    part[i] = difference + (difference < 0 ? g->p : 0);
                }
}

/* Raise the outermost variable by 1. Each order of its differences takes a block of cells. */
static void advance(const grid *g, int32_t *cells, size_t block)
{
    const int32_t p = g->p;
    for (size_t i = 0, end = block * (g->side - 1); i < end; i++) {
        int32_t sum = cells[i] + cells[i + block] - p;
        cells[i] = sum + (sum < 0 ? p : 0);
    }
}

static int64_t row_sum(const grid *g, const int32_t *values, size_t count)
{
    int64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += g->characters[values[i]];
    return sum;
}

/* Sum over this many values of the outermost variable, and over all values of the others. */
static int64_t sweep(const grid *g, int32_t *cells, size_t block, size_t steps)
{
    int64_t sum = 0;
    for (int32_t *inner = cells + block * g->side; steps--; advance(g, cells, block)) {
        if (block == g->stride) {
            sum += row_sum(g, cells, g->row);
        } else {
            memcpy(inner, cells, block * sizeof(int32_t));
            sum += sweep(g, inner, block / g->side, (size_t)g->p);
        }
    }
    return sum;
}

int64_t character_sum(const curve *c, int degree, word start, word stop, const int8_t *table,
                      int32_t *memory, pool room)
{
    grid g = grid_new(c, degree, table);
    size_t rows = grid_rows(&g, degree), count = stop - start;
    int32_t *corner = memory, *cells = memory + rows * g.side;
    if (degree == 1 && count < 4 * ROW) { /* Too few to pay for the differences. */
        int64_t sum = 0;
        for (; start < stop; start++) {
            word x = field_from_integer(&c->k, c->k.p - start), value = 0;
            for (int i = c->f.degree; i >= 0; i--)
                value = field_add(&c->k, field_mul(&c->k, value, x), c->f.c[i]);
            sum += table[field_to_integer(&c->k, value)];
        }
        return sum;
    }
    for (size_t index = 0; index < rows * g.side; index++)
        corner[index] = norm_at(c, &g, degree, start, index, room);
    take_differences(&g, corner, rows * g.side);
    for (size_t place = 0; place < g.stride; place++, advance(&g, corner, rows))
        for (size_t row = 0; row < rows; row++)
            cells[row * g.stride + place] = corner[row];
    if (degree > 1)
        return sweep(&g, cells, rows / g.side * g.stride, count);
    int64_t sum = sweep(&g, cells, g.stride, count / ROW);
    return sum + row_sum(&g, cells, count % ROW);
}
