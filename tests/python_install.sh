#!/usr/bin/env bash
# python_install.sh PYTHON: the package from a git URL and from a wheel, outside the checkout.
python=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"
unset PYTHONPATH

mkdir -p repository/docs
cp -r "$checkout"/{CMakeLists.txt,cmake,methods,formula,problem,reference,typed,io,python,pyproject.toml,setup.py,MANIFEST.in} repository
cp "$checkout/docs/python.md" repository/docs
commit_all repository

# pip builds a wheel on its way from a URL, so one build serves both.
exits 0 "$python" -m venv --system-site-packages --without-pip venv
pip=(venv/bin/python -m pip --no-cache-dir --disable-pip-version-check)
exits 0 "${pip[@]}" wheel --no-build-isolation --no-index --no-deps --wheel-dir wheels "git+file://$PWD/repository"
rm -rf repository
exits 0 "${pip[@]}" install --no-index wheels/oscquad-*.whl
exits 0 venv/bin/python -c 'import math, oscquad; print(oscquad.__file__, oscquad.quad(math.exp, 0, 1, 30, log=0))'
has out "$PWD/venv" && has out "(-0.048430737098"

package=$(echo venv/lib/python3*/site-packages/oscquad)
[[ -f $package/py.typed && -f $package/_core.pyi ]] || fail "the types are not installed"
exits 0 readelf -d "$package"/_core*.so && lacks out gsl && lacks out csv && lacks out gomp && lacks out liboscquad
