// Preloaded into each measured process. On exit it writes that process's peak memory to descriptor 3.
import { writeSync } from 'node:fs';

process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));
