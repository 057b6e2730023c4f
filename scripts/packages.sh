# Sourced by the other scripts. Installs the Debian packages that are missing, and says so first.

BUILD_PACKAGES=(g++ libclang-dev)
DRIVER_PACKAGES=(libvulkan1 mesa-vulkan-drivers)
OPENGL_PACKAGES=(libegl1 libgl1-mesa-dri)
WINDOW_PACKAGES=(libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libx11-xcb1)

need_packages() {
    # Elsewhere than on Debian and its relatives, the desktop brings what is needed.
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0

    local package missing=()
    for package in "$@"; do
        [[ "$(dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null)" =~ (^|$'\n')installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    echo "Installing missing system packages: ${missing[*]}" >&2
    local as_root=()
    if ((EUID != 0)); then
        command -v sudo >/dev/null || {
            echo "That needs root. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        }
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Sets `python` to one that has what the conformance scripts need, kept in the given folder.
need_python() {
    need_packages python3-venv
    python=$1/python/bin/python
    [[ -x "$python" ]] || python3 -m venv "$1/python"
    "$python" -m pip install --quiet --disable-pip-version-check --requirement .ci/requirements.txt
}

# Mesa complains on every start if this is not set.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}"
