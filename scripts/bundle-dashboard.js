// Bundles the dashboard's browser code, with its libraries and their licences, into dist/dashboard.
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const SOURCE = 'shared/serve/dashboard/browser';
const OUT = join('dist', 'dashboard');

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => /^(licen[cs]e|notice)/i.test(entry.name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? readdirSync(path).map((file) => join(path, file)) : [path];
    });
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  return [`${name} ${version} (${license})`, ...files.map((file) => readFileSync(file, 'utf8').trim())].join('\n\n');
}

rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['main.ts', 'styles.css', 'index.html', 'icon.svg'].map((file) => `${SOURCE}/${file}`),
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  legalComments: 'none',
  banner: { js: '/* The licences of the bundled libraries are in licences.txt. */' },
  metafile: true,
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const notices = [...new Set(packages)].sort().map(notice);
const preface =
  'The dashboard bundles these libraries. The country shapes are from Natural Earth, in the public domain.';
writeFileSync(join(OUT, 'licences.txt'), `${[preface, ...notices].join(`\n\n${'='.repeat(80)}\n\n`)}\n`);
