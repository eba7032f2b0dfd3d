#!/usr/bin/env bash
# Installs what is missing, builds, and then regenerates the paper or runs the tests.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")"
# shellcheck source=scripts/packages.sh
source scripts/packages.sh

usage="usage: ./run_all.sh          regenerate results/ and plots/
       ./run_all.sh test     run the tests
       ./run_all.sh build    only build build/oscquad"

task=${1:-reproduce}
case "$#:$task" in
0:reproduce | 1:test | 1:build) ;;
1:-h | 1:--help) echo "$usage" && exit 0 ;;
*) echo "$usage" >&2 && exit 2 ;;
esac

packages=(gcc libc6-dev make cmake liblapacke-dev libopenblas-dev libsleef-dev libmpfr-dev
    libmpc-dev "$(arb_package /etc/os-release)" libcsv-dev libgsl-dev g++ libboost-dev gnuplot-nox
    fonts-dejavu-core)
settings=()
if [[ $task == test ]]; then
    packages+=(libcmocka-dev gfortran git pkgconf dpkg-dev file locales python3-{dev,venv,pip,setuptools,wheel}
        python3-{numpy,scipy,pandas,pytest,mypy,flake8})
    # The Python that those packages are for, even if another comes first in the PATH.
    settings+=(-DOSCQUAD_TESTS=ON -DOSCQUAD_PYTHON=ON "-DPython_EXECUTABLE=${PYTHON:-/usr/bin/python3}")
fi
need_packages "${packages[@]}"

echo "== Building" >&2
cmake -S . -B build "${settings[@]}" --log-level=WARNING >&2
if [[ $task == test ]]; then
    cmake --build build --parallel "$(nproc)" >&2
    echo "== Testing" >&2
    exec ctest --test-dir build --parallel "$(nproc)" --output-on-failure
fi
cmake --build build --parallel "$(nproc)" --target oscquad oscquad_shared >&2
if [[ $task == reproduce ]]; then
    echo "== Reproducing the paper" >&2
    exec build/oscquad reproduce
fi
