"""What a release stored must open in every later one. The files in stored/ never change."""

import pickle
from pathlib import Path

import pytest
from results import results
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.version import version

from sage_cf import TorsionCertificate
from sage_cf.core.pickling import restore

STORED = Path(__file__).parent / "stored"


def test_results_print_and_pickle():
    for name, result in results().items():
        for copy in (pickle.loads(pickle.dumps(result)), loads(dumps(result))):
            assert (type(copy), repr(copy)) == (type(result), repr(result)), name
            assert name == "budget" or (copy == result and latex(copy) == result._latex_())


@pytest.mark.parametrize("name", ["sage-9.5", "passagemath-10.8"])
def test_pickles_of_format_1(name):
    # Sage itself moved its function field elements, so the older file has none of them.
    if name != "sage-9.5" and version.startswith("9."):
        pytest.skip("Sage does not open the pickles of a later Sage")
    fresh = results()
    for kind, stored in pickle.loads((STORED / f"results-1-{name}.pickle").read_bytes()).items():
        assert repr(stored) == repr(fresh[kind]), kind


def test_a_stored_torsion_subgroup():
    group = pickle.loads((STORED / "subgroup-1.pickle").read_bytes())
    assert group.invariants() == (2, 2) and [D.order() for D in group.gens()] == [2, 2]
    assert group.certificate().verify()


def test_certificates_of_format_1():
    certificates = [
        TorsionCertificate(f.read_text()) for f in sorted(STORED.glob("certificate-1-*"))
    ]
    assert [str(certificate.order()) for certificate in certificates] == [
        "67",
        "+Infinity",
        "5",
        "16",
    ]
    assert all(certificate.verify() for certificate in certificates)


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="upgrade sage_cf"):
        restore(TorsionCertificate, 2, ())
