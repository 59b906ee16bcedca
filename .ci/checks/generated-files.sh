source .ci/lib.sh
npm run --silent generate -- --check
