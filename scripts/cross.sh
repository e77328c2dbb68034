# Building for other machines, with Debian's cross tools. Source it after common.sh.
#
# What those builds need of Debian's archive is unpacked below build/, and never installed: the
# development packages of two architectures do not all fit on one system.
# shellcheck shell=bash

ARM64=$PWD/build/arm64
WINDOWS=$PWD/build/windows

# private_apt FOLDER ARGUMENT...: apt-get with its lists and downloads in FOLDER, and no packages.
private_apt() {
    mkdir -p "$1"/{lists,archives}/partial
    : >"$1/status"
    quietly apt-get -qq -o Dir::State="$1" -o Dir::State::status="$1/status" -o Dir::Cache="$1" \
        -o Debug::NoLocking=true -o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none "${@:2}"
}

# unpack_into SYSROOT DEB...: dpkg-shlibdeps finds which package has a library in SYSROOT/DEBIAN.
unpack_into() {
    local deb file link
    mkdir -p "$1/DEBIAN"
    for deb in "${@:2}"; do
        dpkg-deb --extract "$deb" "$1"
        for file in shlibs symbols; do
            dpkg-deb --info "$deb" "$file" >>"$1/DEBIAN/$file" 2>/dev/null || true
        done
    done
    find "$1" -type l -lname '/*' | while read -r link; do
        ln -sfnr "$1$(readlink "$link")" "$link"
    done
}

# The arm64 builds of the libraries in the groups `build` and `test` of packages.txt.
make_arm64_sysroot() {
    local libraries apt=(private_apt "$ARM64/apt" -o APT::Architecture=arm64 -o APT::Architectures=arm64)
    mapfile -t libraries < <(awk '$1 ~ /^(build|test)$/ && $2 ~ /^lib|-dev$/ { print $2 }' scripts/packages.txt)
    [[ $(cat "$ARM64/sysroot/libraries" 2>/dev/null) != "${libraries[*]}" ]] || return 0

    say "unpacking Debian's arm64 libraries into build/arm64/sysroot"
    rm -rf "$ARM64/sysroot"
    "${apt[@]}" update || say "apt-get update failed; trying with the lists that it has"
    "${apt[@]}" install -y --download-only --no-install-recommends "${libraries[@]}" ||
        die "this system's package sources have no arm64 libraries; Debian's do"
    unpack_into "$ARM64/sysroot" "$ARM64"/apt/archives/*.deb
    rm -rf "$ARM64/apt"
    echo "${libraries[*]}" >"$ARM64/sysroot/libraries"
}

# configure_arm64 [OPTION...]
configure_arm64() {
    make_arm64_sysroot
    configure . "$ARM64" -DCMAKE_TOOLCHAIN_FILE="$PWD/cmake/Arm64.cmake" "$@"
}

# Puts scripts in build/arm64/emulated that run the arm64 programs under qemu-user.
wrap_arm64_programs() {
    local name
    mkdir -p "$ARM64/emulated"
    for name in hubring hubringd; do
        printf '#!/usr/bin/env bash\nexec qemu-aarch64 -L %q %q "$@"\n' "$ARM64/sysroot" "$ARM64/$name" \
            >"$ARM64/emulated/$name"
        chmod +x "$ARM64/emulated/$name"
    done
}

# Debian has no cmocka for MinGW, so the Windows tests compile its source.
fetch_cmocka_source() {
    local folder=$WINDOWS/apt uri release
    [[ ! -d $WINDOWS/cmocka ]] || return 0
    say "unpacking Debian's source of cmocka into build/windows/cmocka"
    mkdir -p "$folder/sources"
    # shellcheck disable=SC2016 # these are apt's variables
    apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' 'Component: main' |
        awk -v release="$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" '$2 == release' |
        sort -u | while read -r uri release; do
        echo "deb-src $uri $release main"
    done >"$folder/sources/source.list"
    local apt=(private_apt "$folder" -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$folder/sources")
    "${apt[@]}" update
    (cd "$folder" && "${apt[@]}" source --download-only cmocka)
    mkdir "$folder/cmocka"
    tar -xf "$folder"/cmocka_*.orig.tar.?z -C "$folder/cmocka" --strip-components=1
    mv "$folder/cmocka" "$WINDOWS"
    rm -rf "$folder"
}

# libhubring for Windows, with its tests.
build_windows() {
    fetch_cmocka_source
    configure tests/windows/client "$WINDOWS" -DCMAKE_TOOLCHAIN_FILE="$PWD/cmake/Mingw.cmake"
    compile "$WINDOWS"
}
