"""Finite abelian groups from text, as their invariants ``d1 | d2 | ...``."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

from sage_cf.formulas.grammar import excerpt, plain_text

Invariants = tuple[int, ...]

_MAX_FACTORS = 2_000
_EXAMPLES = "[2, 8], Z/2 x Z/8, C2^2 x C4 or trivial"
_NUMBER = "[0-9]{1,400}"
# What Sage, Magma and TeX write around and between the factors.
_SPELLINGS = {
    r"(?i)^((additive|multiplicative|finite|abelian|torsion|(sub)?group|is)\s+)*isomorphic to": "",
    r"(?is)\b(defined on [0-9]+ generator|associated to|embedded in).*": "",
    r"^(\\cong|\\simeq|\u2245)": "",
    r"\\(math(bb|bf|rm|sf|cal)|text(rm|sf|bf)?|operatorname|Bold)\s*\{([^{}]*)\}": r"\4",
    r"\\(mathbb|mathbf|bf|rm)\b|\\(?=ZZ?\b|ZZ?[_0-9]|[{}])": "",
    r"\^\{\s*\\oplus": "^{",
    r"\\oplus|\u2295|[+*xX]": "*",
    r"\s+(?=[^\d\s])|(?<=[^\d\s])\s+": "",  # Blanks between two digits stay, and are refused.
    "ZZ": "Z",
    '"': "'",
    r"(?<=[0-9])\.0{1,2}(?![0-9])": "",
}
_TRIVIAL = re.compile(
    r"trivial(abelian)?(group)?|abeliangroupoforder1|[01]|\{[01Oe]\}|<[01]?>|\(\)|\{\}",
    re.IGNORECASE,
)
_LIST = re.compile(rf"[\[({{<]((?:'?{_NUMBER}'?,)*(?:'?{_NUMBER}'?)?)[\])}}>]")
_SIZE = rf"(?:{_NUMBER}|[{{(]{_NUMBER}(?:\^[0-9]{{1,2}})?[}})])"
_CYCLIC = rf"Z/{_NUMBER}\^\{{?[0-9]{{1,2}}\}}?Z|Z/{_SIZE}Z?|[CZ]_?{_SIZE}|{_NUMBER}"
_FACTOR = re.compile(rf"(?:({_CYCLIC})|\(({_CYCLIC})\))(?:\^[{{(]?([0-9]{{1,3}})[}})]?)?")


def read_group(text: str) -> Invariants:
    """Read ``[2, 8]``, ``Z/2 x Z/8``, ``C2^2 x C4`` or ``trivial``, in any decomposition."""
    plain = plain_text(text)
    for pattern, replacement in _SPELLINGS.items():
        plain = re.sub(pattern, replacement, plain).strip()
    if _TRIVIAL.fullmatch(plain):
        return ()
    orders = []
    if listed := _LIST.fullmatch(plain):
        orders = [int(number) for number in re.findall("[0-9]+", listed[1])]
    for word in () if listed else plain.split("*"):
        if (factor := _FACTOR.fullmatch(word)) is None:
            macro = re.search(r"(\\[A-Za-z]+)\{", plain)
            hint = f"; in a LaTeX file, add the \\newcommand of {macro[1]}" if macro else ""
            raise ValueError(f"a group is like {_EXAMPLES}, not {excerpt(text)}{hint}")
        if factor[3] and re.fullmatch(r"(Z/)?[0-9]+", factor[1] or ""):
            n, k = factor[1].removeprefix("Z/"), factor[3]
            raise ValueError(f"{excerpt(word)} could be (Z/{n})^{k} or Z/({n}^{k}); write one")
        base, *exponent = map(int, re.findall("[0-9]+", factor[1] or factor[2]))
        orders += [base ** math.prod(exponent)] * int(factor[3] or 1)
    if 0 in orders or len(orders) > _MAX_FACTORS:
        raise ValueError(f"{excerpt(text)} is not a finite group with up to {_MAX_FACTORS} factors")
    return invariants_of(orders)


def invariants_of(orders: Iterable[int]) -> Invariants:
    """Return the invariants of a product of cyclic groups, without factoring."""
    chain: list[int] = []
    for order in orders:
        for index, earlier in enumerate(chain):
            chain[index], order = math.gcd(earlier, order), math.lcm(earlier, order)
        chain.append(order)
    return tuple(d for d in chain if d > 1)


def embeds(smaller: Sequence[int], larger: Sequence[int]) -> bool:
    """Tell whether a group with the first invariants is a subgroup of one with the second."""
    pairs = zip(reversed(smaller), reversed(larger))
    return len(smaller) <= len(larger) and all(b % a == 0 for a, b in pairs)
