#!/usr/bin/env bash
# Runs clang-tidy on the code for the host and on the firmware, each with its own compile commands.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

# tidy BUILD FOLDER [OPTION...]: checks the files below FOLDER that BUILD compiles.
tidy() {
    node scripts/tidy-commands.js "$1" "$2" |
        xargs -0 -P "$JOBS" -n 1 clang-tidy --quiet -p "$1/tidy" "${@:3}" \
            --extra-arg=-Wno-unknown-warning-option --extra-arg=-fno-caret-diagnostics
}

configure_strict
scripts/firmware.sh
newlib=$(dirname "$(arm-none-eabi-gcc -print-file-name=libc.a)")/../include

status=0
tidy build . || status=1
tidy build/firmware clients/rp2040 --extra-arg=--target=arm-none-eabi \
    --extra-arg=-isystem"$newlib" --extra-arg=-Qunused-arguments || status=1
exit "$status"
