"""Values against closed forms."""
import multiprocessing
from pathlib import Path
import re

import numpy as np
import pytest
from scipy import integrate, interpolate, special

import oscquad
from oscquad import Plan, quad

pytestmark = pytest.mark.filterwarnings("error")


def decay(x):
    return np.exp(-x)


def log_transform(w):
    """The integral of log(x) exp(i w x) over [0, 1]."""
    si, ci = special.sici(w)
    return -(si + 1j * (np.euler_gamma + np.log(w) - ci)) / w


@pytest.mark.parametrize("f, a, b, more, known", [
    (np.exp, 0, 1, {}, np.e - 1),
    (np.exp, 1, 0, dict(w=1e6), (1 - np.exp(1 + 1e6j)) / (1 + 1e6j)),
    (np.ones_like, 0, 1, dict(w=300, log=0), log_transform(300)),
    (np.ones_like, 0, 1, dict(log=[0, 0]), 2),
    (np.ones_like, -1, 1, dict(w=50, power=[(-1, -.5), (1, -.5)]), np.pi * special.j0(50)),
    (np.ones_like, 0, np.inf, dict(w=3, power=[(0, -.5)]), np.sqrt(np.pi / -3j)),
    (np.ones_like, 0, np.pi, dict(w=200, g=np.cos), np.pi * special.j0(200)),
    (np.ones_like, 0, np.pi, dict(w=200, g=np.cos, dg=lambda x: -np.sin(x)),
     np.pi * special.j0(200)),
    (lambda x: 1 / x, 0, 1, dict(w=1e5, kernel="sin"), special.sici(1e5)[0]),
    (decay, 0, np.inf, dict(w=3, kernel="cos"), 0.1),
    (decay, 0, np.inf, dict(w=0.75, kernel="besselj", order=2), 0.8 / 9),
    (np.ones_like, 0, np.inf, dict(w=4, kernel="hankel1", order=0.5), (1 - 1j) / 4),
    (np.ones_like, 0, np.inf, dict(w=4, kernel="hankel2", order=0.5), (1 + 1j) / 4),
    (np.ones_like, 0, np.inf, dict(w=4, kernel="bessely", order=0.5), -0.25),
    (np.ones_like, 0, np.inf, dict(w=2, kernel="sphericalj"), np.pi / 4),
    (np.ones_like, 0, 1, dict(poles=[0.25]), np.log(3)),
    (lambda x: 1 + np.exp(-(1e5 * (x - .3))**2), 0, 1, dict(points=.3), 1 + np.sqrt(np.pi) / 1e5),
])
@pytest.mark.parametrize("symbolic", [True, False])
def test_closed_forms(f, a, b, more, known, symbolic):
    result = quad(f, a, b, **more, symbolic=symbolic)
    assert result.status == "ok" and result.symbolic == symbolic and result.evaluations > 0
    assert abs(result.value - known) <= result.estimate + 3e-14 * abs(known)
    assert result.estimate <= 1e-10 * abs(known)


def test_an_array_of_frequencies_samples_f_once():
    sampled = []
    w = np.geomspace(1, 1e6, 6000).reshape(3, -1)
    results = quad(lambda x: sampled.append(x.size) or np.ones_like(x), 0, 1, w, log=[0],
                   vectorized=True, symbolic=False)
    assert results.value.shape == results.status.shape == results.estimate.shape == w.shape
    assert (results.status == "ok").all() and (results.evaluations == sum(sampled)).all()
    assert sum(sampled) < 200
    np.testing.assert_allclose(results.value, log_transform(w), rtol=1e-13)


@pytest.mark.parametrize("w", [[], [5], [5, 700]])
def test_short_lists_and_problems_that_have_no_plan(w):
    results = quad(lambda x: 1 / x, 0, 1, w, kernel="sin")
    np.testing.assert_allclose(results.value, special.sici(w)[0], rtol=1e-12)


def test_a_plan_is_a_hankel_transform():
    plan = Plan(decay, 0, np.inf, 100, kernel="besselj")
    w = np.linspace(0, 100, 1000)
    np.testing.assert_allclose(plan(w).value, 1 / np.hypot(1, w), rtol=1e-12)
    assert plan(0.75).value == pytest.approx(0.8, rel=1e-12)
    with pytest.raises(ValueError, match="max_w"):
        plan(101)


@pytest.mark.parametrize("count", [40, 3000])
@pytest.mark.parametrize("more", [{}, dict(g=lambda x: x), dict(method="double-exponential")])
def test_peak_rtol_is_relative_to_the_whole_curve(count, more):
    w = np.linspace(40, 0.01, count if not more.get("method") else 40)
    arguments = dict(f=lambda x: np.exp(-x * x), a=0, b=np.inf, w=w, kernel="cos", **more)
    with pytest.warns(oscquad.IntegrationWarning):
        quad(**arguments)
    results = quad(**arguments, peak_rtol=1e-9)
    assert np.abs(results.value - np.sqrt(np.pi) / 2 * np.exp(-w * w / 4)).max() <= 1e-9
    assert (results.estimate <= 1e-9).all()


