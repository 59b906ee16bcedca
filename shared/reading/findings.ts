import type { LocalDataFile } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, readParquet } from '../lake/sql/text.js';
import { gatherEvidence } from './evidence.js';
import type { FileLoad } from './file-load.js';
import { inputText } from './input-evidence.js';

/** Adds to each load what its rows in a newly written file say. Lines that were left out have no say. */
export async function gatherFindings(
  session: Session,
  loads: readonly FileLoad[],
  local: LocalDataFile,
  firstArrival: string,
): Promise<void> {
  const [first] = loads;
  if (!first) return;
  const { rules, settings, mapping, readInputs } = first;
  const { source } = mapping;
  const scan = `from ${readParquet([local.localPath])}`;
  const filled = source.columns.filter(({ name }) => local.file.nulls[name] !== local.file.rows || rules.values[name]);
  const layouts = loads.map(({ layout }) => layout);
  const texts = [
    ...filled.map(({ name }) => `if(_left_out is null, ${identifier(name)}, null) as ${identifier(name)}`),
    ...readInputs.map((input) => `${inputText(input, layouts)} as ${identifier(input.name)}`),
  ];
  const isWhole = local.file.nulls._left_out === local.file.rows && readInputs.length === 0;
  const tested = readInputs.some(({ isTested }) => isTested) ? '_malformed' : '_left_out';
  const rows = isWhole
    ? scan
    : `select ${['_arrival, _ingested_at, _source_row', ...texts].join(', ')} ${scan} where ${tested} is null`;
  const findings = await gatherEvidence(session, rows, {
    source: { ...source, columns: [...filled, ...readInputs] },
    values: rules.values,
    wantsZone: loads.some((load) => load.rules.timeZone ?? load.rules.zonePattern),
    computed: [...mapping.expressions.keys()],
    limits: settings.limits,
    firstArrival,
  });
  const byArrival = new Map(loads.map((load) => [load.arrived.arrival, load]));
  for (const finding of findings) byArrival.get(finding.arrival)?.findings.push(finding);
}
