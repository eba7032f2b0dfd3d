#!/usr/bin/env bash
# The packages that each system is given, and the libraries that are refused as too old.
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"
# shellcheck source=scripts/packages.sh
source "$checkout/scripts/packages.sh"

gets() {
    local expected=$1
    shift
    printf '%s\n' "$@" >os-release
    [[ $(arb_package os-release) == "$expected" ]] || fail "$* does not get $expected"
}
gets libflint-arb-dev ID=debian VERSION_CODENAME=bookworm
gets libflint-dev ID=debian VERSION_CODENAME=trixie
gets libflint-dev ID=ubuntu VERSION_CODENAME=noble UBUNTU_CODENAME=noble
gets libflint-arb-dev ID=linuxmint VERSION_CODENAME=virginia UBUNTU_CODENAME=jammy

mkdir old unsafe
printf '%s\n' '#define MPFR_VERSION_NUM(a, b, c) (10000 * a + 100 * b + c)' '#define MPFR_VERSION 40002' >old/mpfr.h
exits 1 cmake -S "$checkout" -B configured -DOSCQUAD_mpfr_INCLUDE="$PWD/old" && has err "MPFR 4.1"
{ sed s/40002/40200/ old/mpfr.h && echo '#define mpfr_buildopt_tls_p() 0'; } >unsafe/mpfr.h
exits 1 cmake -S "$checkout" -B configured -DOSCQUAD_mpfr_INCLUDE="$PWD/unsafe" && has err "thread-safe"
