import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { PermanentError } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import { literal, type SqlValue } from '../../lake/sql/text.js';
import { isSetting, settingAt, type Settings } from '../settings/settings.js';
import type { Domain } from './domain.js';
import { functionModel, parseModel, type Model } from './model.js';
import { expandScd2 } from './scd2.js';

const BUILT_IN_FRAGMENTS = { provenance: '_source_file, _arrival, _source_row' };

function sqlFilesIn(domain: Domain, folder: string): [name: string, text: string][] {
  const url = new URL(`${folder}/`, domain.folder);
  const files = existsSync(url) ? readdirSync(url).filter((file) => file.endsWith('.sql')) : [];
  return files.sort().map((file) => [file.slice(0, -'.sql'.length), readFileSync(new URL(file, url), 'utf8')]);
}

/** Fills in `{{ settings.path }}` as a SQL literal and `{{ name }}` as a fragment. */
function render(
  domain: Domain,
  name: string,
  text: string,
  fragments: Record<string, string>,
  settings: Settings,
): string {
  return text.replace(/\{\{\s*([\w.]+)\s*\}\}/g, (_match, key: string) => {
    if (key.startsWith('settings.')) {
      const path = key.slice('settings.'.length);
      if (!isSetting(domain, path)) throw new PermanentError(`There is no setting "${path}", which ${name} uses.`);
      const value = settingAt(settings, path) as SqlValue | SqlValue[];
      return Array.isArray(value) ? `[${value.map(literal).join(', ')}]` : literal(value);
    }
    const fragment = fragments[key];
    if (fragment === undefined) {
      throw new PermanentError(`${name} uses the unknown fragment "${key}".${suggestion(key, Object.keys(fragments))}`);
    }
    return render(domain, name, fragment.trim(), fragments, settings);
  });
}

export function loadModels(domain: Domain, settings: Settings): Model[] {
  const fragments = { ...BUILT_IN_FRAGMENTS, ...Object.fromEntries(sqlFilesIn(domain, 'fragments')) };
  const declared = ['silver', 'gold'].flatMap((layer) =>
    sqlFilesIn(domain, layer).map(([table, text]) => {
      const name = `${layer}.${table}`;
      return parseModel(domain, name, render(domain, name, text, fragments, settings));
    }),
  );
  return [
    ...declared.flatMap(({ header, ...model }) =>
      header.kind === 'scd2' ? expandScd2(domain, { ...model, header }) : [{ ...model, header }],
    ),
    ...(domain.functions ?? []).map((declaration) => functionModel(domain, declaration, settings)),
  ];
}
