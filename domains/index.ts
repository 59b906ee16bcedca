import type { Domain } from '../shared/model/domain.js';
import { shipments } from './shipments/index.js';

export const domains: readonly Domain[] = [shipments];
