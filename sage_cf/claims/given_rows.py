"""The claims of rows that come from Python. Each value is written as a cell of a file would be."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from numbers import Real
from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.rings.rational_field import QQ

from sage_cf.claims.kept_rows import row_key
from sage_cf.claims.row_claims import Claim, ClaimReader
from sage_cf.core.types import Element, Field, MPolynomial, Parent, Polynomial, SageCurve
from sage_cf.curves import sage_curves
from sage_cf.curves.divisor_classes import JacobianElement
from sage_cf.curves.fields import is_number_field
from sage_cf.formulas.polynomial_text import read_field
from sage_cf.tables.columns import CURVES, DIVISORS, claim_kind
from sage_cf.tables.named_rows import record_row
from sage_cf.tables.rows import Cell, NamedRow, Unseen

_LARGEST_EXACT_FLOAT = 2**53
_OVER_THE_FIELD = (*CURVES, "h", *DIVISORS, "root", "against")


class GivenRows:
    """The claims of mappings, or of a data frame. They are numbered from 1."""

    def __init__(
        self,
        rows: Iterable[Mapping[str, object]],
        note: Callable[[str], None],
        *,
        columns: str | None,
        claim: str | None,
        equation: str | None,
        field: str,
    ) -> None:
        kind = claim_kind(claim) if claim else None
        reader = ClaimReader(note, kind, bool(field.strip()), True, equation)
        named = (_named_row(line, pairs, columns) for line, pairs in enumerate(_records(rows), 1))
        self._claims = list(map(reader.claim, named))
        if not self._claims:
            raise ValueError("there are no rows")
        self.lines = len(self._claims)

    @property
    def description(self) -> dict[str, object]:
        keys = "".join(map(row_key, self._claims))
        return {"content": hashlib.sha256(keys.encode()).hexdigest()}

    def __iter__(self) -> Iterator[Claim]:
        return iter(self._claims)


def _records(rows: Any) -> Iterator[list[tuple[object, object]]]:
    """Yield the headings and the values of each row. Neither kind of frame is imported for this."""
    if hasattr(rows, "itertuples"):  # pandas, where an index with a name is a column.
        frame = rows.reset_index(allow_duplicates=True) if any(rows.index.names) else rows
        frame = frame.astype(object).where(frame.notna(), None)
        yield from (list(zip(frame.columns, row)) for row in frame.itertuples(False, None))
    elif hasattr(rows, "iter_rows"):  # polars
        yield from (list(zip(rows.columns, row)) for row in rows.iter_rows())
    elif isinstance(rows, Mapping | bytes) or not isinstance(rows, Iterable):
        raise TypeError(f"give a path, a data frame or a list of mappings, not a {_kind(rows)}")
    else:
        for line, row in enumerate(rows, 1):
            if not isinstance(row, Mapping):
                raise TypeError(f"row {line} is a {_kind(row)}, and must map headings to values")
            yield list(row.items())


def _kind(value: object) -> str:
    return type(value).__name__


def _named_row(line: int, pairs: list[tuple[object, object]], choice: str | None) -> NamedRow:
    """Return the row, with one more cell for a field that only its objects know."""
    row = record_row(line, [(str(heading), _text(value)) for heading, value in pairs], choice)
    values = {(str(heading), _text(value)): value for heading, value in pairs}
    cells, fields = [], []
    for cell in row.cells:
        value = values.get((cell.heading, cell.text))
        if cell.column in DIVISORS and isinstance(value, tuple):  # A point, and no list.
            cell = cell._replace(text=f"({cell.text[1:-1]})")
        if cell.column in _OVER_THE_FIELD:
            fields += _fields_of(value)
        cells.append(cell)
    named = [cell.text for cell in cells if cell.column == "field" and cell.text]
    for field in dict.fromkeys(fields):
        if not (named and _is_named(field, named[0])):
            cells.append(Cell("the field of the curve", "field", _field_text(field)))
    if fields or any(hasattr(value, "characteristic") for _, value in pairs):
        # The name of an object's field has no other reading.
        cells = [c._replace(is_stated=True) if c.column == "field" else c for c in cells]
    return row._replace(cells=cells)


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, list | tuple) and not _is_given_by_equations(value):
        entries = list(map(_text, value))
        return next((e for e in entries if isinstance(e, Unseen)), f"[{', '.join(entries)}]")
    if hasattr(value, "tolist"):  # An array or a number of NumPy.
        return _text(value.tolist())
    if isinstance(value, Real) and not hasattr(value, "denominator"):
        return _float_text(float(value))
    if isinstance(value, JacobianElement):
        return str(value.divisor())
    if hasattr(value, "hyperelliptic_polynomials") and isinstance(value, SageCurve):
        f, h = (part.change_variable_name("x") for part in value.hyperelliptic_polynomials())
        return f"y^2 + ({h})*y = {f}"
    if _is_given_by_equations(value):
        return _equations_text(value)
    if isinstance(value, Parent) and hasattr(value, "invariants"):
        return _text(value.invariants())
    if isinstance(value, Parent) and hasattr(value, "prime_subfield"):
        return _field_text(value)
    return str(value)


def _is_given_by_equations(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return len(value) > 1 and all(_is_given_by_equations(part) for part in value)
    if isinstance(value, Parent) and value in FunctionFields():
        return value.base_field() is not value
    return isinstance(value, SageCurve) or (
        isinstance(value, MPolynomial) and value.nvariables() > 1
    )


def _equations_text(curve: object) -> str:
    """Write equations in letters that are read in the order of the curve's own variables."""
    try:
        equations = sage_curves.equations_of(curve)
    except (TypeError, ValueError) as error:
        return Unseen.because(str(error), str(curve))
    if not equations:
        return Unseen.because("it is no curve", str(curve))
    ring = equations[0].parent()
    own, constants = ring.variable_names(), ring.base_ring().variable_names()
    if len(own) > 2:
        letter = "X" if any(name.startswith("x") for name in constants) else "x"
        renamed = ring.change_ring(names=[f"{letter}{i}" for i in range(len(own))])
        return f"[{', '.join(str(renamed(form.dict())) for form in equations)}]"
    # No letter changes its meaning, since other cells may be written in the curve's own.
    for names in ("x", "y"), ("X", "Y"):
        if names == own or set(names).isdisjoint(own + constants):
            renamed = ring.change_ring(names=names)(equations[0].dict())
            # An equation that is quadratic in x would be read with x as the second coordinate.
            return str(renamed) if renamed.degrees()[0] == 2 else f"{renamed} = 0"
    return Unseen.because("its variables must be x and y", str(curve))


