import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import { counted, formatCount } from '../../shared/base/words.js';
import type { ErasurePlan } from '../../shared/operate/corrections/erase.js';
import { withEngine } from '../support/command.js';
import { note, print } from '../support/terminal.js';

const SHOWN = 10;

function listed(what: string, names: readonly string[]): string[] {
  const more = names.length > SHOWN ? ` and ${formatCount(names.length - SHOWN)} more` : '';
  return names.length > 0 ? [`  ${what}: ${names.slice(0, SHOWN).join(', ')}${more}`] : [];
}

function planText({ rows, originals, raw, tables, dropped, waiting, unknown }: ErasurePlan): string {
  return [
    'This erases, for good:',
    ...Object.entries(rows).map(([source, count]) => `  ${counted(count, 'row')} of ${source}, in every layer`),
    ...listed('kept originals (their other rows stay)', originals),
    ...listed('in raw/', raw),
    ...listed('all earlier versions of', tables),
    ...listed('the tables of removed models', dropped),
    ...(waiting > 0 ? [`  whatever of these keys is in the ${counted(waiting, 'file')} not yet loaded`] : []),
    ...listed('nothing loaded so far holds these, but they will never load', unknown),
  ].join('\n');
}

async function isConfirmed(): Promise<boolean> {
  if (!process.stdin.isTTY)
    throw new UsageError('There is no terminal to ask on, so nothing was erased. Add --yes to go ahead.');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Ctrl+D and Ctrl+C are a no.
  const answer = await terminal.question('Type "yes" to go ahead: ').catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

export function register(program: Command): void {
  program
    .command('erase')
    .summary("erase a key's rows everywhere, for good")
    .description(
      'Take these keys out of every layer, old version and kept file, and keep them from loading again. It cannot be undone.',
    )
    .argument('<source>', 'such as coldchain_customers')
    .argument('<keys...>', 'for a key of several columns a=1,b=2; naming only some takes every row that matches')
    .option('--yes', 'do not ask first')
    .addHelpText('after', '\nExample:\n  freightlake erase coldchain_customers C1042')
    .action(async (source: string, keys: string[], { yes }: { yes?: boolean }, command: Command) => {
      const [{ recordErasure }, { performRun }] = await Promise.all([
        import('../../shared/operate/corrections/erase.js'),
        import('../support/perform-run.js'),
      ]);
      const confirm = async (plan: ErasurePlan): Promise<boolean> => {
        print(planText(plan));
        return yes ?? isConfirmed();
      };
      await withEngine(
        command,
        async (engine) => {
          const onWait = (): void => note('Waiting for a run to finish.');
          const plan = await recordErasure(engine, source, keys, { confirm, onWait });
          if (!plan) return print('Nothing was erased.');
          const { failures } = await performRun(engine, { trigger: 'erase' });
          if (failures.some(({ step }) => step === 'erasure'))
            return note('The erasure is recorded. The next run that succeeds finishes it.');
          const done = `${counted(keys.length, 'key')} of ${source}`;
          print(
            plan.isRepeat
              ? `The lake had erased ${done} before.`
              : `Erased ${done}. Backups and copies outside the lake are not reached.`,
          );
        },
        { mustExist: true },
      );
    });
}
