source .ci/lib.sh
npm run lint
npm run typecheck
npm run --silent generate -- --check
