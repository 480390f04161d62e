/* All the arithmetic of divisor classes once more, over the fields of extension_field.h. */
#define _DEFAULT_SOURCE 1
#define EXTENSION_FIELDS
#include "operations.h"

#include "forms.c"
#include "jacobian.c"
#include "multiples.c"
#include "poly.c"
#include "progression.c"

#include "batch.c" /* Last, since it defines macros. */

const operations extension_field_operations = {OPERATIONS(OPERATION_VALUE)};

static int coordinate_bits(word p)
{
    return 65 - __builtin_clzll(p);
}

bool extension_fits(word p, int degree)
{
    return p > 2 && degree > 1 && degree <= 64 / coordinate_bits(p);
}

field extension_field(extension *e, word p, int degree)
{
    field k = {.p = p, .q = 1, .one = 1, .over_prime_field = e};
    e->degree = degree, e->bits = coordinate_bits(p), e->ones = 0;
    e->reciprocal = UINT64_MAX / p;
    for (int i = 0; i < degree; i++)
        k.q *= p, e->ones = e->ones << e->bits | 1;
    return k;
}
