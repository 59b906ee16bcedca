import { join } from 'node:path';
import type { Model } from '../models/model.js';
import type { Source } from '../sources/source.js';

/** The domain that a project's tables are listed under. */
export const PROJECT = 'project';

/** Texts by their path from the project's folder, with forward slashes. */
export type ProjectFiles = Record<string, string>;

export interface ProjectModel {
  file: string;
  model: Model;
  /** The query that the file holds, with settings and fragments filled in. */
  written: string;
}

export interface ProjectPanel {
  kind: 'tiles' | 'bar' | 'line' | 'ranking' | 'table';
  title: string;
  subtitle?: string;
  sql: string;
  tables: string[];
  formats: Record<string, 'text' | 'count' | 'number' | 'money' | 'percent' | 'date' | 'month' | 'instant'>;
}

export interface ProjectPage {
  file: string;
  name: string;
  title: string;
  description: string;
  panels: ProjectPanel[];
}

/** A team's own sources, models and pages. What has a fault is left out. */
export interface Project {
  /** Absent when the lake's stored copy is in use. */
  folder?: string;
  files: ProjectFiles;
  /** The lake holds these very files and settings, so they have passed every check. */
  isStored: boolean;
  sources: Source[];
  /** Each after those that it reads. */
  models: ProjectModel[];
  pages: ProjectPage[];
  /** Tables that the project once built and no longer declares. */
  formerTables: string[];
}

/** A file of the project, as a message names it. */
export function placeOf({ folder }: Pick<Project, 'folder'>, file: string): string {
  return folder === undefined ? `${file} of the project stored in the lake` : join(folder, file);
}

/** Reports a problem in one of the project's files. */
export type Note = (file: string, problem: string) => void;

const PLAIN_NAME = /^[a-z][a-z0-9_]{0,79}$/;

/** These names end up in SQL, paths and URLs. */
export function nameProblem(name: string): string | undefined {
  if (PLAIN_NAME.test(name)) return undefined;
  const mended = name
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^[\d_]+|_$/g, '');
  const example = PLAIN_NAME.test(mended) ? `, as in "${mended}"` : '';
  return `"${name}" is no plain name. Use up to 80 small letters, digits and _, with a letter first${example}.`;
}
