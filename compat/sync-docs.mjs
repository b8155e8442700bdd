import { writeFileSync } from 'node:fs';
import { PAGE, upToDatePage } from './table.mjs';

writeFileSync(PAGE, await upToDatePage());
