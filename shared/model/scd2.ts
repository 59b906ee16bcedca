import { PermanentError } from '../errors.js';
import type { Domain } from './domain.js';
import type { Scd2Header } from './header.js';
import type { Model } from './model.js';

export function expandScd2(domain: Domain, model: Model<Scd2Header>): Model[] {
  throw new PermanentError(`${model.name} of ${domain.name}: the scd2 kind is not available yet.`);
}
