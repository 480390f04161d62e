#include "candidate.h"

#include <stddef.h>

/* The outputs outnumber the degree of each of f, u and v, and doubling squares u. */
static int largest_degree(const class_model *model)
{
    return 2 * model->shape.outputs;
}

uint64_t candidate_words(const class_model *model)
{
    uint64_t slots = baby_table_slots(bounded_order_capacity(model->max_order));
    return curve_words(largest_degree(model)) + slots;
}

static void evaluate(const class_model *model, int prime, const box *b, const uint64_t *offsets,
                     word *values)
{
    const field *k = model->fields + prime;
    const formulas *shape = &model->shape;
    const word *coefficients = model->coefficients + (uint64_t)prime * shape->terms;
    const word *lows = model->lows + (uint64_t)prime * b->parameters;
    word parameters[MAX_PARAMETERS];
    for (int i = 0; i < b->parameters; i++)
        parameters[i] = field_add(k, lows[i], field_from_integer(k, offsets[i]));
    for (int i = 0, term = 0, factor = 0; i < shape->outputs; i++) {
        values[i] = 0;
        for (; term < shape->term_ends[i]; term++) {
            word product = coefficients[term];
            for (; factor < shape->factor_ends[term]; factor++)
                product = field_mul(k, product, parameters[shape->factors[factor]]);
            values[i] = field_add(k, values[i], product);
        }
    }
}

/* Move the next values into a polynomial, and tell whether it has its full degree. */
static bool read_poly(poly *a, word **values, int degree)
{
    poly_copy(a, &(poly){degree, *values});
    poly_trim(a, degree);
    *values += degree + 1;
    return a->degree == degree;
}

uint32_t candidate_order(const class_model *model, int prime, const box *b, const uint64_t *offsets,
                         word *memory)
{
    curve c;
    pool room = curve_init(&c, model->fields + prime, largest_degree(model), memory);
    divisor a = divisor_take(&c, &room);
    word *values = pool_take(&room).c;
    evaluate(model, prime, b, offsets, values);
    if (!read_poly(&c.f, &values, model->f_degree) || !read_poly(&a.u, &values, model->u_degree) ||
        !poly_is_squarefree(&c.k, &c.f, room))
        return BAD_REDUCTION;
    read_poly(&a.v, &values, model->v_degree);
    curve_prepare(&c, *values);
    poly_make_monic(&c.k, &a.u);
    a.t = model->t;
    poly_divide(&c.k, NULL, &a.v, &a.u);
    if (model->is_doubled) /* On an even model, the half of it need not be a class. */
        divisor_add(&c, &a, &a, &a, room);
    else
        divisor_reduce(&c, &a, room);
    uint64_t *slots = memory + curve_words(largest_degree(model));
    uint64_t order = bounded_order(&c, &a, model->max_order, slots, room);
    return order >= model->min_order ? (uint32_t)order : OUT_OF_BOUNDS;
}

bool candidate_survives(const class_model *model, const box *b, const uint64_t *offsets,
                        word *memory)
{
    if (box_zero(b, offsets) >= 0)
        return false;
    for (int prime = 0; prime < model->primes; prime++) {
        uint32_t order = candidate_order(model, prime, b, offsets, memory);
        if (order != BAD_REDUCTION)
            return order != OUT_OF_BOUNDS;
    }
    return false;
}