def _float_text(value: float) -> str:
    """A frame turns a column of integers into floats if one is missing, and that one into NaN."""
    if value != value:
        return ""
    if value.is_integer() and abs(value) < _LARGEST_EXACT_FLOAT:
        return str(int(value))
    if value == float("inf"):
        return "infinity"
    return Unseen.because("it is a float, which is not exact", str(value))


def _fields_of(value: Any) -> list[Field]:
    """Return the fields other than the rationals over which a value is given."""
    if isinstance(value, list | tuple):
        return [field for entry in value for field in _fields_of(entry)]
    if isinstance(value, JacobianElement):
        ring = value.parent().base_field()
    elif isinstance(value, Polynomial | MPolynomial | SageCurve):
        ring = value.base_ring()
    elif _is_given_by_equations(value):  # A function field.
        ring = value.constant_base_field()
    elif isinstance(value, Element) and value.parent() in FunctionFields():
        ring = value.parent().constant_base_field()
    elif hasattr(value, "codomain"):  # A point.
        ring = value.codomain().base_ring()
    elif (
        isinstance(value, Element) and hasattr(value, "minpoly") and not hasattr(value, "variables")
    ):
        ring = value.parent()
    else:
        return []
    return [] if QQ.has_coerce_map_from(ring) else [ring]


@lru_cache(maxsize=64)
def _field_text(field: Field) -> str:
    """Return a text that is read as this very field, generator included."""
    if field is QQ:
        return "Q"
    text = str(field)
    if is_number_field(field) and field.is_absolute():
        polynomial = field.polynomial().change_variable_name("x")
        text = f"Number Field in {field.gen()} with defining polynomial {polynomial}"
    elif field.is_finite() and field.is_prime_field():
        text = f"GF({field.order()})"
    elif not field.is_finite() and field.base_ring() is QQ and field.variable_names():
        text = f"Q({','.join(field.variable_names())})"
    if _is_named(field, text):
        return text
    return Unseen.because(f"a table cannot name the {field}", text)


def _is_named(field: Any, text: str) -> bool:
    try:
        read: Any = read_field(text)
    except ValueError:
        return False
    if read is field:
        return True
    if read is QQ or read.variable_names() != field.variable_names():
        return False
    if is_number_field(read) and is_number_field(field) and field.is_absolute():
        return bool(read.polynomial().list() == field.polynomial().list())
    if read.is_finite() and field.is_finite() and read.order() == field.order():
        return bool(read.is_prime_field() or read.modulus().list() == field.modulus().list())
    return False
