import { npm, workspaceFolders } from './workspace.mjs';

// Each workspace's tsconfig.json includes its source and leaves out its tests.
for (const folder of workspaceFolders()) npm(['exec', '--', 'tsc', '--noEmit', '--project', folder]);
