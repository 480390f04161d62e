"""What all certificates share: JSON text, a verdict on it, and a script that stands alone."""

from __future__ import annotations

import inspect
import json
import re
from collections.abc import Mapping
from types import ModuleType
from typing import Any

from sage_cf.core.pickling import Storable
from sage_cf.core.types import Json

# What a checker raises for a false certificate, and Sage for values of the wrong kind.
_MALFORMED = (ValueError, TypeError, ArithmeticError, IndexError, KeyError)

# A script holds the checkers one after another, so they need not import each other.
_OWN_IMPORT = re.compile(r"^from sage_cf\.\S+ import (\([^)]*\)|.*)\n", re.MULTILINE)
_SCRIPT = """\
# Run this with a Python that has Sage. It needs no other package.
import json

try:
    import sage.all
except ImportError:
    import sage.all__sagemath_schemes

{checkers}

CERTIFICATE = json.loads(r'''{certificate}''')
"""


class Certificate(Storable):
    r"""
    A statement with its evidence, held as JSON. Only :meth:`verify` vouches for it.

    EXAMPLES::

        sage: from sage_cf import torsion_certificate
        sage: torsion_certificate(polygen(QQ)^5 + 1, (0, 1)).verify()
        True
    """

    _checkers: tuple[ModuleType, ...]  # Each imports only Sage and those before it.
    _script_ending: str  # Checks ``CERTIFICATE``, and prints what that proves.

    def __init__(self, text: str) -> None:
        self._data = read_json(text)
        self._require_shape()

    def _require_shape(self) -> None:
        """Refuse another format, a later version, and missing or stray entries."""
        raise NotImplementedError

    def _check(self) -> None:
        """Raise ``ValueError``, with the reason, unless the evidence proves the statement."""
        raise NotImplementedError

    def statement(self) -> str:
        """Return what the certificate claims, in words."""
        raise NotImplementedError

    def _arguments(self) -> tuple[str, ...]:
        return (self.to_json(),)

    def verify(self) -> bool:
        r"""
        Tell whether the evidence proves the statement, using Sage's own arithmetic only.

        EXAMPLES::

            sage: from sage_cf import torsion_certificate
            sage: x = polygen(QQ)
            sage: torsion_certificate(x^6 + x + 1).verify()
            True
        """
        return self.flaw() is None

    def flaw(self) -> str | None:
        r"""
        Return the reason why :meth:`verify` fails, or ``None``.

        EXAMPLES::

            sage: from sage_cf import TorsionCertificate, torsion_certificate
            sage: x = polygen(QQ)
            sage: text = torsion_certificate(x^5 + 1, x, 1).to_json()
            sage: TorsionCertificate(text.replace('"5"', '"10"')).flaw()
            'the order over GF(3) is less than 10'
        """
        try:
            self._check()
        except _MALFORMED as error:
            return str(error)
        return None

    def to_json(self) -> str:
        r"""
        Return the certificate as JSON text.

        EXAMPLES::

            sage: from sage_cf import torsion_certificate
            sage: x = polygen(QQ)
            sage: print(torsion_certificate(x^5 + 1, x, 1).to_json())
            {
              "format": "sage_cf torsion certificate",
              "version": 1,
              "field": {"characteristic": "0", "modulus": null, "generator": null},
              "variable": "x",
              "curve": {"f": ["1", "0", "0", "0", "0", "1"], "h": []},
              "divisor": {"place": ["0", "1"], "root": ["1"], "against": "infinity", "branch": []},
              "order": "5",
              "function": {"a": ["-1"], "b": ["1"]},
              "reductions": [{"prime": "3", "generator": null, "order": "5"}]
            }
        """
        entries = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in self._data.items())
        return "{\n" + ",\n".join(entries) + "\n}"

    def to_script(self) -> str:
        r"""
        Return a Sage script that checks the certificate without this package.

        EXAMPLES::

            sage: from sage_cf import torsion_certificate
            sage: x = polygen(QQ)
            sage: exec(torsion_certificate(x^5 + 1, x, 1).to_script(), {})
            On y^2 = x^5 + 1 over Rational Field
            the class of 1 * (x, 1) with t = 0 at infinity
            is verified to have order 5
        """
        # No text in a loaded certificate may close the string that holds it.
        quoted = self.to_json().replace("'", "\\u0027")
        sources = (_OWN_IMPORT.sub("", inspect.getsource(module)) for module in self._checkers)
        script = _SCRIPT.format(checkers="\n\n".join(sources), certificate=quoted)
        return script + self._script_ending

    def _repr_(self) -> str:
        try:
            return f"Certificate that {self.statement()}"
        except _MALFORMED as error:
            return f"Invalid certificate: {error}"


# A type; None; a tuple of alternatives; a list of one layout, for each item; or keys with layouts.
Layout = type | tuple["Layout", ...] | list["Layout"] | Mapping[str, "Layout"] | None


def require_layout(data: Json, name: str, version: int, layout: Mapping[str, Layout]) -> None:
    """Refuse another format, a later version, and entries that are missing, stray or misshapen."""
    if not isinstance(data, dict) or data.get("format") != name:
        raise ValueError(f'this is not a certificate: it lacks "format": "{name}"')
    if type(data.get("version")) is not int or data["version"] != version:
        raise ValueError(
            f"the certificate has format version {data.get('version')!r}, and this sage_cf reads "
            f"version {version}; a later one may need an upgrade"
        )
    _require_fit(data, {"format": str, "version": int, **layout}, "the certificate")


def _require_fit(value: Json, layout: Layout, name: str) -> None:
    if isinstance(layout, tuple):
        if value is not None or None not in layout:
            _require_fit(value, layout[0], name)
    elif isinstance(layout, Mapping):
        if not isinstance(value, dict) or set(value) != set(layout):
            raise ValueError(f"{name} must have exactly the entries {', '.join(layout)}")
        for key, entry in value.items():
            _require_fit(entry, layout[key], f'"{key}"')
    elif isinstance(layout, list) and isinstance(value, list):
        for entry in value:
            _require_fit(entry, layout[0], f"an item of {name}")
    elif type(value) is not layout:
        raise ValueError(f"{name} has the wrong kind of value")


def read_json(text: str) -> Any:
    """Return the value of the text of a certificate."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"a certificate is JSON text, and this is not: {error}") from None


def _without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    """Refuse a repeated key, of which a person and a program might read different values."""
    entries = dict(pairs)
    if len(entries) != len(pairs):
        raise ValueError("the certificate gives an entry twice")
    return entries
