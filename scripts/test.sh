#!/usr/bin/env bash
# test.sh [STEP...]: runs those steps, or TEST_STEPS. One that fails does not stop the rest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
source scripts/cross.sh

PATH=$PWD/node_modules/.bin:$PATH
BRIEF_FUZZ_SECONDS=3
LOGS=build/steps

# The tests in which threads meet.
THREADED_UNIT_TESTS=(faults_test_threads faults_test_storage store_test_history)
THREADED_E2E_TESTS=(tests/e2e/{writers,concurrency,identity,damaged-storage}.test.js)

# The groups of packages.txt that each step needs.
declare -A NEEDS=(
    ['clang-format']='lint'
    [prettier]='node'
    [eslint]='node'
    [tsc]='node'
    [circles]='node'
    [shellcheck]='lint'
    ['clang-tidy']='lint node build test firmware'
    [unit]='build test'
    [sanitize]='build test checked'
    [threads]='build test checked node e2e'
    [fuzz]='build test checked'
    [e2e]='build test checked node e2e'
    [browser]='build test node browser'
    [install]='build node firmware package install'
    [lan]='build node lan'
    [arm64]='build test node firmware package arm64'
    [windows]='build node windows'
    [firmware]='build node firmware e2e'
)

# run_ctest FOLDER [OPTION...]
# ctest counts programs. Its log has their cases, which go to the tally on descriptor 3.
run_ctest() {
    local status=0
    (cd "$1" && ctest --parallel "$JOBS" --output-on-failure --no-tests=error "${@:2}") || status=$?
    cat "$1/Testing/Temporary/LastTest.log" >&3
    return "$status"
}

# Two files to a core, because a test often waits for the disk or for a limit of the server.
run_node_files() {
    node --test --test-reporter=spec --test-concurrency=$((2 * JOBS)) "$@" | tee -a /dev/fd/3
}

run_node_tests() {
    run_node_files "tests/$1"/*.test.js
}

step_clang-format() {
    find proto server clients tests -name '*.[ch]' -exec clang-format --dry-run --Werror {} +
}

step_prettier() {
    prettier --log-level warn --check '**/*.{js,css,html,json,yaml}'
}

step_eslint() {
    eslint --max-warnings 0 .
}

step_tsc() {
    tsc
}

step_circles() {
    node scripts/circles.js proto server clients web tests scripts
}

step_shellcheck() {
    shellcheck --external-sources run .ci/run scripts/*.sh packaging/{postinst,prerm,postrm} clients/cli/hubring.bash
}

step_clang-tidy() {
    scripts/tidy.sh
}

step_unit() {
    configure_strict
    compile build
    run_ctest build
}

step_sanitize() {
    build_checked
    run_ctest build/checked
}

# A race makes a program exit with status 66, which fails its test.
step_threads() {
    configure_clang build/threads -DHUBRING_THREADS=ON
    compile build/threads --target hubringd hubring "${THREADED_UNIT_TESTS[@]}"
    export TSAN_OPTIONS=halt_on_error=1
    run_ctest build/threads --tests-regex "^($(tr ' ' '|' <<<"${THREADED_UNIT_TESTS[*]}"))\$"
    HUBRING_BUILD=$PWD/build/threads run_node_files "${THREADED_E2E_TESTS[@]}"
}

step_fuzz() {
    FUZZ_SEED=1 scripts/fuzz.sh "$BRIEF_FUZZ_SECONDS" | tee -a /dev/fd/3
}

step_e2e() {
    build_checked
    HUBRING_BUILD=$PWD/build/checked run_node_tests e2e
}

step_browser() {
    configure_strict
    compile build --target hubringd hubring toy_hubringd
    run_node_tests browser
}

step_firmware() {
    scripts/build.sh
    scripts/firmware.sh
    run_node_tests firmware
}

step_install() {
    scripts/package.sh
    run_node_tests install
}

step_lan() {
    scripts/build.sh
    run_node_tests lan
}

step_arm64() {
    scripts/build.sh
    configure_arm64 -DHUBRING_TESTS=ON -DHUBRING_WERROR=ON
    scripts/package.sh arm64
    run_node_tests arm64
    local tests
    mapfile -t tests < <(cd "$ARM64" && ctest --show-only | sed -n 's/^ *Test *#[0-9]*: //p')
    compile "$ARM64" --target "${tests[@]}"
    wrap_arm64_programs
    HUBRING_BUILD=$ARM64/emulated run_ctest "$ARM64"
}

step_windows() {
    scripts/build.sh
    build_windows
    run_node_tests windows
}

run_to_first_failure() (
    set -e
    "$@"
)

# Runs a step, and adds it to the summary and the totals. Within `if` or before `||`, bash would
# go on after a command of the step had failed.
run_step() {
    local started=$SECONDS log=$LOGS/$1.log outcome=ok status counts user system
    local TIMEFORMAT='%0U %0S'
    echo "== $1"
    : >"$log"
    set +e
    { time run_to_first_failure "step_$1" 2>&4; } 3>>"$log" 4>&2 2>"$LOGS/$1.time"
    status=$?
    set -e
    read -r user system <"$LOGS/$1.time"
    read -ra counts < <(LC_ALL=C awk -v status="$status" -f scripts/tally.awk "$log")
    passed=$((passed + counts[0]))
    failed=$((failed + counts[1]))
    skipped=$((skipped + counts[2]))
    ((counts[1] == 0)) || outcome=FAILED
    summary+=("$(printf '%-12s %s in %d s (%d s of CPU)' \
        "$1" "$outcome" $((SECONDS - started)) $((user + system)))")
    echo "== ${summary[-1]}"
}

(($# > 0)) || set -- "${TEST_STEPS[@]}"
groups=()
for step; do
    [[ $step && ${NEEDS[$step]:-} ]] || misuse "there is no step \"$step\""
    read -ra needs <<<"${NEEDS[$step]}"
    groups+=("${needs[@]}")
done
scripts/install.sh "${groups[@]}"

mkdir -p "$LOGS"
summary=() passed=0 failed=0 skipped=0
for step; do
    run_step "$step"
done
printf '%s\n' "" "${summary[@]}" "$SECONDS s in all"
echo "$passed passed, $failed failed, $skipped skipped"
((failed == 0))
