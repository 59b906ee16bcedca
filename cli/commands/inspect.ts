import { stat } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import { EXIT, wholeNumber, withEngine } from '../command.js';
import { print, printJson } from '../terminal.js';

interface Flags {
  source?: string;
  rows: number;
  json?: boolean;
}

/** For a file that lies in a lake's raw/ already, whose folder may name its source. */
function folderBelowRaw(path: string): string | undefined {
  const folders = dirname(resolve(path)).split(sep);
  return folders.includes('raw') ? folders.slice(folders.lastIndexOf('raw') + 1).join('/') : undefined;
}

export function register(program: Command): void {
  program
    .command('inspect')
    .summary('show how a file would be read, without loading it')
    .description(
      "Show a file's format, source, column matches, conventions and first typed rows, without loading it. " +
        'For a file that fits no source, draft a mapping.',
    )
    .argument('<file>')
    .option('--source <name>', 'read the file as this source, instead of recognising it')
    .option('--rows <count>', 'how many typed rows to show', wholeNumber(0), 5)
    .option('--json', 'print the findings as JSON')
    .action(async (path: string, { source, rows, json }: Flags, command: Command) => {
      const [{ findLocalFiles }, { inspectFile }, { inspectionText }] = await Promise.all([
        import('../../shared/ingest/landing/local-files.js'),
        import('../../shared/reading/inspect.js'),
        import('../inspection-text.js'),
      ]);
      const [file] = await findLocalFiles([path]);
      if (!file || !(await stat(path)).isFile())
        throw new UsageError(`"${path}" is a folder. Name one file, or use "freightlake plan" on the folder.`);
      const inspection = await withEngine(command, ({ catalog, settings }) => {
        const hints = { forcedSource: source && catalog.sourceInUse(source).name, folder: folderBelowRaw(path) };
        return inspectFile(file, { sources: catalog.sources, settings, hints, rows });
      });
      if (json) printJson(inspection);
      else print(inspectionText(inspection));
      if (inspection.status === 'refused') process.exitCode = EXIT.refused;
    });
}
