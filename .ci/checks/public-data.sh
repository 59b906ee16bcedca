source .ci/lib.sh
needs_shared "reading public data"
npx vitest run --project public-data
