import pytest

import glint


def test_a_sweep_has_a_row_for_each_member() -> None:
    members = glint.analyze("4124", sweep={"x": ("-1/4", "1/4", 3)})
    assert list(members["implicit_stages"]) == [1, 2, 1]
    assert members["error_norm"][2] == glint.analyze("4124:x=1/4")["error_norm"]


def test_a_sweep_tells_its_progress() -> None:
    totals = set()
    glint.analyze("4124", sweep={"x": (0, 1, 2)}, progress=lambda _, total: totals.add(total))
    assert totals == {2}


def test_the_best_member_is_a_method() -> None:
    family = {"order": 2, "parameters": {"a": 1, "w": 1}, "A": [[], ["a"]], "b": ["1 - w", "w"]}
    best = glint.optimize(family, starts=2, bounds={"a": (0, 2), "w": [0, 2]})
    assert best["parameters"] == {"a": 2 / 3, "w": 3 / 4}
    assert glint.analyze(best["document"])["error_norm"] == pytest.approx(1 / 6)
