# Divisor classes modulo a prime. A form is a tuple (u, v, t), with tuples of coefficients.

cdef tuple _coefficients(const field *k, const poly *a):
    return tuple([field_to_integer(k, a.c[i]) for i in range(a.degree + 1)])


cdef class Classes(_Owner):
    """
    The divisor classes of ``y^2 = f``, for a squarefree ``f``. Each has one form as a result.

    No given ``u`` or ``v`` may be longer than both ``f`` and ``room``. Only :meth:`reduce` checks
    that a form lies on the curve: the other methods take what this object has returned.
    """

    cdef curve c
    cdef pool room
    cdef int longest
    cdef divisor first, second

    def __cinit__(self, p, f, branch, int room=0):
        cdef field k = _field(p)
        self.longest = max(len(f), room)
        cdef word *memory = <word *>self.allocate(2 * curve_words(self.longest), sizeof(word))
        self.room = curve_init(&self.c, &k, self.longest, memory)
        self.first = divisor_take(&self.c, &self.room)
        self.second = divisor_take(&self.c, &self.room)
        _read_poly(&k, &self.c.f, f)
        if self.c.f.degree < 1:
            raise ValueError("f must not be constant")
        if not poly_is_squarefree(&k, &self.c.f, self.room):
            raise ValueError(f"f is not squarefree modulo {p}")
        if branch is not None and (
            self.c.f.degree % 2 or (branch * branch - f[self.c.f.degree]) % p
        ):
            raise ValueError(f"{branch} is not a branch at infinity modulo {p}")
        curve_prepare(&self.c, field_from_integer(&k, (branch or 0) % p))
        if branch is None and self.splits:  # Take the root below p/2, as the Python path does.
            branch = field_to_integer(&k, self.c.sqrt_f.c[self.c.genus + 1])
            curve_prepare(&self.c, field_from_integer(&k, min(branch, p - branch)))

    @property
    def genus(self):
        """The genus of the curve."""
        return self.c.genus

    @property
    def splits(self):
        """Whether there are two rational points at infinity."""
        return self.c.sqrt_f.degree >= 0

    cdef int read(self, divisor *target, form) except -1:
        u, v, target.t = form
        if max(len(u), len(v)) > self.longest:
            raise ValueError(f"u and v may have {self.longest} coefficients here")
        _read_poly(&self.c.k, &target.u, u)
        _read_poly(&self.c.k, &target.v, v)
        if target.u.degree < 0:
            raise ValueError("u must not be zero")
        poly_make_monic(&self.c.k, &target.u)
        return 0

    cdef tuple write(self, divisor *a):
        divisor_normalize(&self.c, a, self.room)
        return _coefficients(&self.c.k, &a.u), _coefficients(&self.c.k, &a.v), a.t

    def reduce(self, form):
        """Return the form that stands for the class of any divisor ``(u, v, t)``."""
        self.read(&self.first, form)
        if not divisor_is_on_curve(&self.c, &self.first, self.room):
            raise ValueError(f"(u, v, t) is not a divisor on the curve modulo {self.c.k.p}")
        divisor_reduce(&self.c, &self.first, self.room)
        return self.write(&self.first)

    def add(self, first, second):
        """Return the sum."""
        self.read(&self.first, first)
        self.read(&self.second, second)
        divisor_add(&self.c, &self.first, &self.first, &self.second, self.room)
        return self.write(&self.first)

    def times(self, form, n):
        """Return the ``n``-th multiple."""
        cdef divisor *base = &self.second
        cdef divisor *result = &self.first
        self.read(base, form)
        if n < 0:
            divisor_negate(&self.c, base, base, self.room)
        n = abs(int(n))
        cdef Py_ssize_t bit, low_bits = max(0, n.bit_length() - 64)
        divisor_multiply(&self.c, result, base, n >> low_bits, self.room)
        for bit in range(low_bits - 1, -1, -1):
            divisor_add(&self.c, result, result, result, self.room)
            if n >> bit & 1:
                divisor_add(&self.c, result, result, base, self.room)
            PyErr_CheckSignals()
        return self.write(result)

    def place_above(self, u):
        """Return ``(u, v, 0)`` if ``u`` is irreducible and ``f`` has the preferred root ``v``."""
        self.read(&self.first, (u, (), 0))
        if self.first.u.degree and place_above(&self.c, &self.first.v, &self.first.u, self.room):
            return _coefficients(&self.c.k, &self.first.u), _coefficients(&self.c.k, &self.first.v), 0
        return None

    def character_sum(self, int degree, advance):
        """Return the sum of the symbols ``(f/u)`` over the monic ``u`` of a positive degree."""
        cdef word p = self.c.k.p, start = 0, now
        cdef bint has_table = p < CHARACTER_PRIMES_BELOW
        terms = int(p) ** (degree - 1)  # With one constant term.
        if not 0 < degree < self.longest or terms > 2**28 or not (has_table or degree == 1):
            raise ValueError(f"the kernel has no character sums of degree {degree} modulo {p}")
        cdef word most = 1 + 2**24 // terms if has_table else _slice(self.c.genus)
        cdef int8_t *table = NULL
        cdef int32_t *cells = NULL
        cdef int64_t total = 0
        try:
            if has_table:
                table = <int8_t *>malloc(p)
                cells = <int32_t *>malloc(character_sum_cells(&self.c, degree) * sizeof(int32_t))
                if table == NULL or cells == NULL:
                    raise MemoryError
                characters_fill(table, p)
            while start < p:
                now = min(p - start, most)
                if has_table:
                    total += character_sum(&self.c, degree, start, start + now, table, cells, self.room)
                else:
                    total += curve_character_sum(&self.c, start, start + now)
                start += now
                PyErr_CheckSignals()
                advance(now * terms)
        finally:
            free(table)
            free(cells)
        return total

    def multiples(self, form, int width):
        """Return a table for the multiples of a class, filled on vectors of at most this width."""
        return Multiples(self, form, width)


