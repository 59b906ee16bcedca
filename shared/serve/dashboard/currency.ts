import type { Field, PanelLayout } from './layout/protocol.js';

function isMoney(value: unknown): value is Field {
  return (value as Partial<Field> | null)?.format === 'money';
}

/** Gives each amount of a panel the currency as its unit, or puts it before the unit that it has: `EUR/kg`. */
export function inCurrency<Layout extends Pick<PanelLayout, 'view' | 'extra'>>(
  layout: Layout,
  currency?: string,
): Layout {
  if (!currency) return layout;
  return JSON.parse(JSON.stringify(layout), (_key, value: unknown) =>
    isMoney(value) ? { ...value, unit: [currency, value.unit].filter(Boolean).join('/') } : value,
  ) as Layout;
}
