// Bundles the compiled command line. Node takes far longer to find and link its 400 modules than to run them.
import { writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { build } from 'esbuild';
import { licenceNotices } from './licence-notices.js';

const OUT = join('dist', 'cli');
const ENTRY = join(OUT, 'main.js');
// Small packages that every start needs. Any other package is loaded from where it is installed.
const BUNDLED = /^(zod|js-yaml|p-limit|yocto-queue|fastest-levenshtein|lru-cache)(\/|$)/;

const plugin = {
  name: 'freightlake',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === 'entry-point' || BUNDLED.test(path) ? undefined : { external: true },
    );
    // Modules find their SQL and YAML beside the place that they were compiled to.
    bundler.onLoad({ filter: /\.js$/ }, async ({ path }) => {
      const place = JSON.stringify(relative(OUT, path).replaceAll(sep, '/'));
      const url = `new URL(${place}, require('node:url').pathToFileURL(__filename)).href`;
      return { contents: (await readFile(path, 'utf8')).replaceAll('import.meta.url', url) };
    });
  },
};

const { metafile } = await build({
  entryPoints: [ENTRY],
  outfile: join(OUT, 'bundle.cjs'),
  bundle: true,
  platform: 'node',
  // An ES module would load every package that any command imports, before it runs.
  format: 'cjs',
  supported: { 'dynamic-import': false },
  plugins: [plugin],
  metafile: true,
});
writeFileSync(join(OUT, 'licences.txt'), licenceNotices('The command line bundles these libraries.', metafile));
writeFileSync(
  ENTRY,
  "#!/usr/bin/env node\nimport { createRequire } from 'node:module';\n\ncreateRequire(import.meta.url)('./bundle.cjs');\n",
);
