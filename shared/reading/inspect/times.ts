import type { ReadingSettings } from '../../catalog/settings/reading.js';
import type { WrittenMapping } from '../../catalog/sources/mapping.js';
import { quoteAll } from '../headers.js';
import { dayIn, looksLikeDate, needsDayOrder, provenOrder, runningOrder } from '../values/looks.js';
import { isTemporal } from '../values/typed-value.js';
import type { Choices } from './assign.js';
import type { Field } from './field.js';
import { guessOf, type Guess } from './guess.js';
import type { SampleTable } from './table.js';
import { regexOf } from '../../catalog/sources/mapping.js';

const DATES_TRIED = 3000;
const FIRST = { DMY: 'day', MDY: 'month' };

/** Where a file states its zone, the plainest first. */
const ZONES = [
  String.raw`((?:GMT|UTC) ?[-+] ?\d\d?(?::?\d\d)?)`,
  String.raw`(?i)time ?zone\W+([a-z]+/[a-z_/]+|UTC\b|GMT\b)`,
  String.raw`(?:[Tt]ime|[Dd]ate|[Ss]tamp|[Zz]one)[ _(\[:=,]+(UTC|GMT|[ECMP][SD]T|[CEW]ES?T)\b`,
];

export function datesIn(fields: readonly Field[]): string[] {
  return fields.flatMap((field) => (field.share(looksLikeDate) > 0.3 ? field.distinct.slice(0, DATES_TRIED) : []));
}

/** It is set even where this file would settle it, since the next may not. */
export function dateOrderOf(
  choices: Choices,
  fields: readonly Field[],
  settings: ReadingSettings,
): { dateOrder?: 'DMY' | 'MDY'; guesses: Guess[] } {
  const used = [...choices.values()].filter(({ target }) => isTemporal(target.column.type));
  const dates = datesIn(used.map(({ field }) => field)).filter(needsDayOrder);
  const proven = provenOrder(dates) ?? provenOrder(datesIn(fields));
  if (dates.length === 0 || (settings.dateOrder && !proven)) return { guesses: [] };
  if (proven)
    return {
      dateOrder: proven,
      guesses: [guessOf('dateOrder', `Some dates exist only with the ${FIRST[proven]} first.`)],
    };

  const example = dates.find((text) => dayIn(text, 'DMY') !== dayIn(text, 'MDY'));
  if (example === undefined) return { guesses: [] };
  const doubt = `${quoteAll([example])} may have the day or the month first.`;
  const running = runningOrder(dates, used.some(({ target }) => target.column.type === 'date') ? 3 : 1);
  if (running !== 'DMY' && running !== 'MDY')
    return { guesses: [{ path: 'dateOrder', strength: 'open', reason: `${doubt} Set it to DMY or MDY.` }] };
  const reason = `The days follow each other with the ${FIRST[running]} first.`;
  return { dateOrder: running, guesses: [guessOf('dateOrder', reason, [doubt])] };
}

export function timeZoneOf(
  choices: Choices,
  { above, header }: SampleTable,
  settings: ReadingSettings,
): { timeZone?: WrittenMapping['timeZone']; guesses: Guess[] } {
  const times = [...choices.values()].find(({ target: { column } }) => column.type === 'instant' && column.required);
  const isZoned = (text: string): boolean => /:\d\d(?:\.\d+)? ?(?:Z|UTC|GMT|[-+]\d\d:?\d\d)$/i.test(text);
  if (!times || times.field.share(isZoned) > 0.5) return { guesses: [] };
  const text = [...above, header.join(',')].join('\n');
  const preamble = ZONES.find((pattern) => regexOf(pattern).test(text));
  if (preamble)
    return {
      timeZone: { preamble },
      guesses: [guessOf('timeZone', `The file states it: ${regexOf(preamble).exec(text)?.[1]}.`)],
    };
  const reason = "The file states none, so its times are taken as UTC. If they are local, set the zone's name.";
  return { guesses: settings.timeZone ? [] : [{ path: 'timeZone', strength: 'open', reason }] };
}
