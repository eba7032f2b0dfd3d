"""The case files, as a user would write them in Python. It fails if one is wrong, or if they
solve 3% fewer than their formulas. --computed makes the limits and constants computed floats.

    PYTHONPATH=build/python python3 python/tests/lambdas.py [--computed] [FILE ...]
"""
import collections
import csv
import math
import pathlib
import re
import sys
import time
import warnings

import numpy as np
from scipy import special

import oscquad

DATA = pathlib.Path(__file__).parents[2] / "tests/data"
FILES = [DATA / f"{name}.csv" for name in (
    "tables ends wider written reports sine_integrals integrals ordinary traps").split()]

# Python has cancelled their constants, as in 1.0000001 - 1, before quad is called.
LOST = ("constant-1", "constant-4", "constant-7", "input-1")

REAL = {
    **vars(special), **vars(np), "np": np, "math": math, "i": 1j, "I": 1j, "abs": abs, "min": min,
    "max": max, "ln": np.log, "Re": np.real, "Im": np.imag, "besselj": special.jv,
    "bessely": special.yv, "besseli": special.iv, "besselk": special.kv,
    "sphericalj": special.spherical_jn, "sinint": lambda x: special.sici(x)[0],
    "cosint": lambda x: special.sici(x)[1], "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x), "cot": lambda x: 1 / np.tan(x),
    "sech": lambda x: 1 / np.cosh(x), "csch": lambda x: 1 / np.sinh(x),
    "coth": lambda x: 1 / np.tanh(x),
    **{"a" + name: getattr(np, "arc" + name) for name in "sin cos tan sinh cosh tanh".split()}}
COMPLEX = {**REAL, "sqrt": np.emath.sqrt, "log": np.emath.log, "asin": np.emath.arcsin,
           "acos": np.emath.arccos, "atanh": np.emath.arctanh,
           "cosint": lambda x: special.sici(x + 0j)[1]}


def python_of(text):
    return text.replace("^", "**")


def number_of(text, **names):
    return eval(python_of(text), {**REAL, **names})


def rows_of(files):
    for file in files:
        with open(file) as lines:
            yield from (row for row in csv.DictReader(lines) if row["name"] not in LOST)


def typed(row):
    text = row.get("integrand") or f"({row['f']})*exp(i*w*({row['g'] or 'x'}))" + "".join(
        [f"*log(abs(x-({at})))" for at in row["log"].split()]
        + ["*abs(x-({}))^({})".format(*one.split(":")) for one in row["power"].split()])
    has_w = re.search(r"\b(w|omega)\b", text)
    return oscquad.quad(text, row["from"], row["to"], row["w"] if has_w else None,
                        principal_value=bool(row.get("principal_value")))


def traced(row, scale=1):
    """With x in other units, so that the limits and constants are computed floats. It raises
    SyntaxError or NameError if the row is not Python as it stands."""
    w = number_of(row["w"] or "0")
    a, b = (number_of(row[limit], w=w) * scale for limit in ("from", "to"))

    def function(text, names, jacobian=""):
        variable = "t" if re.search(r"\bt\b", text) else "x"
        text = python_of(text) if scale == 1 else "({}){}".format(
            re.sub(rf"\b{variable}\b", f"({variable} * shrink)", python_of(text)), jacobian)
        return eval(f"lambda {variable}: {text}", {**names, "w": w, "shrink": 1 / scale})

    if "integrand" in row:
        text, more = row["integrand"], dict(principal_value=bool(row["principal_value"]))
    elif scale != 1:
        text = f"({row['f']})" + "".join(
            [f"*log(abs(x-({at})))" for at in row["log"].split()]
            + ["*abs(x-({}))^({})".format(*one.split(":")) for one in row["power"].split()])
        more = dict(w=w, g=function(row["g"] or "x", REAL))
    else:
        text, more = row["f"], dict(
            w=w, g=function(row["g"] or "x", REAL), log=list(map(number_of, row["log"].split())),
            power=[list(map(number_of, one.split(":"))) for one in row["power"].split()])
    names = REAL
    try:
        oscquad.quad(function(text, REAL, " * shrink"), a, b, symbolic=True, max_evaluations=1,
                     **more)
    except TypeError as error:  # a formula's sqrt and log are np.emath's
        names = REAL if "formulas have no" in str(error) else COMPLEX
    except oscquad.IntegrationError:
        pass
    return oscquad.quad(function(text, names, " * shrink"), a, b, **more)


def grade(call, row):
    """solved, missed or wrong; with the result."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = call(row)
    except oscquad.IntegrationError as error:
        result = error.result
    except (ArithmeticError, TypeError, ValueError) as error:
        return "missed", repr(error)
    if not row["re"]:
        return {"ok": "wrong", "divergent": "solved"}.get(result.status, "missed"), result
    known = complex(float(row["re"]), float(row["im"]))
    if result.status == "ok":
        return "solved" if abs(result.value - known) <= 1e-10 * abs(known) else "wrong", result
    return "wrong" if result.status == "divergent" else "missed", result


def main(arguments):
    scale = math.sqrt(3) if "--computed" in arguments else 1
    counts = collections.Counter()
    for row in rows_of([one for one in arguments if one != "--computed"] or FILES):
        start = time.perf_counter()
        try:
            ours, result = grade(lambda row: traced(row, scale), row)
        except (SyntaxError, NameError):
            counts["not Python"] += 1
            continue
        seconds, theirs = time.perf_counter() - start, grade(typed, row)[0]
        counts.update([f"{ours} as a function", f"{theirs} as a formula"])
        if ours != theirs or ours == "wrong":
            print(f"{row['name']}: {ours}, in {seconds:.2g} s; as a formula {theirs}\n    {result}")
    print(dict(sorted(counts.items())))
    return bool(counts["wrong as a function"] or not counts["solved as a function"]
                > 0.97 * counts["solved as a formula"])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
