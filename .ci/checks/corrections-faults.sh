source .ci/lib.sh
npx vitest run --project corrections faults
