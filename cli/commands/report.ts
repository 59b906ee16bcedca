import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Option, type Command } from 'commander';
import { UsageError, messageOf } from '../../shared/base/errors.js';
import { withEngine } from '../support/command.js';
import { print, printable } from '../support/terminal.js';

const TYPES = { shipment: 'SHIPMENT', logger: 'LOGGER' } as const;

interface Flags {
  out?: string;
  type?: keyof typeof TYPES;
}

export function register(program: Command): void {
  program
    .command('report')
    .summary('write a temperature verdict as a page to print')
    .description(
      "Write a shipment's or logger's temperature verdict as one self-contained HTML page, with its curve, " +
        'excursions, limits, decision and the checksum of each file behind it.',
    )
    .argument('<subject>', 'a subject_id of gold.temperature_verdicts')
    .option('--out <file>', 'the page to write (default: <subject>.html)')
    .addOption(
      new Option('--type <type>', 'where a shipment and a logger have the same id').choices(Object.keys(TYPES)),
    )
    .action(async (subject: string, flags: Flags, command: Command) => {
      const { temperatureReport } = await import('../../domains/coldchain/printed/page.js');
      const { out = `${subject.replace(/[^\p{L}\p{N}_-]/gu, '_')}.html`, type } = flags;
      const { verdict, reason, html } = await withEngine(
        command,
        (engine) => temperatureReport(engine, subject, { type: type && TYPES[type] }),
        { mustExist: true },
      );
      try {
        await mkdir(dirname(out), { recursive: true });
        await writeFile(out, html);
      } catch (error) {
        throw new UsageError(`${out} cannot be written. Give --out another file. ${messageOf(error)}`);
      }
      print(printable(`${verdict}: ${reason}`));
      print(`Wrote ${out}. Open it in a browser to read or print it.`);
    });
}