@pytest.mark.parametrize("f, w, more, known", [
    (lambda x: 1e290 * np.exp(-x), [1, 2], dict(kernel="cos"), 5e289),
    (lambda x: np.exp(160 * np.log(x) - x), [1e-3, 0.05], {},
     special.gamma(161) / (1 - 1e-3j)**161),
    (lambda x: np.exp(-x / 1e40), [1e-40, 2e-40], dict(kernel="besselj"), 1e40 / np.sqrt(2)),
    (lambda x: 1 / (1 + (x / 1e29)**2), [1e-32, 1e-31], dict(kernel="cos", atol=1e27),
     np.pi / 2 * 1e29 * np.exp(-1e-3)),
])
def test_an_array_at_extreme_scales(f, w, more, known):
    results = quad(f, 0, np.inf, w, **more)
    assert abs(results.value[0] - known) <= results.estimate[0] + 1e-12 * abs(known)


def test_peak_rtol_finds_a_narrow_line():
    w = np.linspace(0, 100, 5001)
    plan = Plan(lambda x: np.exp(-(x / 50)**2 - 51.3j * x), -400, 400, 100, peak_rtol=1e-9)
    known = 50 * np.sqrt(np.pi) * np.exp(-(25 * (w - 51.3))**2)
    assert np.abs(plan(w).value - known).max() <= 1e-9 * known.max()
    with pytest.warns(oscquad.IntegrationWarning, match="peak_rtol"):
        plan(w[:1000])


@pytest.mark.parametrize("gives_knots", [False, True])
def test_a_table_is_sampled_in_few_calls(gives_knots):
    knots, w, calls = np.geomspace(1e-3, 8, 300), np.geomspace(1, 50, 20), []
    spline = interpolate.CubicSpline(knots, knots / (1 + knots**2))
    results = quad(lambda x: calls.append(x.size) or spline(x), knots[0], knots[-1], w,
                   kernel="besselj", peak_rtol=1e-6, points=knots if gives_knots else (),
                   vectorized=True, symbolic=False)
    nodes, weights = special.roots_legendre(30)
    half = np.diff(knots)[:, None] / 2
    x = (knots[:-1, None] + half * (1 + nodes)).ravel()
    known = special.j0(np.outer(w, x)) @ ((half * weights).ravel() * spline(x))
    assert (np.abs(results.value - known) <= results.estimate).all()
    assert sum(calls) == results.evaluations[0] and len(calls) < sum(calls) / 300


@pytest.mark.parametrize("method", ["levin", "levin-fast", "fcc"])
def test_fixed_rules_by_name(method):
    result = quad(np.ones_like, 0, 1, 300, log=0, method=method, n=12)
    assert result.value == pytest.approx(log_transform(300), rel=1e-12)
    assert result.evaluations == 12 and np.isnan(result.estimate) and method in oscquad.methods()


def test_without_n_a_rule_heeds_the_tolerance():
    result = quad(lambda x: 1 / (1.01 - x), 0, 1, method="levin", rtol=1e-8)
    assert abs(result.value - np.log(101)) <= result.estimate <= 1e-8 * np.log(101)
    with pytest.warns(oscquad.IntegrationWarning, match="every n"):
        result = quad(np.sqrt, 0, 1, method="levin", rtol=1e-10)
    assert abs(result.value - 2 / 3) <= result.estimate


def sweep(top):
    return quad(decay, 0, 1, np.linspace(0, top, 100_000), threads=4).value[-1]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_forked_workers_can_sweep_after_their_parent():
    expected = sweep(1e3)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(sweep, [1e3, 1e3]).get(timeout=60) == [expected, expected]


def test_the_tutorial_prints_what_it_shows(capsys):
    page = Path(__file__).parents[2] / "docs/tutorial.md"
    block = re.findall(r"```python\n(.*?)```", page.read_text(), re.S)[0]
    exec(block, {})
    assert block.endswith("# " + capsys.readouterr().out)


def test_the_page_on_transforms_runs():
    page, names = Path(__file__).parents[2] / "docs/transforms.md", {}
    exec(re.search(r"```python\n(.*?)```", page.read_text(), re.S)[1], names)
    assert np.abs(names["bell"].value - np.exp(-names["w"]**2 / 4) / 2).max() < 5e-11


def test_the_manual_runs(tmp_path, monkeypatch):
    root = Path(__file__).parents[2]
    (tmp_path / "suite.csv").write_text((root / "results/suite.csv").read_text())
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.S)
    first, traced, formulas, moved, element, hankel, kramers, _ = scopes = [{} for _ in blocks]
    for block, names in zip(blocks, scopes):
        exec(block, names)
    assert first["result"].value == pytest.approx(-0.048430737098 - 0.137227481952j, abs=1e-12)
    assert [first["value"], moved["value"]] == pytest.approx([np.pi / 2] * 2, rel=1e-12)
    assert traced["result"].value == pytest.approx(np.pi / 2 + np.sqrt(np.pi), rel=1e-10)
    j0, y0 = (integrate.quad(f, 0, 50, limit=200)[0] for f in (special.j0, special.y0))
    assert element["row"].value.sum() == pytest.approx((j0 + 1j * y0) / 50, rel=1e-8)
    assert np.abs(hankel["lines"] - hankel["exact"]).max() < 1.5e-5
    assert np.abs(hankel["spline"] - hankel["exact"]).max() < 1.5e-10
    assert kramers["real_part"] == pytest.approx(kramers["chi"](kramers["omega"]).real, abs=1e-4)
    lines = (tmp_path / "scipy.csv").read_text().splitlines()
    rows = {line.split(",")[0]: line.split(",") for line in lines}
    assert rows["smooth-exp-low"][3].startswith("1.37802461354")
    assert rows["smooth-exp-low"][6] == "ok"
    assert rows["smooth-exp-high"][6] == "failed"
    assert str(formulas["truth"].re) == "5.24411510858423962092967917978"  # twice the lemniscate's
