/* The operations of field.h on p^n elements. Only field.h includes this.
 *
 * An element is a word with its n coordinates side by side, each with a bit to spare.
 */

/* Reduce all coordinates at once, from below 2p. The spare bit tells which have reached p. */
ALWAYS_INLINE word reduce_coordinates(const field *k, word a)
{
    const extension *e = k->over_prime_field;
    word half = (word)1 << (e->bits - 1);
    return a - ((a + (half - k->p) * e->ones) >> (e->bits - 1) & e->ones) * k->p;
}

ALWAYS_INLINE word field_add(const field *k, word a, word b)
{
    return reduce_coordinates(k, a + b);
}

ALWAYS_INLINE word field_sub(const field *k, word a, word b)
{
    return reduce_coordinates(k, a + k->p * k->over_prime_field->ones - b);
}

ALWAYS_INLINE word remainder_of(const field *k, word a)
{
    a -= (word)((wide)a * k->over_prime_field->reciprocal >> 64) * k->p;
    return a < k->p ? a : a - k->p;
}

/* No sum here has more than 2n - 1 products of coordinates, so it fits in a word. */
ALWAYS_INLINE word product_in_degree(const field *k, word a, word b, int n)
{
    const extension *e = k->over_prime_field;
    word mask = ((word)1 << e->bits) - 1, product = 0;
    word x[EXTENSION_MAX_DEGREE], y[EXTENSION_MAX_DEGREE], high[EXTENSION_MAX_DEGREE];
    for (int i = 0; i < n; i++, a >>= e->bits, b >>= e->bits)
        x[i] = a & mask, y[i] = b & mask;
    for (int i = 2 * n - 2; i >= 0; i--) {
        word sum = 0;
        for (int j = i < n ? 0 : i - n + 1; j < n && j <= i; j++)
            sum += x[j] * y[i - j];
        for (int j = i < n ? 0 : i - n + 1; j < n - 1 && j <= i; j++)
            sum += high[j] * e->reducer[i - j];
        if (i >= n)
            high[i - n] = remainder_of(k, sum);
        else
            product = product << e->bits | remainder_of(k, sum);
    }
    return product;
}

static word field_mul(const field *k, word a, word b)
{
    int n = k->over_prime_field->degree;
    return n == 2   ? product_in_degree(k, a, b, 2)
           : n == 3 ? product_in_degree(k, a, b, 3)
           : n == 4 ? product_in_degree(k, a, b, 4)
                    : product_in_degree(k, a, b, n);
}

ALWAYS_INLINE wide field_accumulate(const field *k, wide sum, word a, word b)
{
    return field_add(k, (word)sum, field_mul(k, a, b));
}

ALWAYS_INLINE word field_reduce(const field *k, wide sum)
{
    return (void)k, (word)sum;
}

ALWAYS_INLINE word field_dot(const field *k, word a, word b, word c, word d)
{
    return field_add(k, field_mul(k, a, b), field_mul(k, c, d));
}

/* The digits of an integer, to the base p, are the coordinates. */
static inline word field_from_integer(const field *k, word digits)
{
    word a = 0;
    for (int shift = 0; digits; digits /= k->p, shift += k->over_prime_field->bits)
        a |= digits % k->p << shift;
    return a;
}

static inline word field_to_integer(const field *k, word a)
{
    int bits = k->over_prime_field->bits;
    word digits = 0;
    for (word power = 1; a; a >>= bits, power *= k->p)
        digits += (a & (((word)1 << bits) - 1)) * power;
    return digits;
}

static inline word field_power(const field *k, word a, word exponent);

static inline word field_invert(const field *k, word a)
{
    return field_power(k, a, k->q - 2);
}
