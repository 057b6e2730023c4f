#!/usr/bin/env bash
# Compiles every entry point of every .hlsl file in a folder under Wine, with FXC, which Windows has, and with DXC, which
# the download has. Arguments: that folder, a folder for Wine, d3dcompiler_47.dll, dxcompiler.dll.
set -euo pipefail
shopt -s nullglob
shaders=$(realpath "$1") fxc=$(realpath "$3") dxc=$(realpath "$4")
WINEPREFIX=$(realpath -m "$2")
# Wine has a d3dcompiler_47 of its own, which is not FXC.
export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=;d3dcompiler_47=n"
SLOW_MILLISECONDS=10000
declare -A PROFILES=([Vertex]=vs [Fragment]=ps [Compute]=cs)

mkdir -p "$WINEPREFIX"
x86_64-w64-mingw32-gcc-posix -Wall -Werror -o "$WINEPREFIX/hlsl.exe" "$(dirname "${BASH_SOURCE[0]}")/hlsl.c"
trap 'wineserver --kill' EXIT
wineserver --kill || true
wineserver --persistent
wineboot --init 2>/dev/null
cd "$shaders"

compile_with() { wine "$WINEPREFIX/hlsl.exe" "Z:$1" "$file" "${PROFILES[$stage]}" "$entry" </dev/null; }
seconds() { echo "$(($1 / 1000)).$(($1 % 1000 / 100)) s"; }

passed=0 failed=0
for file in *.hlsl; do
    # The first line is like "// Vertex vertex, Fragment color".
    while read -r stage name; do
        # naga adds a suffix to a name that HLSL reserves or that is taken, and writes the entry points last.
        entry=$(sed -nE "s/^\w+ ($name(_[0-9]*)?)\(.*/\1/p" "$file" | tail -n 1)
        if ! by_fxc=$(compile_with "$fxc") || ! by_dxc=$(compile_with "$dxc"); then
            echo "$file, $name: does not compile"
            ((++failed))
        elif ((by_fxc <= SLOW_MILLISECONDS && by_dxc <= SLOW_MILLISECONDS)); then
            ((++passed))
        else
            echo "$file, $name: FXC takes $(seconds "$by_fxc") and DXC $(seconds "$by_dxc")"
            ((by_dxc <= SLOW_MILLISECONDS ? ++passed : ++failed))
        fi
    done < <(head -n 1 "$file" | cut -c 4- | tr , '\n')
done
((passed + failed)) || echo "$shaders has no .hlsl file"
echo "$passed passed, $failed failed"
((passed && !failed))
