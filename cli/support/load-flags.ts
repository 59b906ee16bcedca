import { Option, type Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import type { LoadOptions } from '../../shared/ingest/landing/landing.js';

export interface LoadFlags extends LoadOptions {
  json?: boolean;
}

/** Declares what `run` and `plan` share. */
export function withLoadFlags(command: Command): Command {
  return command
    .argument('[paths...]', 'files, or folders of files')
    .option('--source <name>', 'read the files as this source, instead of recognising them')
    .option('--again', 'take content that the lake already has as a new arrival')
    .addOption(
      new Option('--mode <mode>', "what the files mean (default: their mapping's, else merge)").choices([
        'merge',
        'update',
        'replace',
        'snapshot',
      ]),
    )
    .option('--replace', 'withdraw the earlier files of the same names; short for --mode replace')
    .option('--force', 'take a snapshot that deletes most of its table; without files, those refused for that');
}

export function checkLoadFlags(paths: readonly string[], { source, again, mode, replace }: LoadFlags): void {
  if (paths.length === 0 && (source || again || mode || replace))
    throw new UsageError('--source, --again, --mode and --replace need the files that they apply to.');
}
