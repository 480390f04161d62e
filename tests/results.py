"""One result of each kind in function fields and number fields."""

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import NumberField
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

import sage_cf


def results():
    x, z, t = QQ["x"].gen(), GF(5)["z"].gen(), PowerSeriesRing(QQ, "t").gen()
    base = FunctionField(QQ, "x")
    y = base.extension(base["y"]([-base(x**4 + x), 0, 1]), "y").gen()
    a = NumberField(x**3 - 2, "a").gen()
    return {
        "rational": sage_cf.expand((z**3 + 1) / (z**2 + 2), z),
        "series": sage_cf.expand((1 + t).add_bigoh(6).sqrt()),
        "element": sage_cf.expand(y / base(x), root=-1),
        "square root": sage_cf.expand_sqrt((x**3, 1), x, -1),
        "fedorov": sage_cf.fedorov(x**5 + x**3 + 1, x**2 + 1),
        "unit": sage_cf.fundamental_s_unit(x**3 + 1, x - 2, -3),
        "unit at infinity": sage_cf.fundamental_s_unit(z**4 + z, Infinity),
        "polynomial pell": sage_cf.polynomial_pell(x**4 + x),
        "certificate": sage_cf.torsion_certificate(x**5 + 1, x, 1),
        "torsion subgroup": sage_cf.torsion_subgroup(-(x**4) - 4),
        "subgroup certificate": sage_cf.torsion_subgroup(x**5 + 1).certificate(),
        "divisor class": sage_cf.divisor_class(x**6 + x),
        "class group": sage_cf.class_group(z**3 + 1),
        "relation certificate": sage_cf.class_relations(
            [sage_cf.divisor_class(x**6 + x)], certificate=True
        )[1],
        "unit group": sage_cf.s_unit_group(z**3 + 1, [(z, 1), Infinity]),
        "integral": sage_cf.abel_integral(x, x**4 + x),
        "antiderivative": sage_cf.abel_integral(x**2, 2 * x**2 + 1).antiderivative(),
        "grave": sage_cf.grave(a, [1, -1]),
        "grave element": sage_cf.grave(x - a / 7),
        "table": sage_cf.grave(7).table(),
        "relative pell": sage_cf.relative_pell(a),
        "pell group": sage_cf.relative_pell(7).group(),
        "budget": sage_cf.BudgetExceeded("no period was found", "max_steps", 3),
    }
