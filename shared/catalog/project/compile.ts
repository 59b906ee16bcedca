import { BUILT_IN_FRAGMENTS } from '../models/template.js';
import { compileMappings, mappingProblems } from '../settings/mapping-problems.js';
import type { Settings, SettingsOwner } from '../settings/settings.js';
import { draftModels } from './model-drafts.js';
import { isFragment, stemOf } from './project-files.js';
import { compileModels, type ModelContext } from './project-models.js';
import { compilePages } from './project-pages.js';
import type { Project, ProjectFiles } from './project.js';

export { compileSources } from './project-sources.js';

/** Checks names and syntax. Columns and types are checked by binding each query, which takes longer: see run/project. */
export async function compileProject(
  files: ProjectFiles,
  owners: readonly SettingsOwner[],
  settings: Settings,
  context: ModelContext,
): Promise<Pick<Project, 'models' | 'pages'>> {
  const { session, sources, note } = context;
  for (const { file, source } of sources.sound.filter((each) => each.source.mappings)) {
    const own = { ...settings, mappings: source.mappings ?? [] };
    for (const problem of [...mappingProblems(own, [source]), ...(await compileMappings(session, own))])
      note(file, problem);
  }
  const fragments = new Map(BUILT_IN_FRAGMENTS);
  for (const [file, text] of Object.entries(files).filter(([each]) => isFragment(each))) {
    if (fragments.has(stemOf(file)))
      note(file, `There is a fragment "${stemOf(file)}" already. Give the file another name.`);
    else fragments.set(stemOf(file), text);
  }
  const template = { settings, owners, fragments };
  const { models, tables } = await compileModels(await draftModels(session, files, sources, template, note), context);
  return { models, pages: await compilePages(session, files, tables, template, note) };
}
