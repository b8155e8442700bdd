import { createContainer } from 'keywire';
import { Orders } from './orders.js';

console.log(createContainer().get(Orders).mailer.log.last);
