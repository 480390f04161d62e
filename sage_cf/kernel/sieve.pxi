# The sieve's part of compiled.pyx. Its input is described in sieve.py.

cdef enum:
    BATCH = 2048


def widest_lanes():
    """Return the most doubles that this processor takes at once: 8, 4, or 2 on the portable path."""
    return lanes_widest()


def _residue(coefficient, p):
    numerator, denominator = coefficient
    return numerator * pow(denominator, -1, p) % p


cdef class Sieve(_Owner):
    """Both stages of the sieve, for one plan and the box with these lower ends and sizes."""

    cdef box b
    cdef class_model model
    cdef lane_model lanes
    cdef bint has_lanes
    cdef int width
    cdef word *memory

    def __cinit__(self, plan, lows, sizes, int width):
        if not (len(lows) == len(sizes) <= MAX_PARAMETERS and min(sizes) > 0):
            raise ValueError(f"a box needs 1 to {MAX_PARAMETERS} ranges that are not empty")
        self.b.parameters = len(sizes)
        for i, size in enumerate(sizes):
            self.b.sizes[i] = size
        self.read_class_model(plan, lows)
        self.memory = <word *>self.allocate(candidate_words(&self.model), sizeof(word))
        self.has_lanes = plan.lanes is not None and plan.lanes.genus <= LANES_MAX_GENUS
        self.width = min(width, lanes_widest())
        if self.has_lanes:
            self.read_lane_model(plan.lanes, lows)

    cdef int *integers(self, values) except NULL:
        cdef int *result = <int *>self.allocate(len(values), sizeof(int))
        for i, value in enumerate(values):
            result[i] = value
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

    cdef int read_class_model(self, plan, lows) except -1:
        cdef class_model *model = &self.model
        cdef size_t i, primes = len(plan.primes), parameters = len(lows)
        given = self.read_formulas(&model.shape, [*plan.f, *plan.u, *plan.v, plan.branch])
        cdef size_t terms = model.shape.terms
        cdef field *fields = <field *>self.allocate(primes, sizeof(field))
        cdef word *coefficients = <word *>self.allocate(primes * terms, sizeof(word))
        cdef word *low_residues = <word *>self.allocate(primes * parameters, sizeof(word))
        for i, p in enumerate(plan.primes):
            fields[i] = _field(p)
            _read(&fields[i], coefficients + i * terms, [_residue(c, p) for c in given])
            _read(&fields[i], low_residues + i * parameters, lows)
        model.primes, model.fields = primes, fields
        model.coefficients, model.lows = coefficients, low_residues
        model.f_degree, model.u_degree = len(plan.f) - 1, len(plan.u) - 1
        model.v_degree, model.t, model.is_doubled = len(plan.v) - 1, plan.t, plan.is_doubled
        model.min_order, model.max_order = max(1, plan.min_order), plan.max_order
        return 0

    cdef int read_lane_model(self, plan, lows) except -1:
        if not (plan.p < LANES_PRIMES_BELOW and len(plan.polynomials) == 2 * plan.genus + 6):
            raise ValueError("the plan does not fit the lanes")
        given = self.read_formulas(&self.lanes.shape, plan.polynomials)
        residues = [_residue(c, plan.p) for c in given] + [low % plan.p for low in lows]
        cdef double *stored = <double *>self.allocate(len(residues), sizeof(double))
        for i, residue in enumerate(residues):
            stored[i] = residue
        self.lanes.coefficients, self.lanes.lows = stored, stored + self.lanes.shape.terms
        self.lanes.p, self.lanes.genus = plan.p, plan.genus
        self.lanes.digits, self.lanes.bound = plan.digits, plan.bound
        return 0

    def survivors(self, uint64_t start, uint64_t stop):
        """Return the numbers of the candidates in this range that pass both stages."""
        cdef unsigned char flags[BATCH]
        cdef uint64_t work = self.model.max_order * self.model.f_degree * self.model.f_degree
        cdef int i, count, batch = min(<uint64_t>BATCH, 4 + 20000000 // work)
        found = []
        while start < stop:
            count = min(<uint64_t>batch, stop - start)
            with nogil:
                if self.has_lanes:
                    lanes_flag(&self.lanes, &self.b, start, count, self.width, flags)
                else:
                    memset(flags, 1, count)
                for i in range(count):
                    if flags[i]:
                        flags[i] = candidate_survives(&self.model, &self.b, start + i, self.memory)
            for i in range(count):
                if flags[i]:
                    found.append(start + i)
            start += count
            PyErr_CheckSignals()
        return found
