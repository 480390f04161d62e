# cython: language_level=3, auto_pickle=False
"""Python's access to the C kernel. Polynomials are lists of integers, from the constant term up."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from sage_cf.kernel.declarations cimport *


cdef class _Owner:
    """An object that frees its C memory when it goes."""

    cdef void *blocks[16]
    cdef int block_count

    cdef void *allocate(self, size_t count, size_t size) except NULL:
        cdef void *block = calloc(count + 1, size) if self.block_count < 16 else NULL
        if block == NULL:
            raise MemoryError
        self.blocks[self.block_count] = block
        self.block_count += 1
        return block

    def __dealloc__(self):
        for i in range(self.block_count):
            free(self.blocks[i])


cdef field _field(p) except *:
    if not (2 < p < 2**62 and p % 2):
        raise ValueError(f"the kernel needs an odd prime below 2^62, not {p}")
    return field_new(p)


cdef int _read(const field *k, word *target, values) except -1:
    cdef Py_ssize_t i
    p = k.p
    for i, value in enumerate(values):
        target[i] = field_from_integer(k, value % p)
    return 0


cdef int _read_poly(const field *k, poly *target, values) except -1:
    _read(k, target.c, values)
    poly_trim(target, len(values) - 1)
    return 0


cdef list _write(const field *k, const word *values, int count, word scale):
    cdef word inverse = field_invert(k, scale)
    return [field_to_integer(k, field_mul(k, values[i], inverse)) for i in range(count)]


cdef uint64_t _slice(int genus):
    """Return a number of steps that is over before a user notices."""
    return 1 + 100000 // (<uint64_t>(genus + 1) * (genus + 1))


cdef class Walk(_Owner):
    """
    The continued fraction from the reduced complete quotient ``(V + sqrt f)/U``.

    Here ``f = V^2 + h previous_U U``, and the monic ``h`` is 1 at infinity or Fedorov's quadratic.
    The walk ends at the next centre of symmetry or, if there is none, on its return to the start.
    """

    cdef walk state
    cdef walk_event event

    def __cinit__(self, p, previous_U, V, U, h):
        cdef field k = _field(p)
        cdef int genus = max(len(previous_U) - 1, len(V) - 2, len(U) - 1, len(h) - 2)
        if len(h) not in (1, 3) or h[-1] != 1 or not (U[-1] % p and previous_U[-1] % p):
            raise ValueError("h must be monic of degree 0 or 2, and U must have its full degree")
        cdef word *memory = <word *>self.allocate(walk_words(genus), sizeof(word))
        walk_init(&self.state, k.p, genus, memory)
        _read_poly(&k, &self.state.h, h)
        _read(&k, self.state.A, previous_U)
        _read(&k, self.state.V, V)
        _read(&k, self.state.B, U)
        walk_start(&self.state)
        self.event = WALK_GOES_ON

    @property
    def steps(self):
        """The number of steps taken."""
        return self.state.steps

    @property
    def depth(self):
        """The sum of the pole orders of the partial quotients so far."""
        return self.state.depth

    @property
    def previous_depth(self):
        """The same sum without the last partial quotient."""
        return self.state.previous_depth

    def run(self, uint64_t steps):
        """Take at most this many more steps, and return why the walk ended, or ``None``."""
        cdef uint64_t now
        while steps and self.event == WALK_GOES_ON:
            now = min(steps, 10 * _slice(self.state.genus))
            self.event = walk_run(&self.state, now)
            steps -= now
            PyErr_CheckSignals()
        return (None, "even mirror", "odd mirror", "returned")[<int>self.event]

    def position(self):
        """Return the present ``previous_U``, ``V`` and ``U``."""
        cdef walk *w = &self.state
        return (
            _write(&w.k, w.A, w.genus + 1, w.A_scale),
            _write(&w.k, w.V, w.genus + 2, w.z),
            _write(&w.k, w.B, w.genus + 1, w.B_scale),
        )


cdef class Multiples(_Owner):
    """The multiples of the class ``(u, v, t)`` on ``y^2 = f``, for a squarefree ``f``."""

    cdef curve c
    cdef pool room
    cdef divisor base, position, stride
    cdef baby_table table

    def __cinit__(self, p, f, u, v, int t, branch):
        cdef field k = _field(p)
        cdef int degree = max(len(f), len(u), len(v))
        self.room = curve_init(
            &self.c, &k, degree, <word *>self.allocate(curve_words(degree), sizeof(word))
        )
        self.base = divisor_take(&self.c, &self.room)
        self.position = divisor_take(&self.c, &self.room)
        self.stride = divisor_take(&self.c, &self.room)
        self.table.last = divisor_take(&self.c, &self.room)
        self.table.c, self.table.base = &self.c, &self.base
        _read_poly(&k, &self.c.f, f)
        _read_poly(&k, &self.base.u, u)
        _read_poly(&k, &self.base.v, v)
        if self.c.f.degree < 1 or self.base.u.degree < 0:
            raise ValueError("f must not be constant, and u must not be zero")
        if not poly_is_squarefree(&k, &self.c.f, self.room):
            raise ValueError(f"f is not squarefree modulo {p}")
        if branch and (self.c.f.degree % 2 or (branch * branch - f[self.c.f.degree]) % p):
            raise ValueError(f"{branch} is not a branch at infinity modulo {p}")
        curve_prepare(&self.c, field_from_integer(&k, (branch or 0) % p))
        poly_make_monic(&k, &self.base.u)
        self.base.t = t
        if not divisor_is_on_curve(&self.c, &self.base, self.room):
            raise ValueError(f"(u, v, t) is not a divisor on the curve modulo {p}")
        divisor_reduce(&self.c, &self.base, self.room)

    def __dealloc__(self):
        free(self.table.slots)

    cdef int multiply(self, divisor *result, n) except -1:
        divisor_multiply(&self.c, result, &self.base, 0, self.room)
        for bit in format(abs(int(n)), "b"):
            divisor_add(&self.c, result, result, result, self.room)
            if bit == "1":
                divisor_add(&self.c, result, result, &self.base, self.room)
            PyErr_CheckSignals()
        if n < 0:
            divisor_negate(&self.c, result, result, self.room)
        return 0

    def character_sum(self, advance):
        """Return the sum of the Legendre symbols of ``f(x)`` over all ``x``."""
        cdef word start = 0, now
        cdef int64_t total = 0
        while start < self.c.k.p:
            now = min(self.c.k.p - start, _slice(self.c.genus))
            total += curve_character_sum(&self.c, start, start + now)
            start += now
            PyErr_CheckSignals()
            advance(now)
        return total

    def times(self, n):
        """Return the reduced form ``(u, v, t)`` of the ``n``-th multiple."""
        self.multiply(&self.position, n)
        cdef divisor *a = &self.position
        cdef word one = field_from_integer(&self.c.k, 1)
        u = _write(&self.c.k, a.u.c, a.u.degree + 1, one)
        return u, _write(&self.c.k, a.v.c, a.v.degree + 1, one), a.t

    def is_killed_by(self, n):
        """Tell whether the ``n``-th multiple is zero."""
        self.multiply(&self.position, n)
        return divisor_is_zero(&self.position)

    def baby_steps(self, uint64_t count, advance):
        """Tabulate ``count`` multiples anew, and return the order if it is at most that."""
        cdef uint64_t order = 0, now
        if count >> MULTIPLIER_BITS:
            raise ValueError(f"the table cannot hold {count} baby steps")
        free(self.table.slots)
        self.table.slots = <uint64_t *>calloc(baby_table_slots(count), sizeof(uint64_t))
        if self.table.slots == NULL:
            raise MemoryError
        baby_table_clear(&self.table, count)
        while not order and self.table.count < count:
            now = min(count - self.table.count, _slice(self.c.genus))
            order = baby_steps(&self.table, self.table.count + now, self.room)
            PyErr_CheckSignals()
            advance(now)
        return order or None

    def giant_steps(self, start, stride, uint64_t count, advance):
        """Return a multiple of the order within the table's reach of ``start + k stride``."""
        cdef uint64_t done = 0, now, taken
        cdef int64_t offset = 0
        if self.table.slots == NULL:
            raise ValueError("giant steps need baby steps first")
        self.multiply(&self.position, start)
        self.multiply(&self.stride, stride)
        while done < count:
            now = min(count - done, _slice(self.c.genus))
            taken = giant_steps(&self.table, &self.position, &self.stride, now, &offset, self.room)
            if taken < now:
                return start + (done + taken) * stride - offset
            divisor_add(&self.c, &self.position, &self.position, &self.stride, self.room)
            done += now
            PyErr_CheckSignals()
            advance(now)
        return None


include "sieve.pxi"
