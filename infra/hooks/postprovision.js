// azd runs this after it has created the resources. It is JavaScript because a fresh clone has no tsx yet.
await import('../../scripts/ready.js');
const { register } = await import('tsx/esm/api');
register();
await import('./main.ts');
