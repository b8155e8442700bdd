import { reportBoth } from './report.js';

export default { fetch: async () => new Response(JSON.stringify(await reportBoth())) };
