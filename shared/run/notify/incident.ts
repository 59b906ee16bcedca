/** Most pressing first, which is their order in a digest. */
export const INCIDENT_KINDS = [
  'failure',
  'refresh',
  'refused',
  'domain',
  'stale',
  'waiting',
  'rate',
  'missing',
  'slow',
  'success',
  'size',
  'ready',
] as const;
export type IncidentKind = (typeof INCIDENT_KINDS)[number];

/** Something that people should hear of once. Title and detail are plain text, and may quote a user's data. */
export interface Incident {
  kind: IncidentKind;
  /** Within its kind, the same for as long as the condition lasts. */
  key: string;
  title: string;
  detail: string;
}

export type IncidentId = Pick<Incident, 'kind' | 'key'>;
