# What compiled.pyx uses of the C files. The headers document it.

from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t

cdef extern from "poly.h" nogil:
    ctypedef uint64_t word
    ctypedef struct field:
        word p
    ctypedef struct poly:
        int degree
        word *c
    ctypedef struct pool:
        pass
    field field_new(word p)
    word field_from_integer(const field *k, word a)
    word field_to_integer(const field *k, word a)
    word field_mul(const field *k, word a, word b)
    word field_invert(const field *k, word a)
    void poly_trim(poly *a, int bound)
    void poly_make_monic(const field *k, poly *a)
    bint poly_is_squarefree(const field *k, const poly *a, pool room)

cdef extern from "walk.h" nogil:
    ctypedef enum walk_event:
        WALK_GOES_ON
    ctypedef struct walk:
        field k
        int genus
        poly h
        word *A
        word *V
        word *B
        word z, A_scale, B_scale
        uint64_t steps, depth, previous_depth
    uint64_t walk_words(int genus)
    void walk_init(walk *w, word p, int genus, word *memory)
    void walk_start(walk *w)
    walk_event walk_run(walk *w, uint64_t steps)

cdef extern from "forms.h" nogil:
    ctypedef struct curve:
        field k
        poly f, sqrt_f
        int genus
    ctypedef struct divisor:
        poly u, v
        int t
    uint64_t curve_words(int degree)
    pool curve_init(curve *c, const field *k, int degree, word *memory)
    void curve_prepare(curve *c, word branch)
    int64_t curve_character_sum(const curve *c, word start, word stop)
    divisor divisor_take(const curve *c, pool *room)
    bint divisor_is_on_curve(const curve *c, const divisor *a, pool room)
    void divisor_reduce(const curve *c, divisor *a, pool room)
    void divisor_add(const curve *c, divisor *r, const divisor *a, const divisor *b, pool room)
    void divisor_negate(const curve *c, divisor *r, const divisor *a, pool room)
    void divisor_multiply(const curve *c, divisor *r, const divisor *a, uint64_t n, pool room)
    void divisor_normalize(const curve *c, divisor *a, pool room)
    bint place_above(const curve *c, poly *v, const poly *u, pool room)

cdef extern from "characters.h" nogil:
    enum: CHARACTER_PRIMES_BELOW
    void characters_fill(int8_t *table, word p)
    uint64_t character_sum_cells(const curve *c, int degree)
    int64_t character_sum(const curve *c, int degree, word start, word stop, const int8_t *table,
                          int32_t *memory, pool room)

cdef extern from "multiples.h" nogil:
    enum: MULTIPLES_MAX_COUNT
    ctypedef struct progression:
        int length
    ctypedef struct multiples:
        const divisor *base
        uint64_t *slots
    uint64_t progression_words(const curve *c, pool room)
    void progression_start(progression *w, const curve *c, const divisor *start,
                           const divisor *step, uint64_t terms, int width, word *memory, pool room)
    bint multiples_reserve(multiples *table, uint64_t count)
    void multiples_release(multiples *table)
    uint64_t multiples_store(multiples *table, progression *w, uint64_t first, uint64_t last,
                             pool room)
    uint64_t multiples_find(const multiples *table, progression *w, const divisor *start,
                            const divisor *step, uint64_t first, uint64_t stop, int64_t *offset,
                            pool room)

cdef extern from "lanes.h" nogil:
    int lanes_widest()
