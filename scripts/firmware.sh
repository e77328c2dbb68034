#!/usr/bin/env bash
# Builds the bridges' firmware, which is a CMake project of its own.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

(($# == 0)) || misuse "firmware takes no arguments"
scripts/install.sh firmware
say "building the firmware"
configure clients/rp2040 build/firmware -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
compile build/firmware
cp build/firmware/hubring-*.uf2 build/
cat build/firmware/*-usage.txt
