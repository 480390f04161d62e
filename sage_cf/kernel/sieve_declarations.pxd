# What compiled_sieve.pyx uses of the C files. The headers document it.

from libc.stdint cimport uint8_t, uint32_t, uint64_t

cdef extern from "candidate.h" nogil:
    enum: MAX_PARAMETERS
    const uint32_t BAD_REDUCTION, OUT_OF_BOUNDS
    ctypedef uint64_t word
    ctypedef struct field:
        word p
    ctypedef struct formulas:
        int outputs, terms
        const int *term_ends
        const int *factor_ends
        const int *factors
    ctypedef struct box:
        int parameters
        uint64_t sizes[MAX_PARAMETERS]
        uint64_t strides[MAX_PARAMETERS]
        uint8_t is_numerator[MAX_PARAMETERS]
        formulas vanishing
        const uint64_t *coefficients
        const uint64_t *lows
    ctypedef struct shortlist:
        int count, capacity
        uint64_t *numbers
        uint64_t *offsets
    ctypedef struct class_model:
        formulas shape
        int f_degree, u_degree, v_degree, t, primes
        bint is_doubled
        const field *fields
        const word *coefficients
        const word *lows
        uint64_t min_order, max_order
    field field_new(word p)
    word field_from_integer(const field *k, word a)
    void box_offsets(const box *b, uint64_t number, uint64_t *offsets)
    uint64_t box_list(const box *b, uint64_t start, uint64_t stop, shortlist *found)
    uint64_t candidate_words(const class_model *model)
    uint32_t candidate_order(const class_model *model, int prime, const box *b,
                             const uint64_t *offsets, word *memory)
    bint candidate_survives(const class_model *model, const box *b, const uint64_t *offsets,
                            word *memory)

cdef extern from "lanes.h" nogil:
    enum: LANES_MAX_GENUS
    enum: LANES_PRIMES_BELOW
    ctypedef struct lane_model:
        formulas shape
        const double *coefficients
        const double *lows
        double p
        int genus, digits
        uint64_t bound
    int lanes_widest()
    void lanes_flag(const lane_model *model, const box *b, const shortlist *given, int width,
                    unsigned char *flags)

cdef extern from "tables.h" nogil:
    enum: MAX_TABLES
    enum: TABLE_PRIMES_BELOW
    enum: MASK_PADDING
    ctypedef struct table:
        uint64_t entries, masks, mask_bytes
        uint32_t *orders
        uint8_t *bits
    ctypedef struct table_set:
        int count, row_parameter
        uint64_t width
        table tables[MAX_TABLES]
    void table_init(table *t, const table_set *tables, const box *b, uint32_t p)
    void table_fill(table *t, const class_model *model, int prime, const box *b, uint64_t start,
                    uint64_t stop, word *memory)
    uint64_t table_mask(table *t, const table_set *tables, const box *b, uint64_t start,
                        uint64_t count)
    uint64_t tables_list(const table_set *tables, const box *b, uint64_t start, uint64_t stop,
                         shortlist *found)
