/**
 * Spells a key with digits, lower-case letters and three marks, which Table Storage and every file system (also one
 * that ignores case) accept. Escaped keys sort as their originals do, since each mark sorts where its characters do.
 */
export function escapeKey(key: string): string {
  return key.replace(/[^0-9a-z]/g, (character) => {
    const code = character.charCodeAt(0).toString(16);
    if (character > 'z') return `~${code.padStart(4, '0')}`;
    return `${character < '0' ? '-' : '='}${code.padStart(2, '0')}`;
  });
}
