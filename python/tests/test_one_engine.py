"""The command, a C program and Python give the same bits for a formula, singly and in a list."""
import csv
from decimal import Decimal
import os
import pathlib
import subprocess

import numpy as np
import pytest

from oscquad import IntegrationError, quad, reference

pytestmark = pytest.mark.filterwarnings("ignore")

DATA = pathlib.Path(__file__).parents[2] / "tests/data"


def rows_of(*names):
    return [row for name in names for row in csv.DictReader((DATA / f"{name}.csv").open())]


def uses_w(row):
    return bool(row["w"]) and "w" in row["integrand"]


ROWS = rows_of("written", "wider", "reports", "ends")
WITH_W = list(filter(uses_w, rows_of("written", "wider")))


def output_of(program, *words):
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    printed = subprocess.run([os.environ[program], *words], capture_output=True, text=True,
                             env=environment).stdout
    return list(csv.DictReader(printed.splitlines()))


def by_command(task, row, w, *more):
    return output_of("OSCQUAD", task, "--integrand", row["integrand"], "--from", row["from"],
                     "--to", row["to"], "--format", "csv", *["--w", w] * bool(w),
                     *["--principal-value"] * bool(row["principal_value"]), *more)


def by_c(row, w, *more):
    return output_of("TYPED_ROWS", row["integrand"], row["from"], row["to"], w,
                     row["principal_value"], *more)


def by_python(function, row, w, **more):
    return function(row["integrand"], row["from"], row["to"], w,
                    principal_value=bool(row["principal_value"]), **more)


def bits(re, im, estimate, evaluations, status):
    return [repr(float(part or 0) + 0.0) if part != "" else "nan"
            for part in (re, im, estimate)] + [int(evaluations), status]


def assert_same(row, w_text, w):
    try:
        found = by_python(quad, row, w)
    except IntegrationError as error:
        found = error.result
    fields = (found.value.real, found.value.imag, found.estimate, found.evaluations, found.status)
    in_python = [bits(*one) for one in zip(*(np.atleast_1d(field).tolist() for field in fields))]
    for rows in by_command("integrate", row, w_text), by_c(row, w_text):
        assert in_python == [bits(*map(one.get, ("re", "im", "estimate", "evaluations", "status")))
                             for one in rows]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_singly(row):
    w = row["w"] if uses_w(row) else ""
    assert_same(row, w, w or None)


@pytest.mark.parametrize("row", WITH_W, ids=lambda row: row["name"])
def test_in_a_list(row):
    w = f"({row['w']})/100:{row['w']}:9"
    assert_same(row, w, w)


@pytest.mark.parametrize("w", [[0.1], [1e7, 0, -0.3, 12345.678],
                               np.round(np.geomspace(1e-3, 1e6, 700), 3)])
@pytest.mark.parametrize("integrand, to", [("exp(x)*log(x)*cos(w*x)", "1"),
                                           ("exp(-x^2)*cos(w*x)*sin(x)", "inf"),
                                           ("x*exp(-x)*besselj(0,w*x)", "inf")])
def test_floats_are_what_the_command_reads(integrand, to, w):
    row = {"integrand": integrand, "from": "0", "to": to, "principal_value": ""}
    assert_same(row, ",".join(map(str, w)), w if len(w) > 1 else w[0])


@pytest.mark.parametrize("row", WITH_W[:12], ids=lambda row: row["name"])
def test_truths(row):
    found = by_python(reference, row, row["w"], digits=25)
    for one, in by_command("reference", row, row["w"], "--digits", "25"), by_c(row, row["w"], "25"):
        assert (Decimal(one["re"]), Decimal(one["im"]), int(one["digits"])) == (
            found.re, found.im, found.digits)
