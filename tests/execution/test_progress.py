"""What the progress bar shows first and last."""

import pytest
from sage.rings.rational_field import QQ

from sage_ehrhart_rational import RationalPolytope
from sage_ehrhart_rational._execution import progress

from ..forcing import forced
from ..sweep.rows import cube_rows


def test_the_estimate_shows_at_once_and_gives_way_to_the_pace(capsys, monkeypatch):
    clock = [0]
    monkeypatch.setattr(progress, "monotonic", lambda: clock[0])
    with progress.Progress("sum", 1000, True, 5 * 3600) as bar:
        bar.advance()
        assert "about 5 hours left" in capsys.readouterr().err.split("\r")[1]
        clock[0] = 100 * 3600
        bar.advance(500)
        assert bar._time_left() == "about 4 days left in this stage"


@pytest.mark.parametrize("amounts", [[0.1] * 10, [0.3], [7]])
def test_finished_work_ends_exactly_full(amounts):
    """A notebook paints the bar red unless ``n`` has reached ``total``."""
    with progress.Progress("sum", 1, True, 1) as bar:
        for amount in amounts:
            bar.advance(amount)
        shown = bar._bar
        assert shown.n < shown.total
    assert shown.n == shown.total


def test_interrupted_work_does_not(capsys):
    with pytest.raises(KeyError), progress.Progress("sum", 2, True, 1) as bar:
        bar.advance(1)
        raise KeyError
    shown = capsys.readouterr().err
    assert "50%" in shown and "100%" not in shown


def test_work_beyond_its_estimate_promises_no_end():
    with progress.Progress("sum", 10, False, 1) as bar:
        bar.advance(20)
        assert bar._time_left() == "longer than estimated"


def labels(capsys):
    """Those of the bars, each once."""
    lines = [line.split("\r")[-1] for line in capsys.readouterr().err.split("\n") if line]
    return [line.partition(":")[0] for line in lines]


def test_a_table_in_parts_has_one_bar_for_all(monkeypatch, capsys):
    monkeypatch.setattr("sage_ehrhart_rational._routes.cells._TABLE_PART", 4)
    vertices = [[0, 0, 0], [101, 3, 5], [7, 211, 9], [2, 4, 307]]
    simplex = RationalPolytope([[QQ(x) / 11 for x in vertex] for vertex in vertices])
    whole = simplex.ehrhart_top_terms(progress=True, algorithm="local", threads=1)
    assert labels(capsys) == ["Ehrhart coefficients (listed simplex, codimension 3)"]
    assert whole(5) == len((5 * simplex.polyhedron()).integral_points())


def test_a_survey_and_its_sum_are_named(monkeypatch, capsys):
    monkeypatch.setattr("sage_ehrhart_rational._problem.walks._FIRST_CONE_SECONDS", 0)
    with forced("walked cones"):
        assert RationalPolytope(ieqs=cube_rows(6)).lattice_point_sum(progress=True) == 64
    assert labels(capsys) == [
        "Ehrhart coefficients (survey, before the sum)",
        "Ehrhart coefficients (walked cones, codimension 6)",
    ]
