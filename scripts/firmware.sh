#!/usr/bin/env bash
# Builds the bridge's firmware, which is a CMake project of its own.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

(($# == 0)) || misuse "firmware takes no arguments"
scripts/install.sh firmware
say "building build/hubring-bridge.uf2"
configure clients/rp2040 build/firmware -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
compile build/firmware
cp build/firmware/hubring-bridge.uf2 build/
cat build/firmware/usage.txt
