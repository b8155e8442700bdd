// A missing binding, a tie, a cycle, a captive, a missing key and an unused condition.
import { token } from 'keywire';

const [Clock, Gateway, Tax] = ['Clock', 'Gateway', 'Tax'].map((name) => token(name));

class App {}
class Billing {}
class Customers {}
class FakeClock {}
class FlatTax {}
class Orders {}
class Reports {}
class Session {}
class SystemClock {}

export default function faulty(builder) {
  builder.bind(App).toClass(App, [Billing, Orders, Reports]);
  builder.bind(Billing).toClass(Billing, [Gateway, Clock]);
  builder.bind(Clock).toClass(SystemClock);
  builder.bind(Clock).toClass(FakeClock);
  builder.bind(Orders).toClass(Orders, [Customers]);
  builder.bind(Customers).toClass(Customers, [Orders]);
  builder.bind(Reports).toClass(Reports, [Session]).singleton();
  builder.bind(Session).toSelf().scoped();
  builder.bind(Tax).toClass(FlatTax).whenInjectedInto(Reports);
  builder.requireKeys(Tax, ['uk']);
}
