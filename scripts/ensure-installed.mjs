import { ensureInstalled } from './workspace.mjs';

ensureInstalled(process.argv[2]);
