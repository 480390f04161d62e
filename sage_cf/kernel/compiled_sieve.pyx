# cython: language_level=3, auto_pickle=False
"""Python's access to the sieve. Its input is described in sieve.py."""

import math
import time

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from sage_cf.kernel.sieve_declarations cimport *

cdef enum:
    BATCH = 512
    LONGEST_ROW = 1 << 24


cdef class _Block:
    """C memory that is freed when the object goes."""

    cdef void *start

    def __dealloc__(self):
        free(self.start)


cdef void *_allocate(list owner, size_t count, size_t size) except NULL:
    """Return zeros that last as long as the list."""
    cdef _Block block = _Block()
    block.start = calloc(count + 1, size)
    if block.start == NULL:
        raise MemoryError
    owner.append(block)
    return block.start


def _residue(coefficient, p):
    numerator, denominator = coefficient
    return numerator * pow(denominator, -1, p) % p


cdef class Sieve:
    """
    Every stage of the sieve, for one plan and the box with these lower ends and sizes.

    It does not change once it is made, so threads may share it.
    """

    cdef list blocks
    cdef box b
    cdef class_model model
    cdef lane_model lanes
    cdef bint has_lanes
    cdef table_set tables
    cdef int batch_size
    cdef readonly uint64_t table_bytes

    def __cinit__(self, plan, lows, sizes):
        self.blocks = []
        self.read_box(plan, lows, sizes)
        self.read_class_model(&self.model, plan, plan.primes, lows)
        work = self.model.max_order * self.model.f_degree**2
        self.batch_size = min(BATCH, 4 + 20000000 // work)  # It is over before a user notices.
        self.has_lanes = plan.lanes is not None and plan.lanes.genus <= LANES_MAX_GENUS
        if self.has_lanes:
            self.read_lane_model(plan.lanes, lows)
        if plan.tables is not None:
            self.make_tables(plan, lows)

    cdef int *integers(self, values) except NULL:
        cdef int *result = <int *>_allocate(self.blocks, len(values), sizeof(int))
        for i, value in enumerate(values):
            result[i] = value
        return result

    cdef uint64_t *double_words(self, values) except NULL:
        cdef uint64_t *result = <uint64_t *>_allocate(self.blocks, len(values), 16)
        for i, value in enumerate(values):
            result[2 * i + 1], result[2 * i] = divmod(value % (<object>1 << 128), <object>1 << 64)
        return result

    cdef list read_formulas(self, formulas *shape, polynomials):
        """Store the shape of the polynomials, and return their coefficients."""
        coefficients, term_ends, factor_ends, factors = [], [], [], []
        for polynomial in polynomials:
            for coefficient, exponents in polynomial:
                coefficients.append(coefficient)
                for i in range(self.b.parameters):
                    factors += [i] * exponents[i]
                factor_ends.append(len(factors))
            term_ends.append(len(coefficients))
        shape.outputs, shape.terms = len(term_ends), len(coefficients)
        shape.term_ends = self.integers(term_ends)
        shape.factor_ends = self.integers(factor_ends)
        shape.factors = self.integers(factors)
        return coefficients

    cdef int read_box(self, plan, lows, sizes) except -1:
        if not (len(lows) == len(sizes) <= MAX_PARAMETERS and min(sizes) > 0):
            raise ValueError(f"a box needs 1 to {MAX_PARAMETERS} ranges that are not empty")
        self.b.parameters = len(sizes)
        for i, size in enumerate(sizes):
            self.b.sizes[i], self.b.strides[i] = size, math.prod(sizes[i + 1 :])
            self.b.is_numerator[i] = i > 0 and i in plan.numerators
        given = self.read_formulas(&self.b.vanishing, plan.vanishing)
        self.b.coefficients = self.double_words([numerator for numerator, _ in given])
        self.b.lows = self.double_words(lows)
        return 0

    cdef int read_class_model(self, class_model *model, plan, primes, lows) except -1:
        given = self.read_formulas(&model.shape, [*plan.f, *plan.u, *plan.v, plan.branch])
        cdef size_t i, j, count = len(primes), parameters = len(lows), terms = len(given)
        cdef field *fields = <field *>_allocate(self.blocks, count, sizeof(field))
        cdef word *coefficients = <word *>_allocate(self.blocks, count * terms, sizeof(word))
        cdef word *residues = <word *>_allocate(self.blocks, count * parameters, sizeof(word))
        for i, p in enumerate(primes):
            if not (p > 2 and p % 2 and p.bit_length() <= 62):
                raise ValueError(f"the kernel needs an odd prime below 2^62, not {p}")
            fields[i] = field_new(p)
            for j in range(terms):
                coefficients[i * terms + j] = field_from_integer(&fields[i], _residue(given[j], p))
            for j in range(parameters):
                residues[i * parameters + j] = field_from_integer(&fields[i], lows[j] % p)
            PyErr_CheckSignals()
        model.primes, model.fields = count, fields
        model.coefficients, model.lows = coefficients, residues
        model.f_degree, model.u_degree = len(plan.f) - 1, len(plan.u) - 1
        model.v_degree, model.t, model.is_doubled = len(plan.v) - 1, plan.t, plan.is_doubled
        model.min_order, model.max_order = max(1, plan.min_order), plan.max_order
        return 0

    cdef int read_lane_model(self, plan, lows) except -1:
        if not (plan.p < LANES_PRIMES_BELOW and len(plan.polynomials) == 2 * plan.genus + 6):
            raise ValueError("the plan does not fit the lanes")
        given = self.read_formulas(&self.lanes.shape, plan.polynomials)
        residues = [_residue(c, plan.p) for c in given] + [low % plan.p for low in lows]
        cdef double *stored = <double *>_allocate(self.blocks, len(residues), sizeof(double))
        for i, residue in enumerate(residues):
            stored[i] = residue
        self.lanes.coefficients, self.lanes.lows = stored, stored + self.lanes.shape.terms
        self.lanes.p, self.lanes.genus = plan.p, plan.genus
        self.lanes.digits, self.lanes.bound = plan.digits, plan.bound
        return 0

    cdef int make_tables(self, plan, lows) except -1:
        primes, row, width = plan.tables
        if not (
            0 < len(primes) <= MAX_TABLES
            and max(primes) < TABLE_PRIMES_BELOW
            and 0 <= row < self.b.parameters
            and 0 < width * self.b.strides[row] < LONGEST_ROW
            and (width % 8 == 0 or width == self.b.sizes[row])
        ):
            raise ValueError("the plan does not fit the tables")
        cdef class_model model
        cdef table *t
        cdef uint64_t done, end
        cdef int i
        self.read_class_model(&model, plan, primes, lows)
        scratch = []
        cdef word *memory = <word *>_allocate(scratch, candidate_words(&model), sizeof(word))
        self.tables.count, self.tables.row_parameter, self.tables.width = len(primes), row, width
        for i in range(self.tables.count):
            t = &self.tables.tables[i]
            table_init(t, &self.tables, &self.b, primes[i])
            t.orders = <uint32_t *>_allocate(self.blocks, t.entries, sizeof(uint32_t))
            t.bits = <uint8_t *>_allocate(self.blocks, t.masks * t.mask_bytes + MASK_PADDING, 1)
            self.table_bytes += t.entries * sizeof(uint32_t) + t.masks * t.mask_bytes
            done = 0
            while done < t.entries:
                end = min(t.entries, done + self.batch_size)
                with nogil:
                    table_fill(t, &model, i, &self.b, done, end, memory)
                done = end
                PyErr_CheckSignals()
            done = 0
            while done < t.masks:
                with nogil:
                    done = table_mask(t, &self.tables, &self.b, done, 1 + 4000000 // t.mask_bytes)
                if not done:
                    raise MemoryError
                PyErr_CheckSignals()
        return 0

    def orders(self, int prime, numbers):
        """
        Return the orders of some candidates, modulo the plan's prime at this position.

        Bad reduction gives 0, and an order out of the bounds ``None``.
        """
        if not 0 <= prime < self.model.primes:
            raise IndexError("the plan has no such prime")
        cdef uint64_t offsets[MAX_PARAMETERS]
        cdef uint32_t order
        scratch, found = [], []
        cdef word *memory = <word *>_allocate(scratch, candidate_words(&self.model), sizeof(word))
        for number in numbers:
            box_offsets(&self.b, number, offsets)
            order = candidate_order(&self.model, prime, &self.b, offsets, memory)
            found.append(None if order == OUT_OF_BOUNDS else order)
            PyErr_CheckSignals()
        return found

    def survivors(self, uint64_t start, uint64_t stop, int width, most, deadline):
        """
        Return the numbers of the candidates that pass every stage, and where the sieve stopped.

        That is before ``stop`` once it has found ``most``, or the monotonic clock is past the
        deadline. ``width`` chooses the instructions of the lanes.
        """
        cdef unsigned char flags[BATCH]
        cdef uint64_t numbers[BATCH]
        cdef shortlist passed
        cdef int i, parameters = self.b.parameters
        scratch, found = [], []
        cdef word *memory = <word *>_allocate(scratch, candidate_words(&self.model), sizeof(word))
        passed.capacity, passed.numbers = self.batch_size, numbers
        passed.offsets = <uint64_t *>_allocate(scratch, BATCH * parameters, sizeof(uint64_t))
        width = min(width, lanes_widest())
        while start < stop:
            with nogil:
                passed.count = 0
                if self.tables.count:
                    start = tables_list(&self.tables, &self.b, start, stop, &passed)
                else:
                    start = box_list(&self.b, start, stop, &passed)
                if self.has_lanes:
                    lanes_flag(&self.lanes, &self.b, &passed, width, flags)
                else:
                    memset(flags, 1, passed.count)
                for i in range(passed.count):
                    if flags[i]:
                        flags[i] = candidate_survives(
                            &self.model, &self.b, passed.offsets + i * parameters, memory
                        )
            for i in range(passed.count):
                if flags[i]:
                    found.append(numbers[i])
            PyErr_CheckSignals()
            if len(found) >= most or time.monotonic() > deadline:
                break
        return found, start
