import { registerEventHub } from './event-hub.js';
import { registerFileDrop } from './file-drop.js';
import { registerHttpRoutes } from './http.js';
import { registerMaintenance } from './maintenance.js';
import { registerRun } from './run/register.js';
import { registerSweep } from './sweep.js';

registerRun();
registerFileDrop(process.env);
registerEventHub(process.env);
registerSweep();
registerMaintenance();
registerHttpRoutes();
