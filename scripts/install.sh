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

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# without_samba_services COMMAND...: Debian starts and enables Samba as it installs it. The tests
# run their own, and must not leave a file server on the network.
without_samba_services() {
    local services=(smbd nmbd samba-ad-dc) service status=0
    [[ ! -d /run/systemd/system ]] || quietly as_root systemctl mask --runtime "${services[@]}"
    "$@" || status=$?
    [[ ! -d /run/systemd/system ]] || quietly as_root systemctl unmask --runtime "${services[@]}"
    for service in "${services[@]}"; do
        [[ -x /etc/init.d/$service ]] || continue
        quietly as_root invoke-rc.d "$service" stop || say "could not stop Samba's $service"
        quietly as_root update-rc.d "$service" disable || say "could not disable Samba's $service"
    done
    return "$status"
}

install_packages() {
    local apt=(as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    ((EUID == 0)) || has sudo || die "there is no sudo here; as root, run: apt-get install $*"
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
    local install=(quietly "${apt[@]}" install -y --no-install-recommends "${known[@]}")
    [[ " $* " != *" samba "* ]] || install=(without_samba_services "${install[@]}")
    "${install[@]}"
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
