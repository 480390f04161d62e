/* The formulas of batch.h, over the cells and operations that the including file defines.
 *
 * A monic polynomial of degree n is held as its n lower coefficients. Every degree is a constant
 * where these functions are inlined, so the compiler writes out a formula for each shape of curve.
 */
#define FORMULA TARGET ALWAYS_INLINE
#define MOST BATCH_MAX_DEGREE

typedef struct {
    modulus m;
    cell zero, one, branch;
    cell f[2 * MOST + 1], sqrt_f[MOST + 1], u[MOST], v[MOST]; /* u and v are the stride's */
} constants;

/* The scratch of one cell of walks, whose forms have the degree d. */
#define U(work) (work)
#define V(work) ((work) + 2 * d)
#define QUOTIENT(work) ((work) + 4 * d + 1)
#define PIVOT(work) (work)[6 * d + 1]

/* Replace each pivot by its inverse, with one inversion (Montgomery's trick). */
TARGET static void invert_pivots(const constants *k, cell *pivots, int count, int stride,
                                 unsigned char *has_failed)
{
    const modulus *m = &k->m;
    cell product = k->one;
    for (int i = 0; i < count; i++) {
        cell *pivot = pivots + i * stride;
        pivot[0] = nonzero(m, pivot[0], has_failed + i * WIDTH);
        pivot[1] = product;
        product = times(m, product, pivot[0]);
    }
    cell inverse = inverse_of(m, product);
    for (int i = count - 1; i >= 0; i--) {
        cell *pivot = pivots + i * stride, value = pivot[0];
        pivot[0] = times(m, inverse, pivot[1]);
        inverse = times(m, inverse, value);
    }
}

/* Reduce a, which has this many coefficients, modulo the monic u. The quotient stays on top. */
FORMULA void divide(const modulus *m, cell *a, int length, const cell *u, int degree)
{
    for (int top = length - 1; top >= degree; top--)
        for (int i = 0; i < degree; i++)
            a[top - degree + i] = minus(m, a[top - degree + i], times(m, a[top], u[i]));
}

/* Find the quotient s and the pivot r with (s/r) u = stride's v - v, modulo the stride's u.
 * This is Euclid's algorithm without inversions. Its identities hold even where a leading
 * coefficient vanishes, so a pivot that is not 0 is right. */
FORMULA void find_slope(const constants *k, cell *work, const cell *u, const cell *v, int d)
{
    const modulus *m = &k->m;
    cell a[MOST + 1] = {0}, b[MOST + 1] = {0}, s[MOST + 1] = {0}, t[MOST + 1] = {0};
    /* a = s u and b = t u */
    for (int i = 0; i < d; i++)
        a[i] = k->u[i], b[i] = minus(m, u[i], k->u[i]), s[i] = t[i] = k->zero;
    t[0] = k->one;
    for (int n = d - 1; n > 0; n--) { /* b has the degree n, and a one more. */
        bool is_first = n == d - 1;
        cell scale = times(m, b[n], b[n]), high = is_first ? b[n] : times(m, a[n + 1], b[n]);
        cell low = is_first ? b[n - 1] : times(m, a[n + 1], b[n - 1]);
        low = minus(m, times(m, a[n], b[n]), low);
        cell rest[MOST], cofactor[MOST + 1]; /* scale a - (high x + low) b */
        for (int i = 0; i < n; i++) {
            rest[i] = minus(m, times(m, scale, a[i]), times(m, low, b[i]));
            if (i)
                rest[i] = minus(m, rest[i], times(m, high, b[i - 1]));
        }
        int top = d - n;
        for (int i = 0; i <= top; i++) {
            cofactor[i] = i < top - 1 ? times(m, scale, s[i]) : k->zero;
            if (i < top)
                cofactor[i] = minus(m, cofactor[i], is_first ? low : times(m, low, t[i]));
            if (i)
                cofactor[i] = minus(m, cofactor[i], is_first ? high : times(m, high, t[i - 1]));
        }
        for (int i = 0; i <= n; i++)
            a[i] = b[i], b[i] = i < n ? rest[i] : k->zero;
        for (int i = 0; i <= top; i++)
            s[i] = t[i], t[i] = cofactor[i];
    }
    cell product[2 * MOST];
    for (int i = 0; i < d; i++) {
        cell gap = minus(m, k->v[i], v[i]);
        for (int j = 0; j < d; j++) {
            cell term = times(m, gap, t[j]);
            product[i + j] = i && j < d - 1 ? plus(m, product[i + j], term) : term;
        }
    }
    divide(m, product, 2 * d - 1, k->u, d);
    for (int i = 0; i < d; i++)
        QUOTIENT(work)[i] = product[i];
    PIVOT(work) = b[0];
}

