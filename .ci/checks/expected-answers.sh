source .ci/lib.sh
needs_shared "the answers on public data"
../shared/tools/check-expected
