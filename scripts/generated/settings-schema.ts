import { z } from 'zod';
import type { Engine } from '../../shared/catalog/engine.js';
import { settingsSchema } from '../../shared/catalog/settings/settings.js';

export async function generate({ catalog }: Engine): Promise<Record<string, string>> {
  const schema = z.toJSONSchema(settingsSchema(catalog.domains), { io: 'input', target: 'draft-7' });
  return { 'settings.schema.json': `${JSON.stringify({ title: 'Freightlake settings', ...schema }, null, 2)}\n` };
}
