# The deployment, the Synapse SQL and the Power BI project, each against Microsoft's own compiler or schema.
source .ci/lib.sh
needs_shared "the Bicep, T-SQL and Power BI checks"

../shared/tools/check-tsql infra/synapse/*.sql
../shared/tools/check-power-bi powerbi
# Built here, or its first-use notice would count as a warning.
../shared/tools/src/build bicep >/dev/null
BICEP=$(realpath ../shared/tools/bicep) npx vitest run --project infra
