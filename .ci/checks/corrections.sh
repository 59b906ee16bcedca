source .ci/lib.sh
npx vitest run --project corrections stories azurite
