import inspect
import pickle
from pathlib import Path

from sage.misc.latex import latex
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ

from sage_cf import brun, fundamental_units, gueting, jacobi_perron, parusnikov


def results():
    x = QQ["x"].gen()
    w = NumberField(x**3 - 3 * x - 1, "w").gen()
    return {
        "rank 1": fundamental_units(x**4 + 19, order=[x]),
        "rank 2": fundamental_units(w.parent()),
        "parusnikov": parusnikov(x**4 + 2 * x + 2, 2, swap_roots=True),
        "forms": parusnikov([(1, 0.3j, 2.1, 1.7 + 1j), (2, 1 + 0.7j, 0.9, 3j)], max_steps=3),
        "gueting": gueting([1, w, w**2], root=2),
        "nearest": gueting([1, w, w**2], root=-2, rounding="nearest"),
        "jacobi-perron": jacobi_perron([w, w**2], root=2, max_steps=20),
        "brun": brun([15, 10, 6]),
        "subtractive": brun([15, 10, 6], subtractive=True),
    }


def test_results_print_and_pickle():
    for result in results().values():
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result and repr(copy) == repr(result) and latex(copy) == result._latex_()


def test_pickles_of_format_1():
    stored = pickle.loads((Path(__file__).parent / "format_1.pickle").read_bytes())
    fresh = results()
    assert {name: repr(result) for name, result in stored.items()} == {
        name: repr(fresh[name]) for name in stored
    }
    assert repr(stored["rank 1"].polygon()) == repr(fresh["rank 1"].polygon())


def test_every_method_has_examples():
    for cls in {type(result) for result in results().values()}:
        for name, member in inspect.getmembers(cls, inspect.isfunction):
            assert name.startswith("_") or "sage: " in inspect.getdoc(member), name
