# Divisor classes over a finite field. A form is a tuple (u, v, t), with tuples of coefficients.

def holds_extension(p, int degree):
    """Tell whether an element of the field of ``p^degree`` elements fits in a word."""
    return p < 2**62 and extension_fits(p, degree)


cdef class Classes(_Owner):
    """
    The divisor classes of ``y^2 = f``, for a squarefree ``f``. Each has one form as a result.

    The field has ``p`` elements, or is the extension by a root of the monic ``modulus``. There the
    digits of an integer, to the base ``p``, are the coordinates of a constant.

    No given ``u`` or ``v`` may be longer than both ``f`` and ``room``. Only :meth:`reduce` checks
    that a form lies on the curve: the other methods take what this object has returned.
    """

    cdef const operations *ops
    cdef extension over_prime_field
    cdef curve c
    cdef pool room
    cdef int longest
    cdef divisor first, second

    def __cinit__(self, p, f, branch, int room=0, modulus=(0, 1)):
        cdef field k = _field(p)
        self.ops = &prime_field_operations
        if len(modulus) > 2:
            if modulus[-1] != 1 or not extension_fits(k.p, len(modulus) - 1):
                raise ValueError(f"the kernel has no extension by {modulus} modulo {p}")
            for i, coefficient in enumerate(modulus[:-1]):
                self.over_prime_field.reducer[i] = -coefficient % p
            k = extension_field(&self.over_prime_field, k.p, len(modulus) - 1)
            self.ops = &extension_field_operations
        self.longest = max(len(f), room)
        cdef word *memory = <word *>self.allocate(2 * curve_words(self.longest), sizeof(word))
        self.room = curve_init(&self.c, &k, self.longest, memory)
        self.first = divisor_take(&self.c, &self.room)
        self.second = divisor_take(&self.c, &self.room)
        self.read_poly(&self.c.f, f)
        if self.c.f.degree < 1:
            raise ValueError("f must not be constant")
        if not self.ops.poly_is_squarefree(&k, &self.c.f, self.room):
            raise ValueError(f"f is not squarefree modulo {p}")
        cdef word root = self.ops.field_from_integer(&k, (branch or 0) % k.q)
        if branch is not None and (
            self.c.f.degree % 2 or self.ops.field_mul(&k, root, root) != self.c.f.c[self.c.f.degree]
        ):
            raise ValueError(f"{branch} is not a branch at infinity modulo {p}")
        self.ops.curve_prepare(&self.c, root)

    cdef int read_poly(self, poly *target, values) except -1:
        cdef Py_ssize_t i
        q = self.c.k.q
        for i, value in enumerate(values):
            target.c[i] = self.ops.field_from_integer(&self.c.k, value % q)
        poly_trim(target, len(values) - 1)
        return 0

    cdef tuple write_poly(self, const poly *a):
        return tuple([self.ops.field_to_integer(&self.c.k, a.c[i]) for i in range(a.degree + 1)])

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
        self.read_poly(&target.u, u)
        self.read_poly(&target.v, v)
        if target.u.degree < 0:
            raise ValueError("u must not be zero")
        self.ops.poly_make_monic(&self.c.k, &target.u)
        return 0

    cdef tuple write(self, divisor *a):
        self.ops.divisor_normalize(&self.c, a, self.room)
        return self.write_poly(&a.u), self.write_poly(&a.v), a.t

    def reduce(self, form):
        """Return the form that stands for the class of any divisor ``(u, v, t)``."""
        self.read(&self.first, form)
        if not self.ops.divisor_is_on_curve(&self.c, &self.first, self.room):
            raise ValueError(f"(u, v, t) is not a divisor on the curve modulo {self.c.k.p}")
        self.ops.divisor_reduce(&self.c, &self.first, self.room)
        return self.write(&self.first)

    def add(self, first, second):
        """Return the sum."""
        self.read(&self.first, first)
        self.read(&self.second, second)
        self.ops.divisor_add(&self.c, &self.first, &self.first, &self.second, self.room)
        return self.write(&self.first)

    def times(self, form, n):
        """Return the ``n``-th multiple."""
        cdef divisor *base = &self.second
        cdef divisor *result = &self.first
        self.read(base, form)
        if n < 0:
            self.ops.divisor_negate(&self.c, base, base, self.room)
        n = abs(int(n))
        cdef Py_ssize_t bit, low_bits = max(0, n.bit_length() - 64)
        self.ops.divisor_multiply(&self.c, result, base, n >> low_bits, self.room)
        for bit in range(low_bits - 1, -1, -1):
            self.ops.divisor_add(&self.c, result, result, result, self.room)
            if n >> bit & 1:
                self.ops.divisor_add(&self.c, result, result, base, self.room)
            PyErr_CheckSignals()
        return self.write(result)

    def place_above(self, u):
        """Return ``(u, v, 0)`` if ``u`` is irreducible and ``f`` has the preferred root ``v``."""
        self.read(&self.first, (u, (), 0))
        cdef divisor *a = &self.first
        if a.u.degree and self.ops.place_above(&self.c, &a.v, &a.u, self.room):
            return self.write_poly(&a.u), self.write_poly(&a.v), 0
        return None

    def character_sum(self, int degree, advance):
        """Return the sum of the symbols ``(f/u)`` over the monic ``u`` of a positive degree."""
        cdef word q = self.c.k.q, start = 0, now
        cdef bint has_table = q == self.c.k.p < CHARACTER_PRIMES_BELOW
        terms = int(q) ** (degree - 1)  # With one constant term.
        if not 0 < degree < self.longest or terms > 2**28 or not (has_table or degree == 1):
            raise ValueError(f"the kernel has no character sums of degree {degree} over GF({q})")
        cdef word most = 1 + 2**24 // terms if has_table else 2**14
        cdef int8_t *table = NULL
        cdef int32_t *cells = NULL
        cdef int64_t total = 0
        try:
            if has_table:
                table = <int8_t *>malloc(q)
                cells = <int32_t *>malloc(character_sum_cells(&self.c, degree) * sizeof(int32_t))
                if table == NULL or cells == NULL:
                    raise MemoryError
                characters_fill(table, q)
            while start < q:
                now = min(q - start, most)
                if has_table:
                    total += character_sum(
                        &self.c, degree, start, start + now, table, cells, self.room
                    )
                else:
                    total += self.ops.curve_character_sum(&self.c, start, start + now)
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
    cdef const operations *ops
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
        self.classes, self.ops, self.width = classes, classes.ops, min(width, lanes_widest())
        self.base = divisor_take(c, &own)
        self.start = divisor_take(c, &own)
        self.step = divisor_take(c, &own)
        self.table.base = &self.base
        classes.read(&self.base, form)
        self.terms = <progression *>malloc(sizeof(progression))
        self.memory = <word *>malloc(self.ops.progression_words(c, own) * sizeof(word))
        if self.terms == NULL or self.memory == NULL:
            raise MemoryError

    def __dealloc__(self):
        multiples_release(&self.table)
        free(self.terms)
        free(self.memory)

    cdef uint64_t begin(self, divisor *start, divisor *step, uint64_t count):
        """Start a progression, and return how many terms to take between two reports."""
        cdef curve *c = &self.classes.c
        self.ops.progression_start(
            self.terms, c, start, step, count, self.width, self.memory, self.classes.room
        )
        return (1 + _slice(c.genus) // (32 if c.k.q == c.k.p else 512)) * self.terms.length

    def baby_steps(self, uint64_t count, advance):
        """Tabulate ``count`` multiples anew, and return the order if it is at most that."""
        if count > MULTIPLES_MAX_COUNT:
            raise ValueError(f"the table cannot hold {count} baby steps")
        if not multiples_reserve(&self.table, count):
            raise MemoryError
        cdef uint64_t order = 0, done = 0, now, most = self.begin(&self.base, &self.base, count)
        while not order and done < count:
            now = min(count - done, most)
            order = self.ops.multiples_store(
                &self.table, self.terms, done + 1, done + now, self.classes.room
            )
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
            k = self.ops.multiples_find(
                &self.table, self.terms, &self.start, &self.step, done, stop, &offset,
                self.classes.room,
            )
            PyErr_CheckSignals()
            advance(k - done)
            if k < stop:
                return k, offset
            done = stop
        return None
