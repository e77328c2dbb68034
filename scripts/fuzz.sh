#!/usr/bin/env bash
# fuzz.sh [SECONDS [TARGET...]]: runs the fuzz targets, JOBS at a time.
#
# Each keeps its inputs in build/fuzz/TARGET/, so that a later run goes on from them. Its log, and
# any input that made it fail, lie beside that folder. FUZZ_SEED makes a run repeatable.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

PROGRAMS=build/checked/tests

# fuzz SECONDS TARGET
fuzz() {
    local inputs=build/fuzz/$2
    mkdir -p "$inputs"
    if HUBRING_SEEDS=$inputs "$PROGRAMS/fuzz_$2" -max_total_time="$1" -timeout=60 \
        -seed="${FUZZ_SEED:-0}" \
        -print_final_stats=1 -artifact_prefix="$inputs-" "$inputs" >"$inputs.log" 2>&1; then
        echo "$2: $(sed -n 's/^stat::number_of_executed_units: *//p' "$inputs.log") executions"
    else
        tail -n 60 "$inputs.log"
        echo "$2: FAILED, see $inputs.log"
        return 1
    fi
}

seconds=${1:-60}
targets=("${@:2}")
[[ $seconds =~ ^[1-9][0-9]*$ ]] || misuse "\"$seconds\" is no number of seconds"
scripts/install.sh build test checked
build_checked

if ((${#targets[@]} == 0)); then
    targets=("$PROGRAMS"/fuzz_*)
    targets=("${targets[@]#"$PROGRAMS"/fuzz_}")
fi
for target in "${targets[@]}"; do
    [[ -x $PROGRAMS/fuzz_$target ]] || misuse "there is no fuzz target \"$target\""
done

export PROGRAMS
export -f fuzz
printf '%s\n' "${targets[@]}" | xargs -P "$JOBS" -n 1 bash -c 'fuzz "$@"' - "$seconds"
