import { existsSync, readFileSync, readdirSync } from 'node:fs';
import type { Settings } from '../settings/settings.js';
import { defaultModel } from './default-model.js';
import type { Domain } from './domain.js';
import { sourceOf, takesInSource } from './keying.js';
import { checkHeader, functionModel, parseModel, sqlModel, type Model } from './model.js';
import { expandScd2 } from './scd2.js';
import { BUILT_IN_FRAGMENTS, render } from './template.js';

function sqlFilesIn(domain: Domain, folder: string): [name: string, text: string][] {
  const url = new URL(`${folder}/`, domain.folder);
  const files = existsSync(url) ? readdirSync(url).filter((file) => file.endsWith('.sql')) : [];
  return files.sort().map((file) => [file.slice(0, -'.sql'.length), readFileSync(new URL(file, url), 'utf8')]);
}

export function loadModels(domain: Domain, settings: Settings): Model[] {
  const fragments = new Map([...BUILT_IN_FRAGMENTS, ...sqlFilesIn(domain, 'fragments')]);
  const declared = ['silver', 'gold'].flatMap((layer) =>
    sqlFilesIn(domain, layer).map(([table, text]) => {
      const name = `${layer}.${table}`;
      return parseModel(domain, name, render(name, text, { settings, owners: [domain], fragments }));
    }),
  );
  const takenIn = declared.filter(takesInSource).map(sourceOf);
  const defaults = domain.sources
    .filter(({ name }) => !takenIn.includes(name))
    .map((source) => {
      const { header, sql } = defaultModel(source);
      return sqlModel(domain, `silver.${source.name}`, checkHeader(source.name, header), sql);
    });
  return [
    ...defaults,
    ...declared.flatMap(({ header, ...model }) =>
      header.kind === 'scd2'
        ? expandScd2({ ...model, header }).map((part) => sqlModel(domain, part.name, part.header, part.sql))
        : [{ ...model, header }],
    ),
    ...(domain.functions ?? []).map((declaration) => functionModel(domain, declaration, settings)),
  ];
}
