#!/usr/bin/env bash
# Tries texelscope.exe under Wine, on an X display of its own. Arguments: the program, a folder for Wine, a Python.
set -euo pipefail
program=$1 python=$3 tests=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export WINEPREFIX=$2 WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
scratch=$(mktemp -d)
trap 'wineserver --kill; kill $(jobs -p); rm -rf "$scratch"' EXIT
cd "$scratch"
openbox &
mkdir -p "$WINEPREFIX"
wineserver --kill || true
wineserver --persistent
wineboot --init 2>/dev/null

# Wine 8 lacks the library that Rust takes random numbers from. Windows 10 has it.
x86_64-w64-mingw32-gcc-posix -shared -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" -x c - -ladvapi32 <<'C'
unsigned char SystemFunction036(void *bytes, unsigned long count);
int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
C
# Through cmd, the exit code is the program's own. Now and then Wine kills what is left of a process that has ended.
printf '#!/bin/sh\nexec wine cmd /c %q "$@"\n' "Z:${program//\//\\}" >texelscope
chmod +x texelscope

# The deadline only ends a check that has already failed.
wait_until() {
    for _ in {1..600}; do "$@" && return || sleep 0.2; done
    echo "never saw: $*" >&2
    return 1
}
has_window() { wmctrl -l | grep --quiet 'wrap – texelscope'; }
has_console() { pgrep --full 'conhost.exe --server' >/dev/null; }
not() { ! "$@"; }

echo "The adapters, and the exit code and output as a shell sees them:"
./texelscope list --adapters
./texelscope list | grep minification
./texelscope render absent.obj --output out.png 2>error.txt && exit 1
grep absent.obj error.txt

echo "The conformance cases:"
./texelscope render wrap --size 64x64 --output out.png
"$python" -B "$tests/conformance/check.py" ./texelscope

echo "A start with a console of its own, as by a double click, and a click on the close button:"
wine start /wait /unix "$program" wrap &
started=$!
wait_until has_window
wait_until not has_console
wmctrl -c 'wrap – texelscope'
wait $started
