"""What goes in: keywords, arrays, dicts and SymPy."""
import json
from collections import namedtuple
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas
import pytest
import sympy

import glint

x, y = sympy.symbols("x y")
Point = namedtuple("Point", "y x")
STILL = {"equations": {"x": "0", "y": "a"}, "parameters": {"a": 0}, "initial": [0, "a"],
         "step": 1, "until": 1}


def test_floats_keep_every_bit():
    random = np.random.default_rng(1)
    for value in random.normal(size=20) * 10.0 ** random.integers(-100, 100, 20):
        assert glint.run(STILL, param={"a": value})["y"][0] == value
        assert glint.run(STILL, param={"a": sympy.Float(value)})["y"][0] == value
        assert glint.run(STILL, y0=np.array([value, 0]))["x"][0] == value
        assert glint.run(STILL, y0=[value, Fraction(1, 3)])["x"][0] == value


@pytest.mark.parametrize("start", [
    pandas.Series({"y": 2, "x": 1}), pandas.Series({y: 2, x: 1}), pandas.Series([1, 2]),
    np.rec.fromarrays([[2], [1]], names="y,x")[0], Point(x=1, y=2)])
def test_labels_say_which_component_is_which(start):
    for orbit in glint.run(STILL, y0=start), glint.run({**STILL, "initial": start}):
        assert (orbit["x"][0], orbit["y"][0]) == (1, 2)


def test_a_list_repeats_an_option():
    grid = glint.ensemble(STILL, sweep=["x=1:2:2", "a=3:4:2"], stop=[], show=[])
    assert (list(grid["x"]), list(grid["a"])) == ([1, 1, 2, 2], [3, 4, 3, 4])
    problem = {**STILL, "parameters": {"a": 0, "b": 0}, "initial": ["b", "a"]}
    orbit = glint.run(problem, param=["a=1", "b=2"])
    assert (orbit["x"][0], orbit["y"][0]) == (2, 1)


def test_a_list_of_parameters_takes_an_array():
    problem = {"equations": {"x": "m[1] - m[2]"}, "parameters": {"m": [0, 0]}, "initial": [0]}
    assert glint.run(problem, param={"m": np.array([5, 2])}, until=1)["x"][-1] == pytest.approx(3)


def test_keywords():
    orbit = glint.run(STILL, from_=Fraction(1, 2), until=sympy.pi, steps=np.int64(4),
                      lyapunov=False, section=None, checkpoint=Path("c"), checkpoint_every=5)
    assert (orbit["t"][0], orbit["t"][-1], len(orbit["t"])) == (0.5, np.pi, 5)
    assert Path("c").exists()
    for times in np.array([0.25, 0.5]), pandas.Series({"early": 0.25, "late": 0.5}):
        assert list(glint.run(STILL, at=times)["t"]) == [0.25, 0.5]


@pytest.mark.parametrize("initial", [
    {"x": [1, 2], "y": 3}, {y: np.array([3, 3]), x: (1, 2)}, np.asfortranarray([[1, 3], [2, 3]]),
    pandas.DataFrame({"y": [3, 3], "x": [1, 2]}), np.rec.fromarrays([[1, 2], [3, 3]], names="x,y"),
    [Point(x=1, y=3), Point(x=2, y=3)], [{"x": 1, "y": 3}, pandas.Series({"y": 3, "x": 2})],
    Path("starts.csv")])
def test_initial(initial):
    Path("starts.csv").write_text("x,y\n1,3\n2,3\n")
    orbits = glint.ensemble(STILL, initial=initial)
    assert (list(orbits["x"]), list(orbits["y"])) == ([1, 2], [3, 3])


def test_a_result_starts_another_ensemble():
    first = glint.ensemble(STILL, sweep={"a": (1, 2, 2)})
    for initial in first, pandas.DataFrame(dict(first)):
        assert glint.ensemble(STILL, initial=initial)["y"] == pytest.approx([3, 6])


def test_columns_of_text_and_columns_without_names():
    with pytest.warns(glint.Note, match="'label' is ignored"):
        assert list(glint.ensemble(STILL, initial={"label": ["u", "v"], "x": 7})["x"]) == [7, 7]
    assert list(glint.ensemble(STILL, initial=[[5], [6]], columns=[x])["x"]) == [5, 6]


def test_methods_as_dicts():
    root = sympy.sqrt(3) / 6
    quarter, half = sympy.Rational(1, 4), Fraction(1, 2)
    gauss = {"A": sympy.Matrix([[quarter, quarter - root], [quarter + root, quarter]]),
             "b": (half, half), "order": np.int64(4)}
    assert glint.analyze(gauss)["order"] == 4
    assert glint.analyze({"A": np.array([[0.5]]), "b": sympy.Matrix([1])})["order"] == 2
    table = glint.compare("kepler", method=[gauss, "gauss4"], until=1)
    assert table["method"][1] == "gauss4" and list(table["status"]) == ["ok", "ok"]
    assert np.array_equal(glint.run("kepler", method=gauss, until=1)["q1"],
                          glint.run("kepler", method="gauss4", until=1)["q1"])


@pytest.mark.parametrize("roots", [
    np.exp(2j * np.pi / 3 * np.array([0, 1, -1])),
    np.array([sympy.exp(2 * sympy.pi * sympy.I * k / 3) for k in (0, 1, -1)])])
