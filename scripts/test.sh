#!/usr/bin/env bash
# test.sh [STEP...]: runs those steps, or all. One that fails does not stop the rest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

PATH=$PWD/node_modules/.bin:$PATH
BRIEF_FUZZ_SECONDS=3
LOGS=build/steps

# The groups of packages.txt that each step needs.
declare -A NEEDS=(
    ['clang-format']='lint'
    [prettier]='node'
    [eslint]='node'
    [tsc]='node'
    [shellcheck]='lint'
    ['clang-tidy']='lint node build test firmware'
    [unit]='build test'
    [sanitize]='build test checked'
    [fuzz]='build test checked'
    [e2e]='build test checked node e2e'
    [browser]='build node browser'
    [install]='build node firmware package install'
    [firmware]='build node firmware e2e'
)

# ctest counts programs. Its log has their cases, which go to the tally on descriptor 3.
run_ctest() {
    local status=0
    (cd "$1" && ctest --parallel "$JOBS" --output-on-failure --no-tests=error) || status=$?
    cat "$1/Testing/Temporary/LastTest.log" >&3
    return "$status"
}

run_node_tests() {
    node --test --test-reporter=spec --test-concurrency="$JOBS" "tests/$1"/*.test.js |
        tee -a /dev/fd/3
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

step_fuzz() {
    FUZZ_SEED=1 scripts/fuzz.sh "$BRIEF_FUZZ_SECONDS" | tee -a /dev/fd/3
}

step_e2e() {
    build_checked
    HUBRING_BUILD=$PWD/build/checked run_node_tests e2e
}

step_browser() {
    scripts/build.sh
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

# Runs a step, and adds it to the summary and the totals. Within `if` or before `||`, bash would
# go on after a command of the step had failed.
run_step() {
    local started=$SECONDS log=$LOGS/$1.log outcome=ok status counts
    echo "== $1"
    : >"$log"
    set +e
    (
        set -e
        "step_$1"
    ) 3>>"$log"
    status=$?
    set -e
    read -ra counts < <(LC_ALL=C awk -v status="$status" -f scripts/tally.awk "$log")
    passed=$((passed + counts[0]))
    failed=$((failed + counts[1]))
    skipped=$((skipped + counts[2]))
    ((counts[1] == 0)) || outcome=FAILED
    summary+=("$(printf '%-12s %s in %d s' "$1" "$outcome" $((SECONDS - started)))")
    echo "== ${summary[-1]}"
}

(($# > 0)) || set -- "${LINT_STEPS[@]}" "${TEST_STEPS[@]}"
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
