import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import type { Domain } from '../../../shared/catalog/models/domain.js';
import { parseSource } from '../../../shared/catalog/sources/source-files.js';
import type { LoadOptions } from '../../../shared/ingest/landing/landing.js';
import { memoryFile } from '../../../shared/ingest/landing/local-files.js';
import { deleteKeys } from '../../../shared/operate/corrections/delete.js';
import { withdrawFiles } from '../../../shared/operate/corrections/withdraw.js';
import { runLocally } from '../../../shared/run/run-locally.js';
import { scratchFolder, testLake, type Files, type TestLake } from '../../support/lake.js';

/** A domain of some sources, as YAML by name, and their models, as text by path. */
export function smallDomain(sources: Record<string, string>, models: Record<string, string>): Domain {
  return {
    name: 'small',
    title: 'Small',
    description: 'For tests.',
    folder: pathToFileURL(`${scratchFolder(models)}/`),
    headline: 'select 1',
    generate: async () => {},
    sources: Object.entries(sources).map(([name, yaml]) => parseSource(name, `description: Test.\n${yaml}`)),
  };
}

/** One source, whose model normalises its key, is partitioned, and has a rule over two columns. */
export const cratesDomain = () =>
  smallDomain(
    {
      crates: `
key: [crate_id]
columns:
  crate_id: { type: text, required: value }
  packed: { type: date, required: value }
  gross: integer
  tare: integer
  colour: text
  created_ts: instant`,
    },
    {
      'silver/crates.sql': `/*
description: Crates.
kind: latest
grain: [crate_id]
partition: [packed]
*/
select upper(crate_id) as crate_id, packed, gross, tare, colour, gross - tare as net, {{ provenance }},
  if(tare > gross, 'BUSINESS_RULE_VIOLATION', null) as _reject_reason
from source.crates`,
    },
  );

export const cratesLake = (config: Record<string, unknown> = {}) => testLake(config, { domains: [cratesDomain()] });

/** `modifiedAt` makes them files that a person wrote. */
export async function load(lake: TestLake, files: Files, options: LoadOptions & { modifiedAt?: number } = {}) {
  const { modifiedAt, ...flags } = options;
  const landed = Object.entries(files).map(([name, content]) => ({ ...memoryFile(name, content), modifiedAt }));
  const record = await runLocally(lake.engine, { landing: { ...flags, files: landed } });
  expect(record.failures).toEqual([]);
  return record;
}

export async function withdraw(lake: TestLake, file: string | number, undo = false) {
  await withdrawFiles(lake.engine, [file], { undo });
  return lake.run();
}

export async function remove(lake: TestLake, source: string, ...keys: string[]) {
  const { run } = await deleteKeys(lake.engine, source, keys, (landing) => runLocally(lake.engine, { landing }));
  expect(run.failures).toEqual([]);
  return run;
}
