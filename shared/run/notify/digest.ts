import { INCIDENT_KINDS, type Incident } from './incident.js';

const TITLE_LENGTH = 130;

/** One message's worth of plain text. Each channel escapes it in its own way. */
export interface Digest {
  subject: string;
  items: { title: string; detail: string }[];
  /** The last line: the lake, and how many incidents did not fit. */
  footer: string;
}

export interface DigestLimits {
  items: number;
  detailLength: number;
}

export function clip(text: string, length: number): string {
  const characters = [...text.slice(0, 2 * length + 1)];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join('')}…`;
}

export function digestOf(incidents: Incident[], lake: string, limits: DigestLimits): Digest {
  const rank = ({ kind }: Incident): number => INCIDENT_KINDS.indexOf(kind);
  const items = incidents
    .toSorted((a, b) => rank(a) - rank(b) || a.title.localeCompare(b.title, 'en'))
    .slice(0, limits.items)
    .map(({ title, detail }) => ({
      title: clip(title.replace(/[\p{Cc}\s]+/gu, ' '), TITLE_LENGTH),
      detail: clip(detail.replace(/(?!\n)\p{Cc}/gu, ' '), limits.detailLength),
    }));
  const others = incidents.length > 1 ? ` (and ${incidents.length - 1} more)` : '';
  const omitted = incidents.length - items.length;
  return {
    subject: `Freightlake: ${items[0]?.title}${others}`,
    items,
    footer: `${omitted > 0 ? `${omitted} more not shown. ` : ''}Lake: ${lake}`,
  };
}
