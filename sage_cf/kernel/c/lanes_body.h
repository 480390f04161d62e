/* The code that lanes.h describes. Each file that includes it sets WIDTH and TARGET first. */
#include "lanes.h"

#include <float.h>

#include "field.h"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD < 0 || FLT_EVAL_METHOD == 2
#error "the lanes need double arithmetic that rounds as written"
#endif

/* The instructions beyond the baseline, if any. Vectors pass only between functions that agree. */
#ifndef TARGET
#define TARGET
#endif
#define LANES_INLINE TARGET ALWAYS_INLINE

typedef double lanes __attribute__((vector_size(8 * WIDTH)));

typedef struct {
    double p, inverse;
    lanes h0;
} ring;

/* Return the residue of least absolute value of x, a sum of up to 100 products of residues. */
LANES_INLINE lanes reduce(const ring *k, lanes x)
{
    const double rounder = 0x1.8p52; /* Adding it rounds to an integer. */
    return x - ((x * k->inverse + rounder) - rounder) * k->p;
}

/* A polynomial c0 + c1 x, with the product h0 c1 that multiplying by it needs. */
typedef struct {
    lanes c0, c1, h0_c1;
} linear;

LANES_INLINE linear linear_new(const ring *k, lanes c0, lanes c1)
{
    return (linear){c0, c1, reduce(k, k->h0 * c1)};
}

/* Return digit i of a b, not reduced, where b has this many digits. */
LANES_INLINE lanes product_digit(const linear *a, const lanes *b, int digits, int i)
{
    lanes sum = i < digits ? a->c0 * b[i] : a->c1 * b[i - 1];
    if (0 < i && i < digits)
        sum += a->c1 * b[i - 1];
    if (i % 2 == 0 && i + 1 < digits)
        sum -= a->h0_c1 * b[i + 1];
    return sum;
}

/* Set the quotient to N a/b modulo h, and return N, the norm of b. */
LANES_INLINE lanes divide(const ring *k, linear *quotient, const lanes *a, const lanes *b)
{
    lanes h0_b1 = reduce(k, k->h0 * b[1]);
    *quotient = linear_new(k, reduce(k, a[0] * b[0] + a[1] * h0_b1),
                           reduce(k, a[1] * b[0] - a[0] * b[1]));
    return reduce(k, b[0] * b[0] + b[1] * h0_b1);
}

LANES_INLINE void evaluate(const ring *k, const lane_model *model, const lanes *parameters,
                           lanes *values)
{
    const formulas *shape = &model->shape;
    for (int i = 0, term = 0, factor = 0; i < shape->outputs; i++) {
        lanes sum = {0};
        for (; term < shape->term_ends[i]; term++) {
            lanes product = (lanes){0} + model->coefficients[term];
            for (; factor < shape->factor_ends[term]; factor++)
                product = reduce(k, product * parameters[shape->factors[factor]]);
            sum += product;
        }
        values[i] = reduce(k, sum);
    }
}

/* Lift the root r to V, with n digits, and turn R = F into F - V^2. Both come out scaled. */
LANES_INLINE void lift_root(const ring *k, int g, int n, const lanes *r, lanes *V, lanes *R,
                            lanes *witness)
{
    lanes sum[LANES_MAX_GENUS + 3];
    for (int i = 0; i < n; i += 2) {
        linear t = linear_new(k, r[0], r[1]);
        if (i > 0) {
            lanes N = 2 * divide(k, &t, R + i, V), square = reduce(k, N * N);
            *witness = reduce(k, *witness * N);
            if (i + 1 == n)
                t.c1 = (lanes){0};
            for (int j = 0; j < i; j++)
                V[j] = reduce(k, N * V[j]), sum[j] = 2 * V[j];
            for (int j = i; j <= 2 * g + 2; j++)
                R[j] = reduce(k, square * R[j]);
        }
        sum[i] = V[i] = t.c0, sum[i + 1] = V[i + 1] = t.c1;
        for (int j = 1; j <= i + 2 && i + j <= 2 * g + 2; j++)
            R[i + j] = reduce(k, R[i + j] - product_digit(&t, sum, i + 2, j));
    }
}