def test_a_tableau_may_be_complex(roots):
    """y[n+1] = y[n-2] + 3/2 h (f[n] + f[n-1]), in the eigenvectors of V."""
    method = {"A": [[0]], "U": [1, 1, 1], "B": roots * [1, -0.5, -0.5], "V": np.diag(roots)}
    found = glint.analyze(method)
    assert found["order"] == 2 and found["symmetric"]


@pytest.mark.parametrize("z", [[2j], 2j, np.array([2j]), [2 * sympy.I]])
def test_a_diagonal_may_be_complex(z):
    """The midpoint rule has M(z) = (1 + z/2)/(1 - z/2), which is i at z = 2i."""
    found = glint.analyze("midpoint", diagonal=z)["stability_at_diagonal"]
    assert (found["re"], found["im"]) == ([[0]], [[1]])


@pytest.mark.parametrize("unit", [1j, sympy.I])
def test_the_imaginary_unit_is_not_a_component_named_i(unit):
    with pytest.raises(glint.Error, match="complex|ImaginaryUnit"):
        glint.run({"equations": {"i": unit}, "initial": [1]}, until=1)


def test_expressions_mean_what_sympy_means():
    expressions = [
        sympy.E * x - sympy.pi / y, abs(x - y) ** -1.5, (-x) ** 3 / (x + y) ** 2, 1 / sympy.sqrt(x),
        x ** y ** x, (x ** y) ** x, -x ** 2, 2 ** -x, x ** sympy.Rational(-2, 3), 1 / (x * y),
        sympy.sec(x) ** 2 / sympy.coth(y), sympy.atan2(x, -y), sympy.GoldenRatio * sympy.log(y),
        sympy.Float("1e-30", 40) * sympy.exp(-x), x - sympy.Rational(2, 3) * (y - 1)]
    point = {x: 0.75, y: 1.25}
    names = [f"u{k}" for k in range(len(expressions))]
    orbit = glint.run({"equations": dict.fromkeys(names, 0), "parameters": point,
                       "initial": expressions}, step=1, until=1)
    for name, expression in zip(names, expressions):
        assert orbit[name][0] == pytest.approx(float(expression.subs(point)), rel=1e-14, abs=0)


def test_an_inequality_of_sympy_is_a_stop():
    orbit = glint.run("kepler", until=10, stop=sympy.Symbol("q1") < 0)
    assert orbit["q1"][-1] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("settings, words", [
    ({"untill": 1}, "until"), ({"until": np.nan}, "until: nan is not a finite"),
    ({"until": "1\0"}, "NUL"), ({"until": 1j}, "complex"), ({"until": True}, "needs a value"),
    ({"y0": [0, np.inf]}, "finite"), ({"y0": []}, "empty"), ({"y0": [1, 2, 3]}, "3"),
    ({"method": {"A": [[np.nan]], "b": [1]}}, "finite"), ({"method": {"name": "\0"}}, "NUL"),
    ({"method": ["rk4", "gauss4"]}, "not list"), ({"section": ["x=1", "y=1"]}, "one --section"),
    ({"y0": {"x": [1, 2]}}, "y0: x: expected one value, not"),
    ({"method": {"A": [[1]], "b": {1}}}, "method: b: expected a number"),
    ({"section": x == 0}, "Eq(x, 0)"), ({"initial": [{"x": 1}, {"y": 1}]}, "same labels"),
    ({"sweep": {"a": np.array([0, 1, 2])}}, "list"), ({"progress": True}, "function"),
    ({"initial": {"x": [1], "y": [1, 2]}}, "one length"), ({"initial": [1, 2]}, "shape"),
    ({"initial": {"x": [1j]}}, "real"),
    ({"initial": {"x": [0, np.nan]}}, "row 1 (counting from 0), column x"),
    ({"initial": {"x": np.ma.array([1, 2], mask=[0, 1])}}, "masked"),
    ({"initial": {"x": ["one"]}}, "column x"), ({"at": {"x": 0, "y": 1}}, "not a dict"),
    ({"until": sympy.I}, "ImaginaryUnit"), ({"until": sympy.oo}, "Infinity"),
    ({"until": sympy.Symbol("1+1")}, "Symbol"), ({"until": sympy.Function("sin")(1)}, "SymPy"),
    ({"until": sympy.Piecewise((1, x > 0))}, "Piecewise")])
def test_bad_values_are_refused(settings, words):
    study = glint.ensemble if {"initial", "sweep"} & set(settings) else glint.run
    with pytest.raises(glint.Error) as caught:
        study(STILL, **settings)
    assert words in caught.value.message and caught.value.status == 2


def test_a_problem_by_path():
    Path("stíll, too.json").write_text(json.dumps(STILL))
    assert glint.run(Path("stíll, too.json"), param={"a": 2})["y"][-1] == pytest.approx(4)


def test_a_picture_takes_pairs_and_tuples(tmp_path):
    path = tmp_path / "p.svg"
    glint.run(STILL, plot=path, axes=[("t", x + 1), ("t", "y")], size=(640, 400), xrange=(0, 2),
              yrange=(None, 3), title="At rest", no_errors=True)
    drawn = path.read_text()
    assert all(part in drawn for part in ('viewBox="0 0 640 400"', ">At rest<", ">1+x<", ">y<"))
