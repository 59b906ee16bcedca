import { register as check } from './check.js';
import { register as deleteCommand } from './delete.js';
import { register as demo } from './demo.js';
import { register as drop } from './drop.js';
import { register as erase } from './erase.js';
import { register as exportCommand } from './export.js';
import { register as files } from './files.js';
import { register as generate } from './generate.js';
import { register as history } from './history.js';
import { register as init } from './init.js';
import { register as inspect } from './inspect.js';
import { register as lineage } from './lineage.js';
import { register as maintain } from './maintain.js';
import { register as plan } from './plan.js';
import { register as pull } from './pull.js';
import { register as query } from './query.js';
import { register as rebuild } from './rebuild.js';
import { register as rejects } from './rejects.js';
import { register as report } from './report.js';
import { register as restore } from './restore.js';
import { register as run } from './run.js';
import { register as serve } from './serve.js';
import { register as simulate } from './simulate.js';
import { register as status } from './status.js';
import { register as tables } from './tables.js';
import { register as test } from './test.js';
import { register as withdraw } from './withdraw.js';

/** Each imports anything heavy inside its action, not at the top, which keeps --help instant. */
export const commands = [
  check,
  deleteCommand,
  demo,
  drop,
  erase,
  exportCommand,
  files,
  generate,
  history,
  init,
  inspect,
  lineage,
  maintain,
  plan,
  pull,
  query,
  rebuild,
  rejects,
  report,
  restore,
  run,
  serve,
  simulate,
  status,
  tables,
  test,
  withdraw,
];
