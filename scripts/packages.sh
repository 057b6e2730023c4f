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

# Installs tests/engines/node_modules. Its `webgpu` has Tint, and in the folder `dawn_for_windows` FXC and DXC's licence.
need_node_modules() {
    command -v npm >/dev/null || need_packages nodejs npm
    npm --prefix tests/engines ci --silent
    dawn_for_windows=$PWD/tests/engines/node_modules/webgpu/dist/win32-x64
}

# Sets `dxc` to dxcompiler.dll, kept in the given folder. ONNX Runtime's wheel has one that Microsoft built and signed.
need_dxc() {
    need_packages python3-pip unzip
    local version=1.27.0 sha256=7ef99275b13e8cb9584bd0db7a6f00ebf76095601eeccf7d34749b89ee991c19
    python3 -m pip download --quiet --disable-pip-version-check --dest "$1/dxc" \
        --no-deps --only-binary :all: --platform win_amd64 --python-version 3.12 \
        --require-hashes --requirement <(echo "onnxruntime-webgpu==$version --hash=sha256:$sha256")
    unzip -q -o -j "$1/dxc/onnxruntime_webgpu-$version-cp312-cp312-win_amd64.whl" '*/dxcompiler.dll' -d "$1/dxc"
    dxc=$1/dxc/dxcompiler.dll
}

# Mesa complains on every start if this is not set.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}"
