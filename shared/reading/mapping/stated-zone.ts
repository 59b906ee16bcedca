import { isZoneName } from '../../catalog/sources/mapping.js';

// Hours from UTC. CST and IST are left out, since each names several zones.
const ABBREVIATIONS: Record<string, number> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, EEST: 3 },
  ...{ ADT: -3, AKST: -9, AKDT: -8, HST: -10, SAST: 2, EAT: 3, SGT: 8, HKT: 8, AWST: 8, KST: 9 },
  ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, JST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
};
const WITH_SUMMER_TIME: Record<string, string> = {
  'EST/EDT': 'America/New_York',
  'CST/CDT': 'America/Chicago',
  'MST/MDT': 'America/Denver',
  'PST/PDT': 'America/Los_Angeles',
  'GMT/BST': 'Europe/London',
  'CET/CEST': 'Europe/Berlin',
};
// After a point, loggers write either minutes or a fraction of an hour.
const AFTER_POINT: Record<string, number> = { '0': 0, '00': 0, '30': 30, '5': 30, '50': 30, '45': 45, '75': 45 };
const OFFSET = /^\(?(?:GMT|UTC)?\s*([-+−]?)\s*(\d\d?)(?::?([0-5]\d)|[.,](\d\d?))?(?::00)?\)?$/;
const MOST_MINUTES = 14 * 60;

function offsetText(minutes: number): string {
  const [hh, mm] = [Math.abs(minutes) / 60, Math.abs(minutes) % 60].map((part) =>
    String(Math.floor(part)).padStart(2, '0'),
  );
  return minutes === 0 ? 'UTC' : `${minutes < 0 ? '-' : '+'}${hh}:${mm}`;
}

/** A zone as a file states it, as an IANA name or an offset such as `+05:30`. Undefined if it is none, or unclear. */
export function zoneFrom(written: string): string | undefined {
  const text = written.trim().toUpperCase();
  const known = ABBREVIATIONS[text];
  if (known !== undefined) return offsetText(known * 60);
  const [, sign, hours, minutes = '0', fraction] = OFFSET.exec(text) ?? [];
  if (hours === undefined)
    return WITH_SUMMER_TIME[text] ?? (text.includes('/') && isZoneName(written.trim()) ? written.trim() : undefined);
  const total = Number(hours) * 60 + (fraction === undefined ? Number(minutes) : (AFTER_POINT[fraction] ?? Infinity));
  return total <= MOST_MINUTES ? offsetText(sign === '' || sign === '+' ? total : -total) : undefined;
}
