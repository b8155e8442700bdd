import { reportBoth } from './report.js';

void reportBoth().then((reports) => console.log(JSON.stringify(reports)));
