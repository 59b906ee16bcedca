import type { Command } from 'commander';
import { withEngine } from '../support/command.js';
import { print, printJson } from '../support/terminal.js';

/** Draws what lies beyond a table. One that was drawn before is not expanded again. */
function branches(name: string, next: (name: string) => string[], drawn = new Set<string>(), indent = ''): string[] {
  return next(name).flatMap((child, i, all) => {
    const isLast = i === all.length - 1;
    const isRepeat = drawn.has(child);
    drawn.add(child);
    const below = isRepeat ? [] : branches(child, next, drawn, indent + (isLast ? '   ' : '│  '));
    return [`${indent}${isLast ? '└─' : '├─'} ${child}${isRepeat && next(child).length > 0 ? ' …' : ''}`, ...below];
  });
}

export function register(program: Command): void {
  program
    .command('lineage')
    .description('show what a table is built from, and what it feeds')
    .argument('<table>', 'such as gold.fact_shipments')
    .option('--json', 'print it as JSON')
    .action((name: string, { json }: { json?: boolean }, command: Command) =>
      withEngine(command, async ({ catalog }) => {
        const table = catalog.table(name);
        if (json) {
          const upstream = catalog.tables
            .map((each) => each.name)
            .filter((other) => catalog.downstreamOf([other]).includes(table.name));
          return printJson({
            table: table.name,
            inputs: table.inputs,
            upstream,
            downstream: catalog.downstreamOf([table.name]),
          });
        }
        const from = branches(table.name, (each) => catalog.table(each).inputs);
        const to = branches(table.name, (each) =>
          catalog.tables.filter(({ inputs }) => inputs.includes(each)).map((reader) => reader.name),
        );
        print(`${table.name}: ${table.description}`);
        if (from.length > 0) print(`\nBuilt from\n${from.join('\n')}`);
        if (to.length > 0) print(`\nFeeds\n${to.join('\n')}`);
      }),
    );
}
