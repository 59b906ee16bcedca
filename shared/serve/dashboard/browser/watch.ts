const POLL_MILLIS = 3000;

/** A refresh would throw away what is being typed. */
function isTyping(): boolean {
  const { activeElement: field } = document;
  return field instanceof HTMLInputElement && field.type === 'search' && field.value !== field.defaultValue;
}

/** Calls `onChange` whenever a run has changed the lake since the page showed `shownRun()`. */
export function watchLake(shownRun: () => string | undefined, onChange: () => void): void {
  const look = async (): Promise<void> => {
    if (document.hidden || isTyping()) return;
    const { lastRun } = (await (await fetch('/api/last-run')).json()) as { lastRun?: string };
    if (lastRun !== undefined && shownRun() !== undefined && lastRun !== shownRun()) onChange();
  };
  // A server that is down is reported when someone next asks for a page.
  const later = (): void => void setTimeout(() => void look().then(later, later), POLL_MILLIS);
  later();
}
