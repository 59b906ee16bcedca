// An ESLint rule: imports run one way through the layers, and no file or folder lies on a cycle. Type imports count.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { posix, relative } from 'node:path';
import ts from 'typescript';

const SHARED = [
  'base',
  'lake',
  'catalog',
  'reading',
  'steps',
  'query',
  'ingest',
  'transform',
  'run',
  'operate',
  'serve',
];

/** Each may import only from the ranks before its own. The two entry points share a rank. */
const RANKS = [...SHARED.map((layer) => [`shared/${layer}`]), ['domains'], ['cli', 'functions']];

const layerOf = (file) => RANKS.flat().find((layer) => file.startsWith(`${layer}/`));
const rankOf = (layer) => RANKS.findIndex((rank) => rank.includes(layer));
const resolve = (file, specifier) => posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');

const importsByRoot = new Map();

/** Every import of the tree, as [file, imported file]. */
function importsIn(root) {
  if (importsByRoot.has(root)) return importsByRoot.get(root);
  const files = RANKS.flat()
    .filter((layer) => existsSync(`${root}/${layer}`))
    .flatMap((layer) =>
      readdirSync(`${root}/${layer}`, { recursive: true }).map((file) => `${layer}/${file.replaceAll('\\', '/')}`),
    );
  const imports = files
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(`${root}/${file}`, 'utf8'))
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .map(({ fileName }) => [file, resolve(file, fileName)]),
    );
  importsByRoot.set(root, imports);
  // An editor keeps this process alive while files change.
  setTimeout(() => importsByRoot.delete(root)).unref();
  return imports;
}

/** The shortest way along the edges, both ends included. */
function pathBetween(edges, start, end) {
  const paths = new Map([[start, [start]]]);
  for (const [node, path] of paths) {
    if (node === end) return path;
    for (const [from, to] of edges) if (from === node && !paths.has(to)) paths.set(to, [...path, to]);
  }
  return undefined;
}

function faultOf(imports, folderImports, file, target) {
  const [own, other] = [layerOf(file), layerOf(target)];
  if (!own) return `${file} lies in no layer. Move it into one of shared/${SHARED.join(', ')}.`;
  if (other && other !== own && rankOf(other) >= rankOf(own)) return `${own} may not import from ${other}.`;
  // Between layers the order alone rules cycles out.
  if (other !== own) return undefined;
  const [folder, targetFolder] = [posix.dirname(file), posix.dirname(target)];
  const cycle =
    folder === targetFolder ? pathBetween(imports, target, file) : pathBetween(folderImports, targetFolder, folder);
  return cycle && `This import closes a cycle: ${[cycle.at(-1), ...cycle].join(' → ')}.`;
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = relative(context.cwd, context.filename).replaceAll('\\', '/');
    const imports = importsIn(context.cwd).filter((edge) => edge.every((end) => layerOf(end) === layerOf(file)));
    const folderImports = imports.map((edge) => edge.map((end) => posix.dirname(end)));
    const check = ({ source }) => {
      if (!source?.value?.startsWith('.')) return;
      const message = faultOf(imports, folderImports, file, resolve(file, source.value));
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
