#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { UsageError, messageOf } from '../shared/base/errors.js';
import { EXIT } from './support/command.js';
import { commands } from './commands/index.js';
import { printable } from './support/terminal.js';

const { version, description } = createRequire(import.meta.url)('freightlake/package.json') as Record<string, string>;

const program = new Command('freightlake')
  .description(description ?? '')
  .option(
    '--lake <location>',
    'a folder, "azurite", a storage account URL, or env:NAME for a connection string (default: FREIGHTLAKE_LAKE, else ./lake)',
  )
  .option('--config <file>', 'the settings (default: ./freightlake.json, else those last used with the lake)')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see the usage.')
  .addHelpText(
    'after',
    '\nStart with "freightlake demo".\nExit codes: 0 done, 1 failed, 2 wrong usage or settings, 3 done but a file was refused.',
  )
  .exitOverride();

for (const register of commands) register(program);
// A flag of the program would hide "restore --version N" wherever it stood.
if (!process.argv.includes('restore')) program.version(version ?? '');

// A reader such as `head` may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
  } else if ((error as NodeJS.ErrnoException).code !== 'EPIPE') {
    console.error(`Error: ${printable(messageOf(error))}`);
    process.exitCode = error instanceof UsageError ? EXIT.usage : EXIT.failed;
  }
});
