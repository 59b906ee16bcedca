import { execFileSync } from 'node:child_process';

const python = process.env.DELTALAKE_PYTHON;
if (!python) throw new Error('Run these tests with `bash .ci/checks/delta-rs.sh`, which installs deltalake.');

const PRELUDE = `
import json, os, sys
import pyarrow as pa, pyarrow.dataset as ds
from deltalake import DeltaTable, write_deltalake
table = DeltaTable(sys.argv[1])
result = None
`;

/** Runs Python with `table` open on this folder, and returns its `result`. */
export function deltaRs(folder: string, script: string) {
  // Left to end by itself, Python can hang on Arrow's threads.
  const program = `${PRELUDE}${script}\nprint(json.dumps(result), flush=True)\nos._exit(0)`;
  return JSON.parse(execFileSync(python, ['-c', program, folder], { encoding: 'utf8' }));
}
