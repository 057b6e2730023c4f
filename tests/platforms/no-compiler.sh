#!/usr/bin/env bash
# Stands in for a C++ compiler where only Rust is being checked: the object file is left empty.
for argument in "$@"; do
    [[ $argument != *.o ]] || : >"/${argument#*/}"
done
