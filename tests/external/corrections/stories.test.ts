import { it } from 'vitest';
import { tellStories } from '../../transform/corrections/stories.js';

it('equals the reference, a rebuild, and a lake that never had the withdrawn file', () => tellStories(3, true));
