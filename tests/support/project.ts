import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { orders } from '../../domains/orders/index.js';
import { openEngine } from '../../shared/catalog/engine.js';
import type { Domain } from '../../shared/catalog/models/domain.js';
import { withCompiled } from '../../shared/operate/project/check.js';
import { TestLake, scratchFolder } from './lake.js';

export type ProjectFiles = Record<string, string | object | null>;

/** A model file. `fields` are further lines of its header. */
export function model(sql: string, fields = 'kind: full\ngrain: []') {
  return `/*\ndescription: For a test.\n${fields}\n*/\n${sql}\n`;
}

export const TOLLS = `
description: Tolls paid.
key: [ticket]
columns:
  ticket: { type: text, required: value, aliases: [Ticket No] }
  paid_on: { type: date, required: value }
  road: text
  axles: integer
  fee: money
`;

/** A project folder, over the smallest built-in domain. */
export class TestProject {
  readonly folder = scratchFolder();
  readonly config = join(this.folder, 'freightlake.json');

  constructor(
    files: ProjectFiles,
    readonly domains: readonly Domain[] = [orders],
  ) {
    this.write({ 'freightlake.json': {}, ...files });
  }

  /** An object is written as JSON, which is YAML too. Null removes the file. */
  write(files: ProjectFiles) {
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.folder, name);
      mkdirSync(dirname(path), { recursive: true });
      if (content === null) rmSync(path);
      else writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
    }
  }

  /** What `check` finds, by file. */
  faults() {
    return withCompiled(
      { domains: this.domains, config: this.config, lake: join(this.folder, 'lake') },
      async (_engine, faults) => {
        const byFile: Record<string, string[]> = {};
        for (const { file, problem } of faults)
          (byFile[file.slice(this.folder.length + 1).replaceAll('\\', '/')] ??= []).push(problem);
        return byFile;
      },
    );
  }

  /** Opens the project's lake as a command in its folder would, or one with other settings, or none. */
  async open(options: { config?: string | object } = this) {
    const lake = join(this.folder, 'lake');
    const engine = await openEngine({ domains: this.domains, lake, config: options.config, env: {} });
    onTestFinished(() => engine.lake.close());
    return new TestLake(engine, lake);
  }
}
