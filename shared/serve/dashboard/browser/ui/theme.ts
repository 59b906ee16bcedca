import { part } from './dom.js';

const STORAGE_KEY = 'freightlake-theme';

export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** A browser may be set to refuse storage. The choice then lasts until the page is closed. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** Follows the system's light or dark setting, until the user chooses. */
export function startTheme(onChange: () => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = storage()?.getItem(STORAGE_KEY);
  const isDark = (): boolean => (chosen ? chosen === 'dark' : system.matches);
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
    part('theme').textContent = isDark() ? 'Light theme' : 'Dark theme';
  };
  const change = (): void => {
    apply();
    onChange();
  };
  system.addEventListener('change', change);
  part('theme').addEventListener('click', () => {
    chosen = isDark() ? 'light' : 'dark';
    storage()?.setItem(STORAGE_KEY, chosen);
    change();
  });
  apply();
}
