source .ci/lib.sh
# The long forms of tests that `npm test` runs briefly.
npx vitest run --project sweeps
RUNS=3 npx vitest run --project unit --maxWorkers 1 shipments/any-order fleet/any-order
