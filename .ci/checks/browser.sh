source .ci/lib.sh

npx tsc --project shared/serve/dashboard/browser

if [[ -z ${CHROMIUM_PATH:-} ]]; then
  command -v chromium >/dev/null || install_debian_packages chromium
  CHROMIUM_PATH=$(command -v chromium)
fi
export CHROMIUM_PATH
command -v pdftotext >/dev/null || install_debian_packages poppler-utils

node scripts/ready.js
npx vitest run --project browser
