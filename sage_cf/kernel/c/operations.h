/* The functions on divisor classes, compiled for prime fields and again for their extensions. */
#ifndef SAGE_CF_OPERATIONS_H
#define SAGE_CF_OPERATIONS_H

#include "multiples.h"

#define OPERATIONS(X) \
    X(field_from_integer) X(field_to_integer) X(field_mul) X(curve_prepare) \
    X(curve_character_sum) X(poly_is_squarefree) X(poly_make_monic) X(divisor_is_on_curve) \
    X(divisor_reduce) X(divisor_add) X(divisor_negate) X(divisor_multiply) X(divisor_normalize) \
    X(place_above) X(progression_start) X(multiples_store) X(multiples_find) \
    X(progression_words)

#define OPERATION_MEMBER(name) __typeof__(name) *name;
#define OPERATION_VALUE(name) name,

typedef struct {
    OPERATIONS(OPERATION_MEMBER)
} operations;

extern const operations prime_field_operations, extension_field_operations;

/* Tell whether the extension of this degree is among those of extension_field.h. */
bool extension_fits(word p, int degree);

/* Complete an extension whose reducer is set, and return its field. */
field extension_field(extension *e, word p, int degree);

#endif
