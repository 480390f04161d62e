"""
Check a relation certificate with Sage's own arithmetic, trusting nothing in it.

Let G be the group that n classes generate, and M the quotient of Z^n by the stated relations.
Each relation holds, so M maps onto G. It is one-to-one on the torsion of M, since it is so even
modulo a prime. It remains that G has the rank of M. Reduction at a good, odd, unramified prime is
injective on torsion, so G has no element of order l if a number prime to l kills G there. Then the
rank of G is at least that of any homomorphism from G to a vector space over GF(l).
"""

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Element, Matrix

from sage_cf.torsion.checker import (
    Claim,
    checked,
    rational,
    read_field,
    read_polynomial,
    reduced,
    require,
    sage_class,
)


def integer(text: str) -> Integer:
    require(rational(text).denominator() == 1, "a number is not an integer")
    return ZZ(rational(text))


def read_classes(data: dict[str, Any]) -> list[Claim]:
    ring = read_field(data["field"])[data["variable"]]
    f, h = (read_polynomial(data["curve"][name], ring) for name in "fh")
    f += h * h * ~ring.base_ring()(4)
    require(f.degree() > 0 and data["classes"], "the curve is constant, or there is no class")
    branch, is_odd = read_polynomial(data["branch"], ring), f.degree() % 2
    splits = not is_odd and branch * branch == f.leading_coefficient()
    require(splits or branch == 0, "the branch is not a rational point at infinity")
    claims = []
    for entry in data["classes"]:
        u, t = read_polynomial(entry["u"], ring), integer(entry["t"])
        require(u.is_monic(), "u is not monic")
        require(splits or t == 0, "a class needs a rational point at infinity")
        require(is_odd or (u.degree() + t) % 2 == 0, "a class has half a point at infinity")
        v = (read_polynomial(entry["v"], ring) + h * ~ring.base_ring()(2)) % u
        claims.append(checked(Claim(f, u, v, 1, t, branch), f.degree()))
    return claims


def read_relations(data: dict[str, Any]) -> Matrix:
    rows, count = data["relations"], len(data["classes"])
    require(all(len(row) == count for row in rows), "a relation has the wrong length")
    relations = matrix(ZZ, len(rows), count, [integer(n) for row in rows for n in row])
    require(relations.rank() == len(rows), "the relations are not independent")
    return relations


def divisor_of(w: Polynomial, claim: Claim) -> Claim:
    """Return the divisor of y - w. Its pole at P or Q is smaller if the leading terms cancel."""
    f, half = claim.f, claim.f.degree() // 2
    norm, t = f - w * w, 0
    if claim.branch != 0 and w.degree() == half and norm.degree() < f.degree():
        t = (f.degree() - norm.degree()) * (1 if w[half] == claim.branch else -1)
    elif f.degree() % 2 == 0:
        require(norm.degree() >= f.degree(), "a function needs the branch at infinity")
    return Claim(f, norm.monic(), w, 1, t, claim.branch)


def check_principal(terms: list[tuple[Integer, Claim]]) -> None:
    """Check that a sum of divisors is that of a function of x: each point comes with its twin."""
    excess: dict[tuple[Polynomial, Polynomial], Integer] = {}
    for n, claim in terms:
        for factor, times in claim.u.factor() if n else ():
            prime = factor.monic()
            root = claim.v % prime
            if (prime, -root) in excess:
                excess[prime, -root] -= n * times
            else:
                excess[prime, root] = excess.get((prime, root), 0) + n * times
    left = any(n if root else n % 2 for (_, root), n in excess.items())  # A twin may be the point.
    require(not left and sum(n * claim.t for n, claim in terms) == 0, "a relation does not hold")


def combination(row: list[Integer], points: list[Element]) -> Element:
    return sum((ZZ(n) * point for n, point in zip(row, points) if n), ZZ(0) * points[0])


def box(corner: Element, edges: list[Element], width: int) -> dict[str, list[int]]:
    """Return the combinations with coefficients below the width, by the names of their values."""
    found = [(corner, list[int]())]
    for edge in edges:
        longer = []
        for point, counts in found:
            for count in range(width):
                longer.append((point, [*counts, count]))
                point = point + edge
        found = longer
    return {str((point[0].monic(), point[1] % point[0])): counts for point, counts in found}


