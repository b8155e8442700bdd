import { library } from '../../tsdown.base.mjs';

export default {
  ...library,
  platform: 'neutral',
  // Scopes are Disposable, also for projects whose `lib` has not heard of that.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
};
