import { PermanentError } from '../../base/errors.js';
import type { MetaData, Protocol } from './actions.js';
import { fieldsOf } from './schema.js';

/** The newest that Synapse serverless reads. */
export const PROTOCOL: Protocol = { minReaderVersion: 1, minWriterVersion: 2 };

/** What the versions before feature lists stand for. */
const READER_FEATURES: Record<number, string> = { 2: 'columnMapping' };
const WRITER_FEATURES: Record<number, string> = {
  3: 'checkConstraints',
  4: 'changeDataFeed, generatedColumns',
  5: 'columnMapping',
  6: 'identityColumns',
};

function refusal(root: string, role: string, needed: number, supported: number, features?: string): PermanentError {
  return new PermanentError(
    `Table ${root} needs Delta ${role} version ${needed}${features ? ` (${features})` : ''}, ` +
      `and Freightlake supports ${role} version ${supported}.`,
  );
}

export function assertReadable(root: string, { minReaderVersion: needed, readerFeatures }: Protocol): void {
  if (needed <= PROTOCOL.minReaderVersion) return;
  throw refusal(
    root,
    'reader',
    needed,
    PROTOCOL.minReaderVersion,
    readerFeatures?.join(', ') ?? READER_FEATURES[needed],
  );
}

export function assertWritable(root: string, { minWriterVersion: needed, writerFeatures }: Protocol): void {
  if (needed <= PROTOCOL.minWriterVersion) return;
  throw refusal(
    root,
    'writer',
    needed,
    PROTOCOL.minWriterVersion,
    writerFeatures?.join(', ') ?? WRITER_FEATURES[needed],
  );
}

/** Writer version 2 must keep a table's rules. Freightlake sets none, but another tool may have. */
export function assertRulesKept(root: string, metaData: MetaData, rows: { added: boolean; removed: boolean }): void {
  if (rows.removed && metaData.configuration['delta.appendOnly'] === 'true') {
    throw new PermanentError(`Table ${root} is marked delta.appendOnly, so its rows cannot be changed or removed.`);
  }
  const guarded = fieldsOf(metaData.schemaString).find(
    (field) => !field.nullable || field.metadata['delta.invariants'],
  );
  if (rows.added && guarded) {
    throw new PermanentError(`Table ${root} has invariants on column ${guarded.name}, which Freightlake cannot check.`);
  }
}
