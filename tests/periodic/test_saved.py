"""Saved closed forms load in every later release; data/saved/README.rst lists the files."""

import pickletools
from pathlib import Path

import pytest

from sage_ehrhart_rational._periodic import QuasiPolynomialRing, StepPolynomialRing

# isort: split
from sage.misc.persist import dumps, load, loads
from sage.rings.rational_field import QQ

from cases import WHOLE

SAVED = Path(__file__).parents[1] / "data" / "saved"
THIN = [[QQ(c) for c in row] for row in WHOLE["thin-triangle"]["constituents"]]


def fractional(x):
    return x - x.floor()


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sage-9.5"])
def test_format_1(sage):
    saved = load(str(SAVED / f"format-1-{sage}.sobj"))
    assert saved["coefficient"].values() == [row[0] for row in THIN]
    assert [p.list() for p in saved["whole"].constituents()] == THIN
    assert repr(saved["top"]) == "25/784*x^2 + (5/14 - 5/14*{5x/28})*x + O(1)"
    for n in QQ(0), QQ(7) / 3, QQ(10) ** 20 / 11:
        shifted, huge = fractional(-3 * n / 2 + QQ(1) / 5), fractional(n / (10**12 + 39))
        assert saved["real"](n) == shifted**2 * huge * 10**30 / 7 - 1
    assert saved["real"].parent() is saved["ring"] is StepPolynomialRing("real")
    assert saved["top"].parent() is saved["quasi ring"] is QuasiPolynomialRing("x", "integer")


@pytest.mark.parametrize("ring", [StepPolynomialRing("real"), QuasiPolynomialRing("t", "integer")])
def test_pickles_are_plain_and_versioned(ring):
    element = ring.an_element()
    assert loads(dumps(element)) == element
    opcodes = pickletools.genops(dumps(element, compress=False))
    (name,) = [argument for opcode, argument, _ in opcodes if "GLOBAL" in opcode.name]
    assert name.startswith("sage_ehrhart_rational._periodic.")
    loader, (version, *_) = element.__reduce__()
    with pytest.raises(ValueError, match="upgrade"):
        loader(version + 1, "data of another shape")


def test_a_series_that_was_saved_as_a_pair():
    saved = load(str(SAVED / "series-passagemath-10.8.sobj"))
    t = QQ["t"].gen()
    for series in saved, loads(dumps(saved)):
        assert tuple(series) == (1 - t + t**2, (1, 1, 6))
        assert 2 * series == 2 / ((1 - t) * (1 - t**2) * (1 - t**3))
        assert repr(series) == "(1 - t + t^2)/((1 - t)^2*(1 - t^6))"
