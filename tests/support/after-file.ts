const pending: (() => Promise<void>)[] = [];

/** For a helper module. It is imported once for many test files, so an `afterAll` of its own would serve only one. */
export function afterFile(cleanUp: () => Promise<void>) {
  pending.push(cleanUp);
}

export async function cleanUpAfterFile() {
  for (const cleanUp of pending.splice(0)) await cleanUp();
}
