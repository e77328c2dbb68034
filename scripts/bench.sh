#!/usr/bin/env bash
# bench.sh [PART...]: runs the benchmark. Its files go under build/, on a real disk and not in /tmp.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

scripts/install.sh build test bench
configure_strict
if [[ ${1-} == shugart ]]; then # it runs in emulated time, and needs the firmware
    scripts/install.sh node
    compile build --target hubringd hubring
    scripts/firmware.sh
    exec node tests/bench/shugart.js
fi
compile build --target benchmark

program=$PWD/build/tests/benchmark
folder=$(mktemp -d "$PWD/build/bench-XXXXXX")
trap 'rm -rf "$folder"' EXIT
cd "$folder"
"$program" "$@"
