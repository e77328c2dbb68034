# Prints "PASSED FAILED SKIPPED" for one step, from what its tests wrote and its exit `status`.
# A step that has no cases, such as a linter, counts as one.

# cmocka. A case that was started and neither passed nor skipped has failed, or crashed.
/^\[ RUN      \] /              { failed++ }
/^\[       OK \] /              { failed--; passed++ }
/^\[  SKIPPED \] .*test\(s\), / { n = $(NF - 3); failed -= n; skipped += n }

# The totals of node:test, which follow a symbol.
/^[^ ]+ pass [0-9]+$/             { passed += $3 }
/^[^ ]+ (fail|cancelled) [0-9]+$/ { failed += $3 }
/^[^ ]+ (skipped|todo) [0-9]+$/   { skipped += $3 }

# fuzz.sh
/^[^ ]+: [0-9]+ executions$/ { passed++ }
/^[^ ]+: FAILED, see /       { failed++ }

END {
    if (status != 0 && failed == 0)
        failed = 1
    if (passed + failed + skipped == 0)
        passed = 1
    print passed + 0, failed + 0, skipped + 0
}