/* Write the composition, of degree 2 d. The pivot has been inverted. */
FORMULA void write_composition(const constants *k, cell *work, const cell *u, const cell *v, int d)
{
    const modulus *m = &k->m;
    cell slope[MOST], new_u[2 * MOST], new_v[2 * MOST];
    for (int i = 0; i < d; i++) {
        slope[i] = times(m, QUOTIENT(work)[i], PIVOT(work));
        new_u[i] = k->zero, new_u[d + i] = plus(m, u[i], k->u[i]);
        new_v[i] = v[i], new_v[d + i] = slope[i];
    }
    for (int i = 0; i < d; i++)
        for (int j = 0; j < d; j++) {
            if (i + j >= 2 || d == 1) /* Reduction needs no lower terms. */
                new_u[i + j] = plus(m, new_u[i + j], times(m, u[i], k->u[j]));
            new_v[i + j] = plus(m, new_v[i + j], times(m, u[i], slope[j]));
        }
    for (int i = 0; i < 2 * d; i++)
        U(work)[i] = new_u[i], V(work)[i] = new_v[i];
}

/* Write the coefficients of (f - v^2)/u up to the degree top, for v with this many of them. */
FORMULA void write_complement(const constants *k, cell *quotient, int top, const cell *u,
                              int degree, const cell *v, int length, int f_degree)
{
    const modulus *m = &k->m;
    for (int i = top; i >= 0; i--) {
        int n = degree + i;
        cell sum = n <= f_degree ? k->f[n] : k->zero;
        for (int j = n - length + 1; 2 * j <= n; j++) {
            cell term = times(m, v[j], v[n - j]);
            sum = minus(m, sum, 2 * j < n ? plus(m, term, term) : term);
        }
        for (int j = i + 1; j <= top; j++)
            sum = minus(m, sum, times(m, quotient[j], u[n - j]));
        quotient[i] = sum;
    }
}

/* Begin a step of reduction from the degree n to the degree next. */
FORMULA void begin_reduction(const constants *k, cell *work, int d, int n, int next, int f_degree,
                             bool is_lifted)
{
    const modulus *m = &k->m;
    if (is_lifted) { /* Take the v that cancels the leading term of y at inf-. */
        for (int i = 0; i < n; i++)
            V(work)[i] = minus(m, V(work)[i], times(m, k->branch, U(work)[i]));
        V(work)[n] = minus(m, k->zero, k->branch);
    }
    write_complement(k, QUOTIENT(work), next, U(work), n, V(work), n + is_lifted, f_degree);
    PIVOT(work) = QUOTIENT(work)[next];
}

/* End that step, for a v with this many coefficients. The pivot has been inverted. */
FORMULA void end_reduction(const constants *k, cell *work, int d, int length, int next)
{
    const modulus *m = &k->m;
    cell u[2 * MOST], v[2 * MOST + 1];
    for (int i = 0; i < next; i++)
        U(work)[i] = u[i] = times(m, QUOTIENT(work)[i], PIVOT(work));
    for (int i = 0; i < length; i++)
        v[i] = minus(m, k->zero, V(work)[i]);
    divide(m, v, length, u, next);
    for (int i = 0; i < next; i++)
        V(work)[i] = shrunk(m, v[i]);
}

