"""Torsion certificates as JSON values: writing them, and the shape that a reader insists on."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from sage_cf.curves.divisors import Divisor
from sage_cf.curves.reductions import ResidueMap

FORMAT = "sage_cf torsion certificate"
VERSION = 1

_KEYS = {
    "field": ("characteristic", "modulus", "generator"),
    "curve": ("f", "h"),
    "divisor": ("place", "root", "against", "branch"),
    "function": ("a", "b"),
}
_TOP_KEYS = ("format", "version", "variable", "order", "reductions", *_KEYS)


class _Coordinates:
    """Writes the elements of a field over its prime field, in powers of one generator."""

    def __init__(self, field: Any) -> None:
        self._to_absolute = lambda value: value
        if not field.is_finite() and field is not QQ and not field.is_absolute():
            field = field.absolute_field("theta")
            self._to_absolute = field.structure()[1]
        self._field = field
        self._is_prime = field is QQ or (field.is_finite() and field.degree() == 1)

    def field(self) -> dict[str, Any]:
        field = self._field
        entry = {"characteristic": str(field.characteristic()), "modulus": None, "generator": None}
        if self._is_prime:
            return entry
        modulus = field.modulus() if field.is_finite() else field.polynomial()
        return {**entry, "modulus": [str(c) for c in modulus], "generator": field.variable_name()}

    def polynomial(self, polynomial: Any) -> list[Any]:
        if self._is_prime:
            return [str(c) for c in polynomial.list()]
        return [[str(z) for z in self._to_absolute(c).polynomial()] for c in polynomial.list()]


def encode(
    divisor: Divisor, order: Any, function: Any, reductions: Sequence[tuple[ResidueMap, Any]]
) -> dict[str, Any]:
    """Return the JSON value. Numbers are strings, which no JSON reader rounds."""
    curve, at_infinity = divisor.curve, divisor.place is Infinity
    coordinates = _Coordinates(curve.field)
    write = coordinates.polynomial
    return {
        "format": FORMAT,
        "version": VERSION,
        "field": coordinates.field(),
        "variable": curve.ring.variable_name(),
        "curve": {"f": write(curve.given_f), "h": write(curve.h)},
        "divisor": {
            "place": "infinity" if at_infinity else write(divisor.place),
            "root": None if at_infinity else write(divisor.root),
            "against": "conjugate" if at_infinity else divisor.against,
            "branch": write(curve.ring(divisor.jacobian.branch if divisor.t else 0)),
        },
        "order": "infinity" if order is Infinity else str(order),
        "function": function and {"a": write(function[0]), "b": write(function[1])},
        "reductions": [
            {
                "prime": str(residue.p),
                "generator": None if residue.generator is None else str(residue.generator),
                "order": str(local_order),
            }
            for residue, local_order in reductions
        ],
    }


def require_shape(data: Any) -> None:
    """Refuse a value that is not a certificate in a known format, or that has stray entries."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ValueError(f'this is not a certificate: it lacks "format": "{FORMAT}"')
    if type(data.get("version")) is not int or data["version"] != VERSION:
        raise ValueError(
            f"the certificate has format version {data.get('version')!r}, and this sage_cf reads "
            f"version {VERSION}; a later one may need an upgrade"
        )
    _require_keys(data, _TOP_KEYS, "the certificate")
    for name, keys in _KEYS.items():
        if name != "function" or data[name] is not None:
            _require_keys(data[name], keys, f'"{name}"')
    if not isinstance(data["reductions"], list):
        raise ValueError('"reductions" must be a list')
    for entry in data["reductions"]:
        _require_keys(entry, ("prime", "generator", "order"), "a reduction")
    field = data["field"]
    for name in [data["variable"]] + [field["generator"]] * (field["modulus"] is not None):
        if not isinstance(name, str) or not re.fullmatch(r"[^\W\d_]\w*", name):
            raise ValueError(f"{name!r} is not the name of a variable")


def _require_keys(value: Any, keys: Sequence[str], name: str) -> None:
    if not isinstance(value, dict) or set(value) != set(keys):
        raise ValueError(f"{name} must have exactly the entries {', '.join(keys)}")
