#!/usr/bin/env bash
# Cross-compiles for aarch64 in build-aarch64/, and runs the library's tests under qemu.
# The target's libraries are unpacked there too, so the system's own packages are left alone.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
source scripts/packages.sh
need_packages gcc make cmake gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user

build=$PWD/build-aarch64
root=$build/root
lib=$root/usr/lib/aarch64-linux-gnu
if [[ ! -d $root ]]; then
    mkdir -p "$build"/apt/{lists,archives}/partial
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::State=$build/apt"
        -o Dir::State::status=/dev/null -o "Dir::Cache=$build/apt" -o Debug::NoLocking=1)
    "${apt[@]}" update || true # one unreachable source need not stop the rest
    "${apt[@]}" install -y --download-only --no-install-recommends liblapacke-dev libopenblas-dev \
        libmpc-dev "$(arb_package /etc/os-release)" libcsv-dev libcmocka-dev libgomp1
    for package in "$build"/apt/archives/*.deb; do
        dpkg-deb --extract "$package" "$root"
    done
    ln -sf "$lib"/openblas-pthread/lib* "$lib" # as update-alternatives would
    ln -sf "$root"/usr/include/aarch64-linux-gnu/openblas-pthread/* "$root/usr/include"
fi

export QEMU_LD_PREFIX=$root
cmake -S . -B "$build" --log-level=WARNING -DOSCQUAD_TESTS=ON -DOSCQUAD_GSL=OFF -DOSCQUAD_WERROR=ON \
    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    "-DCMAKE_SYSROOT=$root" -DCMAKE_FIND_ROOT_PATH_MODE_{LIBRARY,INCLUDE}=ONLY \
    -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64
tests=(test_{auto,bessel,bessel_kernels,estimate,guest,interface,kernel,methods,plan,poles,precise,rivals,tails})
cmake --build "$build" --parallel "$(nproc)" --target oscquad_shared oscquad "${tests[@]}"
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure -R "^($(IFS='|' && echo "${tests[*]}"))$"