def coordinates(points: list[Element], ell: Integer) -> Matrix:
    """Return the coordinates of points of order ell or 1, in a basis chosen among them."""
    require(not any(ell * point for point in points), f"a class does not have order {ell}")
    basis: list[Element] = []
    rows, width = [], ell.isqrt() + 1
    for point in points:
        babies = box(ZZ(0) * point, basis, width)
        giants = box(point, [-width * member for member in basis], width)
        if shared := babies.keys() & giants.keys():
            name = min(shared)
            rows.append([j + width * k for j, k in zip(babies[name], giants[name])])
        else:
            rows.append([0] * len(basis) + [1])
            basis.append(point)
    padded = [n for row in rows for n in row + [0] * (len(basis) - len(row))]
    return matrix(GF(ell), len(points), len(basis), padded)


def check_torsion(claims: list[Claim], relations: Matrix) -> list[Element]:
    """Check that the torsion of M maps one-to-one over a finite field. Return Sage's classes."""
    field, g = claims[0].f.base_ring(), (claims[0].f.degree() - 1) // 2
    size = relations.transpose().echelon_form(include_zero_rows=False).det().abs()
    require(size <= (field.order().isqrt() + 2) ** (2 * g), "relations are missing")
    points = [sage_class(claim) for claim in claims] if g else []
    for ell in size.prime_divisors():  # The elements of order ell in M must stay independent.
        words = relations.change_ring(GF(ell)).left_kernel().basis_matrix().change_ring(ZZ)
        socle = [combination(row, points) for row in (words * relations / ell).rows()]
        require(coordinates(socle, ell).ncols() == len(socle), "relations are missing")
    return points


def modulo(claims: list[Claim], entry: dict[str, Any]) -> list[Claim]:
    root = None if entry["generator"] is None else rational(entry["generator"])
    return [reduced(claim, integer(entry["prime"]), root) for claim in claims]


def check_relations(data: dict[str, Any]) -> None:
    """Raise ValueError, with the reason, unless the rows are a basis of all relations."""
    claims, relations, proof = read_classes(data), read_relations(data), data["proof"]
    ring, rank = claims[0].f.parent(), len(claims) - relations.nrows()
    has_points = claims[0].f.degree() > 2  # In genus 0 every class is zero.
    require((proof is None) == ring.base_ring().is_finite(), "the proof does not fit the field")
    require(rank == 0 or (has_points and proof is not None), "relations are missing")
    if proof is None:
        points = check_torsion(claims, relations)
        for row in relations.rows() if has_points else ():
            require(not combination(row, points), "a relation does not hold")
        return
    require(len(proof["functions"]) == relations.nrows(), "each relation needs its function")
    for row, factors in zip(relations.rows(), proof["functions"]):
        powers = [(integer(e["exponent"]), read_polynomial(e["w"], ring)) for e in factors]
        check_principal([*zip(row, claims), *((-n, divisor_of(w, claims[0])) for n, w in powers)])
    points = check_torsion(modulo(claims, proof["torsion"]), relations)
    exponent = integer(proof["torsion"]["exponent"])
    require(not any(exponent * point for point in points), "the exponent does not kill the classes")
    if rank == 0:
        require(proof["ell"] is None and not proof["reductions"], "there is no rank to prove")
        return
    ell = integer(proof["ell"])
    require(ell.is_prime() and exponent % ell, "ell is not a prime that the torsion avoids")
    images = matrix(GF(ell), len(claims), 0)
    for entry in proof["reductions"]:
        multiplier = integer(entry["exponent"]) / ell
        require(multiplier in ZZ, "ell does not divide the exponent of a reduction")
        points = [ZZ(multiplier) * sage_class(claim) for claim in modulo(claims, entry)]
        images = images.augment(coordinates(points, ell))
    require(images.rank() >= rank, "the reductions do not show that there is no other relation")
