import { groupBy } from '../collections.js';
import { arrowsOf, type Arrow, type Diagram, type Link } from '../diagram/diagram.js';

/** Up to these, the whole graph is drawn. */
const MOST_BOXES = 120;
const MOST_ARROWS = 300;

/** How many boxes a neighbourhood has on each side of its centre, and how many steps away. */
const DEPENDENCIES = { boxes: 24, steps: 2 };
const CONSUMERS = { boxes: 12, steps: 1 };

function nearest(centre: number, next: (box: number) => number[], most: typeof CONSUMERS): number[] {
  const steps = new Map([[centre, 0]]);
  for (const [box, distance] of steps) {
    if (distance === most.steps) break;
    for (const neighbour of next(box))
      if (steps.size <= most.boxes && !steps.has(neighbour)) steps.set(neighbour, distance + 1);
  }
  return [...steps.keys()];
}

/** Who is next to whom, and so what to draw of a graph that is too large to draw whole. */
export class Neighbours {
  readonly fitsWhole: boolean;
  private readonly from: Map<number, Link[]>;
  private readonly to: Map<number, Arrow[]>;

  constructor(diagram: Diagram) {
    const arrows = arrowsOf(diagram);
    this.fitsWhole = diagram.boxes.length <= MOST_BOXES && arrows.length <= MOST_ARROWS;
    this.from = groupBy(diagram.links, ({ from }) => from);
    this.to = groupBy(arrows, ({ to }) => to);
  }

  linksFrom(box: number): readonly Link[] {
    return this.from.get(box) ?? [];
  }

  linksTo(box: number): readonly Arrow[] {
    return this.to.get(box) ?? [];
  }

  dependenciesOf = (box: number): number[] => [...new Set(this.linksFrom(box).flatMap(({ to }) => to ?? []))];

  consumersOf = (box: number): number[] => [...new Set(this.linksTo(box).map(({ from }) => from))];

  around(centre: number): Set<number> {
    return new Set([
      ...nearest(centre, this.dependenciesOf, DEPENDENCIES),
      ...nearest(centre, this.consumersOf, CONSUMERS),
    ]);
  }
}