/* Return a linear form in g digits, which no small integers annihilate by accident. */
LANES_INLINE lanes digest(const ring *k, const lanes *digits, int g)
{
    lanes sum = digits[0];
    for (int i = 1; i < g; i++)
        sum += digits[i] * (double)((i * i * 2654435761u >> 10) + 1);
    return reduce(k, sum);
}

/* Take the step of walk.h, leaving the next U in A. A symmetry or an irregular step makes the
 * witness zero for good. */
LANES_INLINE void step(const ring *k, int g, lanes *A, lanes *V, const lanes *B, lanes *digest_B,
                       lanes *witness)
{
    linear a;
    lanes twice_r[2] = {V[0] + V[0], V[1] + V[1]}, change[LANES_MAX_GENUS];
    lanes N = divide(k, &a, twice_r, B), square = reduce(k, N * N);
    for (int i = 0; i <= g + 1; i++) {
        V[i] = reduce(k, N * V[i]);
        if (i >= 2) {
            change[i - 2] = reduce(k, V[i] + V[i] - product_digit(&a, B, g + 1, i));
            V[i] -= change[i - 2];
        }
    }
    for (int i = 0; i <= g; i++)
        A[i] = reduce(k, square * A[i] + product_digit(&a, change, g, i));
    lanes digest_A = digest(k, A + 1, g), minor = reduce(k, A[0] * *digest_B - B[0] * digest_A);
    lanes factor = reduce(k, reduce(k, N * digest(k, change, g)) * minor);
    *witness = reduce(k, *witness * factor);
    *digest_B = digest_A;
}

/* Return a residue that is zero for each candidate to be flagged. */
LANES_INLINE lanes walk_half_period(const lane_model *model, const lanes *parameters, int g)
{
    ring k = {.p = model->p, .inverse = 1 / model->p};
    lanes values[2 * LANES_MAX_GENUS + 6], root[LANES_MAX_GENUS + 3], *R = values + 3;
    lanes A[LANES_MAX_GENUS + 1], V[LANES_MAX_GENUS + 2], B[LANES_MAX_GENUS + 1];
    lanes witness = (lanes){0} + 1;
    int n = model->digits;
    evaluate(&k, model, parameters, values);
    k.h0 = values[0];
    root[g + 1] = (lanes){0};
    lift_root(&k, g, n, values + 1, root, R, &witness);
    for (int i = 0; i <= g + 1; i++)
        V[i] = root[i];
    for (int i = 0; i <= g; i++)
        A[i] = (lanes){0} + (double)(i == n - 2), B[i] = R[n + i];
    lanes digest_B = digest(&k, B + 1, g);
    /* An order below n shows through a multiple below 2n. */
    uint64_t bound = model->bound > 2 * (uint64_t)n ? model->bound : 2 * (uint64_t)n;
    for (uint64_t next_order = n; next_order <= bound; next_order += 4) {
        step(&k, g, A, V, B, &digest_B, &witness);
        step(&k, g, B, V, A, &digest_B, &witness);
    }
    return witness;
}

LANES_INLINE void flag_list(const lane_model *model, const box *b, const shortlist *given,
                             unsigned char *flags, int g)
{
    lanes parameters[MAX_PARAMETERS];
    uint64_t p = (uint64_t)model->p;
    for (int done = 0, count = given->count; done < count; done += WIDTH) {
        for (int lane = 0; lane < WIDTH; lane++) {
            int candidate = done + lane < count ? done + lane : done;
            const uint64_t *offsets = given->offsets + candidate * b->parameters;
            for (int i = 0; i < b->parameters; i++)
                parameters[i][lane] = (int)(offsets[i] < p ? offsets[i] : offsets[i] % p);
        }
        for (int i = 0; i < b->parameters; i++) /* These stay below 2^25. */
            parameters[i] += model->lows[i];
        lanes witness = walk_half_period(model, parameters, g);
        for (int lane = 0; lane < WIDTH && done + lane < count; lane++)
            flags[done + lane] = witness[lane] == 0;
    }
}

LANES_INLINE void flag_by_genus(const lane_model *model, const box *b, const shortlist *given,
                                unsigned char *flags)
{
    if (model->genus == 2) /* A constant genus lets the compiler unroll the loops. */
        flag_list(model, b, given, flags, 2);
    else if (model->genus == 3)
        flag_list(model, b, given, flags, 3);
    else
        flag_list(model, b, given, flags, model->genus);
}
