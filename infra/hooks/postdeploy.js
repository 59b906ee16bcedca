// azd runs this once the app is deployed. It is JavaScript because a fresh clone has no tsx yet. It builds nothing.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

try {
  if (!existsSync('node_modules/tsx')) {
    execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
  }
  const { register } = await import('tsx/esm/api');
  register();
  await import('./main.ts');
} catch (error) {
  console.error(error.message);
  console.error('The pipeline is deployed and works, but Synapse may lack its views.');
  console.error('To try this step again: azd hooks run postdeploy');
  process.exitCode = 1;
}
