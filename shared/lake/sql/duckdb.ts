import { createRequire } from 'node:module';
import type * as DuckDB from '@duckdb/node-api';

/** Importing this CommonJS package would make Node scan each of its hundred files for exports, at every start. */
export const duckdb = createRequire(import.meta.url)('@duckdb/node-api') as typeof DuckDB;