cdef class Multiples(_Owner):
    """Baby steps and giant steps on one class. Long methods report their work to ``advance``."""

    cdef Classes classes
    cdef int width
    cdef divisor base, start, step
    cdef multiples table
    cdef progression *terms
    cdef word *memory

    def __cinit__(self, Classes classes not None, form, int width):
        cdef curve *c = &classes.c
        cdef curve unused
        cdef word *memory = <word *>self.allocate(curve_words(classes.longest), sizeof(word))
        cdef pool own = curve_init(&unused, &c.k, classes.longest, memory)
        self.classes, self.width = classes, min(width, lanes_widest())
        self.base = divisor_take(c, &own)
        self.start = divisor_take(c, &own)
        self.step = divisor_take(c, &own)
        self.table.base = &self.base
        classes.read(&self.base, form)
        self.terms = <progression *>malloc(sizeof(progression))
        self.memory = <word *>malloc(progression_words(c, own) * sizeof(word))
        if self.terms == NULL or self.memory == NULL:
            raise MemoryError

    def __dealloc__(self):
        multiples_release(&self.table)
        free(self.terms)
        free(self.memory)

    cdef uint64_t begin(self, divisor *start, divisor *step, uint64_t count):
        """Start a progression, and return how many terms to take between two reports."""
        cdef curve *c = &self.classes.c
        progression_start(
            self.terms, c, start, step, count, self.width, self.memory, self.classes.room
        )
        return (1 + _slice(c.genus) // 32) * self.terms.length

    def baby_steps(self, uint64_t count, advance):
        """Tabulate ``count`` multiples anew, and return the order if it is at most that."""
        if count > MULTIPLES_MAX_COUNT:
            raise ValueError(f"the table cannot hold {count} baby steps")
        if not multiples_reserve(&self.table, count):
            raise MemoryError
        cdef uint64_t order = 0, done = 0, now, most = self.begin(&self.base, &self.base, count)
        while not order and done < count:
            now = min(count - done, most)
            order = multiples_store(&self.table, self.terms, done + 1, done + now, self.classes.room)
            done += now
            PyErr_CheckSignals()
            advance(order + now - done if order else now)
        return order or None

    def giant_steps(self, start, step, uint64_t count, advance):
        """Return the first ``(k, j)`` with ``start + k step = j base`` and ``abs(j)`` tabulated."""
        if self.table.slots == NULL:
            raise ValueError("giant steps need baby steps first")
        self.classes.read(&self.start, start)
        self.classes.read(&self.step, step)
        cdef uint64_t done = 0, stop, k, most = self.begin(&self.start, &self.step, count)
        cdef int64_t offset = 0
        while done < count:
            stop = min(count, done + most)
            k = multiples_find(
                &self.table, self.terms, &self.start, &self.step, done, stop, &offset,
                self.classes.room,
            )
            PyErr_CheckSignals()
            advance(k - done)
            if k < stop:
                return k, offset
            done = stop
        return None
