"""An array of w against single calls, on the case files that the C tests use."""
import csv
import pathlib

import numpy as np
import pytest
from scipy import special

from oscquad import IntegrationError, quad

pytestmark = pytest.mark.filterwarnings("ignore")

DATA = pathlib.Path(__file__).parents[2] / "tests/data"
NAMES = {**vars(special), **vars(np), "i": 1j, "abs": np.abs, "besselj": special.jv,
         "bessely": special.yv, "besseli": special.iv, "besselk": special.kv,
         "atan": np.arctan, "asin": np.arcsin, "acos": np.arccos}


def function_of(text):
    return eval("lambda x: 0 * x + (" + text.replace("^", "**") + ")", NAMES)


def number_of(text):
    return float(function_of(text)(0))


def rows_of(*files):
    return [row for name in files for row in csv.DictReader((DATA / name).open())]


def assert_agree(f, a, b, w, **more):
    """Returns how many of the single calls had a value."""
    singles = {}
    for k, one in enumerate(w):
        try:
            singles[k] = quad(f, a, b, one, **more)
        except IntegrationError:
            pass
    if len(singles) < len(w):
        w = [w[k] for k in singles]
    if len(w) > 1:
        array = quad(f, a, b, w, **more)
        for single, value, estimate in zip(singles.values(), array.value, array.estimate):
            assert abs(value - single.value) <= estimate + single.estimate
            assert np.isfinite(estimate) or not np.isfinite(single.estimate)
    return len(w)


@pytest.mark.parametrize("row", rows_of("integrals.csv", "ordinary.csv"), ids=lambda r: r["name"])
def test_integrals_in_parts(row):
    w = number_of(row["w"]) or 1
    assert assert_agree(
        function_of(row["f"]), number_of(row["from"]), number_of(row["to"]), [w, 0, -w / 7],
        g=function_of(row["g"] or "x"), log=[number_of(at) for at in row["log"].split()],
        power=[[number_of(part) for part in one.split(":")] for one in row["power"].split()]) == 3


@pytest.mark.parametrize("rtol, symbolic", [(1e-4, False), (1e-10, False), (1e-4, None)])
def test_integrands_of_tables_under_a_cosine(rtol, symbolic):
    values = 0
    for row in rows_of("tables.csv", "ends.csv")[::5 if symbolic is None else 1]:
        if row["w"] or row["principal_value"] or row["hides"]:
            continue
        try:
            f, a, b = function_of(row["integrand"]), number_of(row["from"]), number_of(row["to"])
            f(np.float64(0.7))
        except (NameError, SyntaxError, TypeError):  # it is not Python as it stands
            continue
        print(row["name"])
        values += assert_agree(f, a, b, [0, 0.5, 2], kernel="cos", rtol=rtol,
                               max_evaluations=20000, symbolic=symbolic)
    assert values > (50 if symbolic is None else 250)
