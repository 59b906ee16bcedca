import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import type { Engine } from '../../shared/catalog/engine.js';
import type { Inspection } from '../../shared/reading/inspect/inspect.js';
import { DEFAULT_CONFIG, EXIT, engineOptions, wholeNumber, withEngine } from '../support/command.js';
import { print, printJson } from '../support/terminal.js';

interface Flags {
  source?: string;
  rows: number;
  json?: boolean;
  save?: boolean;
}

/** For a file that lies in a lake's raw/ already, whose folder may name its source. */
function folderBelowRaw(path: string): string | undefined {
  const folders = dirname(resolve(path)).split(sep);
  return folders.includes('raw') ? folders.slice(folders.lastIndexOf('raw') + 1).join('/') : undefined;
}

/** Whether a run would take a row of the file, or it has none to take. */
function wouldLoad({ draft, members, ...asItIs }: Inspection): boolean {
  if (members) return members.every(wouldLoad);
  const preview = draft?.preview ?? asItIs;
  if (preview.status !== 'readable') return preview.status === 'empty';
  return preview.sources.some(({ rows, loadedRows }) => loadedRows > 0 || rows === 0);
}

const draftsOf = (inspection: Inspection): Inspection[] =>
  (inspection.members ?? [inspection]).filter(({ mapping }) => mapping);

/** Returns what to tell the user. */
async function save(engine: Engine, inspection: Inspection, config: string): Promise<string> {
  const mappings = draftsOf(inspection).flatMap(({ mapping }) => mapping ?? []);
  if (mappings.length === 0) return `There is no draft, so ${config} stays as it is.`;
  const { saveMapping } = await import('../../shared/catalog/save-mapping.js');
  let replaced = false;
  for (const mapping of mappings) replaced = (await saveMapping(engine, config, mapping)).replaced || replaced;
  const saved = `Saved in ${config}${replaced ? ', in place of the mapping for the same files' : ''}.`;
  return wouldLoad(inspection)
    ? `${saved} Now "freightlake run FILE" loads it.`
    : `${saved} The file would not load yet: correct the mapping there, and inspect the file again.`;
}

export function register(program: Command): void {
  program
    .command('inspect')
    .summary('show how a file would be read, and draft a mapping for it')
    .description(
      "Show a file's format, source, column matches, conventions and first typed rows, without loading it. " +
        'Where a mapping would read it, or read more of it, draft one and say which guesses are weak.',
    )
    .argument('<file>')
    .option('--source <name>', 'read the file as this source, instead of recognising it')
    .option('--rows <count>', 'how many typed rows to show', wholeNumber(0), 5)
    .option('--json', 'print the findings as JSON')
    .option('--save', 'add the draft to the settings file')
    .action(async (path: string, flags: Flags, command: Command) => {
      const [{ findLocalFiles }, { inspectUnder }, { inspectionText }, { config = DEFAULT_CONFIG }] = await Promise.all(
        [
          import('../../shared/ingest/landing/local-files.js'),
          import('../../shared/reading/inspect/inspect.js'),
          import('../support/inspection-text.js'),
          engineOptions(command),
        ],
      );
      const [file] = await findLocalFiles([path]);
      if (!file || !(await stat(path)).isFile())
        throw new UsageError(`"${path}" is a folder. Name one file, or use "freightlake plan" on the folder.`);
      // --save may start the settings file.
      if (flags.save && !existsSync(config)) program.setOptionValue('config', undefined);
      await withEngine(command, async (engine) => {
        const inspection = await inspectUnder(engine, file, { ...flags, folder: folderBelowRaw(path) });
        const hint = `--save adds this to ${config}. For another source, inspect again with --source.`;
        const last = flags.save
          ? await save(engine, inspection, config)
          : draftsOf(inspection).some(({ draft }) => draft?.origin === 'drafted') && hint;
        if (flags.json)
          printJson({ ...inspection, savedIn: flags.save && draftsOf(inspection).length > 0 ? config : undefined });
        else print([inspectionText(inspection), last].filter(Boolean).join('\n\n'));
        if (flags.save ? !wouldLoad(inspection) : inspection.status === 'refused') process.exitCode = EXIT.refused;
      });
    });
}
