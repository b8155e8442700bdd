// One of each kind of choice.
import { all, family, Injectable, lazy, named, optional, strategies, token } from 'keywire';

const [Cache, Clock, Handler, Mailer, Region, Shipping] = [
  'Cache',
  'Clock',
  'Handler',
  'Mailer',
  'Region',
  'Shipping',
].map((name) => token(name));
const Repository = family('Repository');

class Air {}
class App {}
class Audit {}
class Checkout {}
class DiskCache {}
class FakeClock {}
class MemoryCache {}
class OrderPlaced {}
class Post {}
class Sea {}
class SqlRepository {}
class SystemClock {}
class Thumbnails {}
class TimedMailer {}
class SmtpMailer {}

Injectable({ deps: [Mailer] })(TimedMailer);

export default function choices(builder) {
  builder
    .bind(App)
    .toClass(App, [Checkout, Thumbnails, lazy(Mailer), all(Handler), optional(token('Tracer'))])
    .scoped('request');
  builder.bind(Checkout).toClass(Checkout, [strategies(Shipping), Cache, Clock, Region, Repository(OrderPlaced)]);
  builder.bind(Thumbnails).toClass(Thumbnails, [Cache, named(Shipping, 'air')]);
  builder.bind(Cache).toClass(MemoryCache).singleton();
  builder.bind(Cache).toClass(DiskCache).singleton().whenInjectedInto(Thumbnails);
  builder.bind(Clock).toClass(FakeClock);
  builder.bind(Clock).toClass(SystemClock).primary();
  builder.bind(Shipping).toClass(Air).named('air');
  builder.bind(Shipping).toClass(Sea).named(7, true);
  builder.bind(Shipping).toClass(Post).fallback();
  builder.bind(Handler).toClass(Audit).named(OrderPlaced);
  builder.bind(Region).toValue('a secret value');
  builder.bind(Repository).toClass(SqlRepository).scoped();
  builder.bind(Mailer).toClass(SmtpMailer, [Clock]).singleton();
  builder.decorate(Mailer, TimedMailer);
}
