#!/usr/bin/env bash
# Builds the server and the command, optimised.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

(($# == 0)) || misuse "build takes no arguments"
scripts/install.sh build
say "building build/hubringd and build/hubring"
configure . build -DCMAKE_BUILD_TYPE=Release
compile build --target hubringd hubring
