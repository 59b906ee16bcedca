import { formatCount, formatInstant } from '../../../shared/base/words.js';
import type { Engine } from '../../../shared/catalog/engine.js';
import { settingAt } from '../../../shared/catalog/settings/settings.js';
import { curve } from './curve.js';
import { readEvidence, type Evidence, type SubjectType, type Verdict } from './evidence.js';
import { markup, type Content, type Markup } from './markup.js';
import { STYLE } from './style.js';

export interface ReportOptions {
  /** Needed only where a shipment and a logger have the same id. */
  type?: SubjectType;
}

export interface TemperatureReport {
  verdict: string;
  reason: string;
  /** A whole page, which loads nothing and runs no script. */
  html: string;
}

function figure(value: number | null, unit: string, absent = '–'): string {
  return value === null ? absent : `${value.toLocaleString('en-US', { maximumFractionDigits: 2 })}${unit}`;
}

const celsius = (value: number | null, absent?: string): string => figure(value, ' °C', absent);
const minutes = (value: number | null): string => figure(value, ' min');
const time = (instant: string): Markup => markup`<span class="whole">${instant.slice(0, 19).replace('T', ' ')}</span>`;

function table(header: readonly string[], rows: readonly Content[][], empty: string): Markup {
  if (rows.length === 0) return markup`<p>${empty}</p>`;
  return markup`<table><thead><tr>${header.map((name) => markup`<th>${name}</th>`)}</tr></thead>
    <tbody>${rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</tbody></table>`;
}

function facts(title: string, values: Record<string, Content>): Markup {
  const rows = Object.entries(values).map(([name, value]) => markup`<tr><th>${name}</th><td>${value}</td></tr>\n`);
  return markup`<section><h2>${title}</h2><table><tbody>${rows}</tbody></table></section>`;
}

function figures({ verdict, readings }: Evidence): Markup {
  const faults = readings.filter(({ state, is_conflict }) => state === 'FAULT' && !is_conflict).length;
  // Rounded down, so that too little never reads as enough.
  const coverage = verdict.coverage_pct === null ? null : Math.floor(10 * verdict.coverage_pct) / 10;
  return facts('Figures', {
    Readings:
      formatCount(verdict.reading_count) + (faults > 0 ? `; ${formatCount(faults)} more ignored as faults` : ''),
    'Coldest, warmest': `${celsius(verdict.min_temperature)}, ${celsius(verdict.max_temperature)}`,
    'Mean, mean kinetic': `${celsius(verdict.mean_temperature)}, ${celsius(verdict.mean_kinetic_temperature)}`,
    'Above the range': minutes(verdict.minutes_above),
    'Below the range': minutes(verdict.minutes_below),
    Coverage: figure(coverage, '%'),
    'Longest gap': minutes(verdict.longest_gap_minutes),
  });
}

function rangeOrigin({ range_source, range_type }: Verdict): string {
  if (range_source === null) return 'None is known';
  if (range_source === 'ASSIGNMENT') return `The logger assignment${range_type ? `, and the type ${range_type}` : ''}`;
  return `The ${range_source === 'TYPE' ? 'type' : 'default type'} ${range_type}`;
}

function limits({ settings }: Engine, verdict: Verdict): Markup {
  return facts('Limits used', {
    Source: rangeOrigin(verdict),
    'Lower, upper limit': `${celsius(verdict.min_threshold, 'none')}, ${celsius(verdict.max_threshold, 'none')}`,
    'Allowed out of range': minutes(verdict.allowed_minutes),
    'Freeze limit': celsius(verdict.freeze_limit, 'none'),
    'Heat limit': celsius(verdict.heat_limit, 'none'),
    'Coverage needed': figure(Number(settingAt(settings, 'coldchain.minCoveragePct')), '%'),
    'A reading holds up to': minutes(Number(settingAt(settings, 'coldchain.holdMinutes'))),
  });
}

function cautions({ verdict, isBehind }: Evidence): Content {
  return [
    isBehind && 'Files or settings have changed since this verdict. Run "freightlake run", and write the report again.',
    verdict.is_under_way && 'The shipment has not ended, so its verdict may still change.',
    verdict.is_decision_stale &&
      'The latest decision is stale: the readings, windows or limits changed after it came in.',
  ].map((sentence) => sentence && markup`<p class="caution">${sentence}</p>`);
}

function sections(engine: Engine, evidence: Evidence): Markup {
  const { verdict, excursions, decisions, windows, files } = evidence;
  const { started_at, ended_at } = verdict;
  return markup`
    <h2>Temperature</h2>
    ${started_at && ended_at ? curve(evidence, { started_at, ended_at }) : markup`<p>There are no readings to draw.</p>`}
    <div class="pair">${figures(evidence)}${limits(engine, verdict)}</div>
    <h2>Decision</h2>
    ${table(
      ['Decision', 'By', 'At', 'Note'],
      decisions.map(({ decision, decided_by, decided_at, note }, i) => [
        markup`<span class="whole">${decision}${i > 0 ? ' (superseded)' : verdict.is_decision_stale && ' (stale)'}</span>`,
        decided_by,
        time(decided_at),
        note,
      ]),
      'None has been recorded.',
    )}
    <h2>Excursions</h2>
    ${table(
      ['Direction', 'From', 'Until', 'Lasted', 'Peak'],
      excursions.map((each) => [
        each.direction,
        time(each.started_at),
        time(each.ended_at),
        minutes(each.minutes),
        celsius(each.peak_temperature),
      ]),
      verdict.range_source ? 'No covered time was out of range.' : 'Without a range, none can be found.',
    )}
    <h2>Watched by</h2>
    ${table(
      ['Device', 'From', 'Until'],
      windows.map((each) => [
        `${each.device_type.toLowerCase()} ${each.device_id}`,
        time(each.started_at),
        time(each.ended_at),
      ]),
      'No truck or logger.',
    )}
    <h2>Files</h2>
    ${table(
      ['Name', 'Source', 'SHA-256'],
      files.map(({ file_name, source, checksum }) => [
        file_name,
        markup`<span class="whole">${source}</span>`,
        markup`<code>${checksum}</code>`,
      ]),
      'None.',
    )}`;
}

/** One subject's verdict and all that is behind it, as a page to print. */
export async function temperatureReport(
  engine: Engine,
  subject: string,
  { type }: ReportOptions = {},
): Promise<TemperatureReport> {
  const evidence = await readEvidence(engine, subject, type);
  const { verdict, reason, subject_type } = evidence.verdict;
  const title = `Temperature report: ${subject_type.toLowerCase()} ${subject}`;
  const page = markup`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <style>${STYLE}</style>
  </head>
  <body>
    <h1>${title}</h1>
    <div class="verdict ${verdict}"><strong>${verdict}</strong><p>${reason}</p></div>
    ${cautions(evidence)}
    ${sections(engine, evidence)}
    <footer>
      All times are UTC. Written by Freightlake at ${formatInstant(new Date().toISOString())}. This report supports a
      qualified person's decision. Freightlake is not a validated system.
    </footer>
  </body>
</html>
`;
  return { verdict, reason, html: page.text };
}
