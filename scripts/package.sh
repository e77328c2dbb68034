#!/usr/bin/env bash
# Builds everything, and packs it as build/hubring_VERSION_ARCHITECTURE.deb.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

(($# == 0)) || misuse "package takes no arguments"
scripts/install.sh build firmware package
scripts/build.sh
scripts/firmware.sh
compile build --target hubring_shared hubring_static hubring_di40
rm -f build/hubring_*.deb
(cd build && quietly cpack)
ls build/hubring_*.deb
