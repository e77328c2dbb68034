#!/usr/bin/env bash
# package.sh [arm64]: builds everything, and packs it as build/hubring_VERSION_ARCHITECTURE.deb.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
source scripts/cross.sh

[[ $* == '' || $* == arm64 ]] || misuse "package takes only arm64, or nothing"
scripts/install.sh build firmware package
native=$(dpkg --print-architecture)
architecture=${1:-$native}
scripts/firmware.sh
if [[ $architecture == "$native" ]]; then
    folder=build
    scripts/build.sh
else
    folder=$ARM64
    scripts/install.sh arm64
    configure_arm64 -DCMAKE_BUILD_TYPE=Release
    cp build/*.uf2 "$folder"
    export CC=aarch64-linux-gnu-gcc DEB_HOST_ARCH=arm64 # for dpkg-shlibdeps
fi
compile "$folder" --target hubringd hubring hubring_shared hubring_static hubring_di40
rm -f {build,"$folder"}/hubring_*_"$architecture".deb
(cd "$folder" && quietly cpack)
[[ $folder == build ]] || mv "$folder"/hubring_*.deb build
ls build/hubring_*_"$architecture".deb
