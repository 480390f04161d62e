"""Reading a certificate of any kind, by the format that it names."""

from __future__ import annotations

from sage_cf.torsion.certificate_base import Certificate, read_json
from sage_cf.torsion.certificates import TorsionCertificate
from sage_cf.torsion.relation_certificates import RelationCertificate
from sage_cf.torsion.subgroups import SubgroupCertificate

_KINDS: dict[str, type[Certificate]] = {
    "sage_cf torsion subgroup certificate": SubgroupCertificate,
    "sage_cf relation certificate": RelationCertificate,
}


def read_certificate(text: str) -> Certificate:
    """Return the certificate of a text. That of an order says what is wrong with any other."""
    data = read_json(text)
    name = data.get("format") if isinstance(data, dict) else None
    return _KINDS.get(str(name), TorsionCertificate)(text)
