# shellcheck shell=bash
# need_packages NAME...: installs the Debian packages that are missing, as root or by sudo.
# Where it cannot, it lists them and stops. OSCQUAD_NO_INSTALL=1 skips all of this.

list_and_stop() {
    local reason=$1
    shift
    {
        echo "$reason Install these Debian packages, or their equivalents:"
        echo "    $*"
        echo "and then run this again, with OSCQUAD_NO_INSTALL=1 if they are not from apt."
    } >&2
    exit 2
}

# arb_package OS_RELEASE: Arb is a package of its own before FLINT 3, that is on Debian up to 12 and
# on Ubuntu before 24.04. A derived system, such as Mint, names its base as well.
arb_package() {
    local codenames='^(VERSION|UBUNTU|DEBIAN)_CODENAME="?(bullseye|bookworm|focal|jammy)\b'
    if grep -Eqs "$codenames" "$1"; then
        echo libflint-arb-dev
    else
        echo libflint-dev
    fi
}

need_packages() {
    [[ ${OSCQUAD_NO_INSTALL:-} == 1 ]] && return
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        list_and_stop "This system has no apt." "$@"
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "== Installing ${missing[*]}" >&2
    if ((EUID != 0)); then
        command -v sudo >/dev/null || list_and_stop "You are not root, and there is no sudo." "${missing[@]}"
        echo "   This needs root, so apt-get runs through sudo, which may ask for your password." >&2
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -q >&2 || true # one unreachable source need not stop the rest
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -q -y --no-install-recommends "${missing[@]}" >&2 ||
        list_and_stop "apt-get failed." "${missing[@]}"
}
