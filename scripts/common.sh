# What every script shares. Scripts other than ./run work from the project's root.
# shellcheck shell=bash disable=SC2034 # its variables are for those that source it

LINT_STEPS=(clang-format prettier eslint tsc circles shellcheck clang-tidy)
TEST_STEPS=(unit sanitize e2e browser)
# Those that need a toolchain or a build of their own.
HEAVY_STEPS=(threads fuzz firmware install lan arm64 windows)
JOBS=${JOBS:-$(getconf _NPROCESSORS_ONLN)}

say() {
    echo "run: $*" >&2
}

die() {
    say "$@"
    exit 1
}

misuse() {
    say "$*; see ./run help"
    exit 2
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}

# configure SOURCE FOLDER [OPTION...]: a folder that is already configured keeps its generator.
configure() {
    local options=(-S "$1" -B "$2" "${@:3}")
    if [[ ! -f $2/CMakeCache.txt ]]; then
        options+=(-G Ninja)
        ! command -v ccache >/dev/null || options+=(-DCMAKE_C_COMPILER_LAUNCHER=ccache)
    fi
    quietly cmake "${options[@]}"
}

# compile FOLDER [OPTION...]: shows progress on a terminal, and elsewhere only what went wrong.
compile() {
    local command=(cmake --build "$1" --parallel "$JOBS" "${@:2}")
    if [[ -t 1 ]]; then "${command[@]}"; else quietly "${command[@]}"; fi
}

# The optimised build in build/, with its tests, and with warnings as errors.
configure_strict() {
    configure . build -DCMAKE_BUILD_TYPE=Release -DHUBRING_TESTS=ON -DHUBRING_WERROR=ON
}

# configure_clang FOLDER [OPTION...]: lld links the sanitizers' runtime three times as fast.
configure_clang() {
    local options=(-DHUBRING_TESTS=ON "${@:2}")
    ! command -v ld.lld >/dev/null || options+=(-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld)
    CC=clang configure . "$1" "${options[@]}"
}

# The clang build in build/checked/, with sanitizers and fuzz targets.
build_checked() {
    configure_clang build/checked -DHUBRING_WERROR=ON -DHUBRING_SANITIZE=ON -DHUBRING_FUZZ=ON
    compile build/checked
}
