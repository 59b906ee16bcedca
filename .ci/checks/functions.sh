source .ci/lib.sh
needs_shared "the function app under Microsoft's trigger runtimes"
# Built here, so that test files running side by side do not both build it.
../shared/tools/src/build rig-host >/dev/null
export FREIGHTLAKE_HOST_COMMAND='../shared/tools/functions-rig --workers $FUNCTIONS_WORKER_PROCESS_COUNT'
npx vitest run --project e2e
