#!/usr/bin/env bash
# install.sh GROUP...: installs what is missing of those groups in packages.txt.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

OLDEST_NODE=18.19

has() {
    command -v "$1" >/dev/null
}

# is_there PACKAGE PROBE [NAME]
is_there() {
    case $2 in
    command) has "$3" ;;
    module) has pkg-config && pkg-config --exists "$3" ;;
    dpkg) ! has apt-get || [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>&1) == installed ]] ;;
    esac
}

missing_packages() {
    local group package probe name
    while read -r group package probe name; do
        if [[ $group && " $* " == *" $group "* ]] && ! is_there "$package" "$probe" "$name"; then
            echo "$package"
        fi
    done <scripts/packages.txt | sort -u
}

install_packages() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    if ((EUID != 0)); then
        has sudo || die "there is no sudo here; as root, run: apt-get install $*"
        apt=(sudo "${apt[@]}")
    fi
    say "installing $*"
    "${apt[@]}" update || say "apt-get update failed; trying with the lists that it has"

    # Releases split their packages differently: an older one has the same files in another.
    local package known=()
    for package; do
        if [[ $(apt-cache show "$package" 2>/dev/null) ]]; then
            known+=("$package")
        else
            say "this release has no $package; going on without it"
        fi
    done
    quietly "${apt[@]}" install -y --no-install-recommends "${known[@]}"
}

install_node_modules() {
    local version
    version=$(node -p process.versions.node)
    printf '%s\n' "$OLDEST_NODE" "$version" | sort -CV ||
        die "the tests need Node $OLDEST_NODE or later, and this is $version"
    node scripts/has-modules.js && return
    say "installing the npm packages of package-lock.json into node_modules"
    quietly npm ci --ignore-scripts --no-audit --no-fund
}

mapfile -t missing < <(missing_packages "$@")
if ((${#missing[@]} > 0)); then
    if has apt-get; then
        install_packages "${missing[@]}"
    else
        say "these Debian packages seem to be missing; install your system's own: ${missing[*]}"
    fi
fi
if [[ " $* " == *" node "* ]]; then
    install_node_modules
fi
