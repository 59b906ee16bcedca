import { it } from 'vitest';
import { tellStories } from './stories.js';

it('follows the rules through narrow, undated and withdrawn files, snapshots and deletions', () =>
  tellStories(1, false));
