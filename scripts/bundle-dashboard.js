// Bundles the dashboard's browser code, with its libraries and their licences, into dist/dashboard.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { licenceNotices } from './licence-notices.js';

const SOURCE = 'shared/serve/dashboard/browser';
const OUT = join('dist', 'dashboard');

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

const preface =
  'The dashboard bundles these libraries. The country shapes are from Natural Earth, in the public domain.';
writeFileSync(join(OUT, 'licences.txt'), licenceNotices(preface, metafile));
