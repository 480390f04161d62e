# What compiled.pyx uses of the C files. The headers document it.

from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t

cdef extern from "poly.h" nogil:
    ctypedef uint64_t word
    ctypedef struct field:
        word p, q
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
    divisor divisor_take(const curve *c, pool *room)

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
    bint multiples_reserve(multiples *table, uint64_t count)
    void multiples_release(multiples *table)

cdef extern from "lanes.h" nogil:
    int lanes_widest()

cdef extern from "operations.h" nogil:
    ctypedef struct extension:
        word *reducer
    bint extension_fits(word p, int degree)
    field extension_field(extension *e, word p, int degree)
    ctypedef struct operations:
        word (*field_from_integer)(const field *, word)
        word (*field_to_integer)(const field *, word)
        word (*field_mul)(const field *, word, word)
        void (*curve_prepare)(curve *, word)
        int64_t (*curve_character_sum)(const curve *, word, word)
        bint (*poly_is_squarefree)(const field *, const poly *, pool)
        void (*poly_make_monic)(const field *, poly *)
        bint (*divisor_is_on_curve)(const curve *, const divisor *, pool)
        void (*divisor_reduce)(const curve *, divisor *, pool)
        void (*divisor_add)(const curve *, divisor *, const divisor *, const divisor *, pool)
        void (*divisor_negate)(const curve *, divisor *, const divisor *, pool)
        void (*divisor_multiply)(const curve *, divisor *, const divisor *, uint64_t, pool)
        void (*divisor_normalize)(const curve *, divisor *, pool)
        bint (*place_above)(const curve *, poly *, const poly *, pool)
        void (*progression_start)(progression *, const curve *, const divisor *, const divisor *,
            uint64_t, int, word *, pool)
        uint64_t (*multiples_store)(multiples *, progression *, uint64_t, uint64_t, pool)
        uint64_t (*multiples_find)(const multiples *, progression *, const divisor *, const divisor
            *, uint64_t, uint64_t, int64_t *, pool)
        uint64_t (*progression_words)(const curve *, pool)
    const operations prime_field_operations, extension_field_operations