/* Write the fingerprints that forms.h defines. */
FORMULA void take_prints(const constants *k, uint64_t *prints, const cell *u, const cell *v, int d,
                         int f_degree)
{
    const modulus *m = &k->m;
    int genus = (f_degree - 1) / 2;
    cell shared[MOST + 2];
    if (d > genus) {
        write_complement(k, shared, d, u, d, v, d, f_degree);
        for (int i = 0; i < genus; i++)
            shared[i] = plus(m, shared[i], times(m, k->f[f_degree], u[i]));
    } else if (f_degree % 4 == 0) {
        for (int i = 0; i < d + 2; i++)
            shared[i] = i < d ? plus(m, k->sqrt_f[i], v[i]) : k->sqrt_f[i];
        divide(m, shared, d + 2, u, d);
    }
    mix_into(m, prints, f_degree % 4 ? u : shared, genus);
}

#define EACH_CELL for (cell *work = scratch; work < end; work += BATCH_SCRATCH(d))

FORMULA void step(const constants *k, batch *b, uint64_t *prints, unsigned char *has_failed,
                  int f_degree, int d)
{
    int count = b->walks / WIDTH;
    cell *scratch = (cell *)b->scratch, *end = scratch + count * BATCH_SCRATCH(d);
    cell *form = (cell *)b->present, *sum = (cell *)b->previous;
    EACH_CELL {
        find_slope(k, work, form, form + d, d);
        form += 2 * d;
    }
    invert_pivots(k, &PIVOT(scratch), count, BATCH_SCRATCH(d), has_failed);
    form = (cell *)b->present;
    EACH_CELL {
        write_composition(k, work, form, form + d, d);
        form += 2 * d;
    }
    for (int n = 2 * d; n > d; n -= 2) {
        bool is_lifted = n == d + 1 && f_degree % 2 == 0;
        int next = n == d + 1 ? d : n - 2;
        EACH_CELL begin_reduction(k, work, d, n, next, f_degree, is_lifted);
        invert_pivots(k, &PIVOT(scratch), count, BATCH_SCRATCH(d), has_failed);
        EACH_CELL end_reduction(k, work, d, n + is_lifted, next);
    }
    EACH_CELL {
        for (int i = 0; i < d; i++)
            sum[i] = U(work)[i], sum[d + i] = V(work)[i];
        take_prints(k, prints, sum, sum + d, d, f_degree);
        sum += 2 * d, prints += WIDTH;
    }
}

TARGET void BATCH_STEP(batch *b, uint64_t *prints, unsigned char *has_failed)
{
    const curve *c = b->c;
    const field *base = &c->k;
    int d = usual_degree(c);
    constants k;
    k.m = modulus_new(base), k.zero = constant(base, 0), k.one = constant(base, base->one);
    k.branch = constant(base, poly_coefficient(&c->sqrt_f, c->genus + 1));
    for (int i = 0; i <= c->f.degree; i++)
        k.f[i] = constant(base, c->f.c[i]);
    for (int i = 0; i <= c->sqrt_f.degree; i++)
        k.sqrt_f[i] = constant(base, c->sqrt_f.c[i]);
    for (int i = 0; i < d; i++) {
        k.u[i] = constant(base, b->stride->u.c[i]);
        k.v[i] = constant(base, poly_coefficient(&b->stride->v, i));
    }
#define SHAPE(n, size) \
    if (c->f.degree == n && d == size) step(&k, b, prints, has_failed, n, size); else
    /* Genus 2 and 3 have formulas of their own, and the other shapes share the loops. So do all in
     * an extension, where the products take the time, and under a sanitizer, to build sooner. */
#if !defined(EXTENSION_FIELDS) && !defined(__SANITIZE_ADDRESS__)
    SHAPE(5, 2) SHAPE(6, 2) SHAPE(7, 3) SHAPE(8, 3) SHAPE(8, 4)
#endif
        step(&k, b, prints, has_failed, c->f.degree, d);
}
