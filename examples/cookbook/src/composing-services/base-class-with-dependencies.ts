// How do subclasses get their base class's dependencies without restating them?
// Leave out the constructor. Its parameters are inherited, and an `@Injectable` class needs no registration.
import { createContainer, Injectable } from 'keywire';

@Injectable()
class Sales {
  totals = [3, 4];
}

@Injectable()
abstract class Report {
  constructor(private sales: Sales) {}

  print() {
    return `Sales: ${this.format(this.sales.totals)}`;
  }
  protected abstract format(totals: number[]): string;
}

@Injectable()
class CsvReport extends Report {
  protected format(totals: number[]) {
    return totals.join(',');
  }
}

@Injectable()
class JsonReport extends Report {
  protected format(totals: number[]) {
    return JSON.stringify(totals);
  }
}

const container = createContainer();
console.log(container.get(CsvReport).print()); // → Sales: 3,4
console.log(container.get(JsonReport).print()); // → Sales: [3,4]
