import type { Diagram, Link, Notice } from '../diagram/diagram.js';
import { count } from '../text/printable.js';
import { addressOf } from './address.js';
import { button, element, swatch, type Child } from './dom.js';
import type { Neighbours } from './neighbours.js';

const FIRST_ITEMS = 12;

/** A heading and a list, of which a long one shows its start until asked for the rest. */
function section<T>(title: string, items: readonly T[], render: (item: T) => Child[]): Child {
  if (!items.length) return undefined;
  const list = element('ul', {});
  const add = (some: readonly T[]): void => some.forEach((item) => list.append(element('li', {}, ...render(item))));
  add(items.slice(0, FIRST_ITEMS));
  const more = button(`Show all ${items.length.toLocaleString('en')}`, () => {
    add(items.slice(FIRST_ITEMS));
    more.remove();
  });
  const heading = element('h3', {}, title, element('span', {}, items.length.toLocaleString('en')));
  return element('section', { ariaLabel: title }, heading, list, items.length > FIRST_ITEMS && more);
}

function note(className: string, content: string): HTMLElement {
  return element('div', { className }, content);
}

/** What stands beside the drawing: an overview, the results of a search, or one box's details. */
export class Panel {
  readonly element = element('div', { className: 'panel' });
  /** Boxes that nothing consumes, those that need the most first. */
  readonly entryPoints: readonly number[];
  private readonly all: readonly number[];

  constructor(
    private readonly diagram: Diagram,
    private readonly neighbours: Neighbours,
  ) {
    this.all = [...diagram.boxes.keys()];
    this.entryPoints = this.mostOf(neighbours.dependenciesOf).filter((box) => !neighbours.linksTo(box).length);
  }

  showOverview(): void {
    const { consumersOf, dependenciesOf } = this.neighbours;
    const shared = this.mostOf(consumersOf).filter((box) => consumersOf(box).length > 1);
    this.fill(
      ...this.notices(this.diagram.notices),
      section('Entry points', this.entryPoints, (box) => [this.linkTo(box, `needs ${dependenciesOf(box).length}`)]),
      section('Most used', shared, (box) => [this.linkTo(box, count(consumersOf(box).length, 'consumer'))]),
      element(
        'p',
        { className: 'faint' },
        'Click a service for its consumers, its dependencies and the reason for each choice.',
      ),
    );
  }

  /** Shows the boxes that match, the best first, and gives them. */
  showSearch(query: string): readonly number[] {
    const wanted = query.toLowerCase();
    const rankOf = (box: number): number => {
      const { name, detail, serves } = this.diagram.boxes[box]!;
      const lower = name.toLowerCase();
      const isMentioned = [detail, ...serves].some((each) => each.toLowerCase().includes(wanted));
      return [lower === wanted, lower.startsWith(wanted), lower.includes(wanted), isMentioned].indexOf(true);
    };
    const ranks = this.all.map(rankOf);
    const found = this.all.filter((box) => ranks[box]! >= 0).sort((a, b) => ranks[a]! - ranks[b]!);
    this.fill(
      section('Matches', found, (box) => [this.linkTo(box)]) ??
        element('p', { className: 'faint' }, 'Nothing matches.'),
    );
    return found;
  }

  showBox(box: number): void {
    const { name, detail, tone, serves } = this.diagram.boxes[box]!;
    this.fill(
      element('a', { className: 'back', href: addressOf(undefined) }, '← Overview'),
      element('h2', {}, swatch(tone), name),
      note('faint', detail),
      ...this.notices(
        this.diagram.notices.filter(({ boxes }) => boxes.includes(box)),
        box,
      ),
      section(
        'Bound to',
        serves.filter((service) => service !== name),
        (service) => [element('code', {}, service)],
      ),
      section('Dependencies', this.neighbours.linksFrom(box), (link) => this.explain(link, link.to)),
      section('Consumers', this.neighbours.linksTo(box), (link) => this.explain(link, link.from)),
    );
  }

  private notices(notices: readonly Notice[], current?: number): Child[] {
    const render = ({ kind, message, boxes }: Notice): Child[] => [
      ...boxes.filter((box) => box !== current).map((box) => this.linkTo(box)),
      note(`notice ${kind}`, message),
    ];
    const ofKind = (kind: Notice['kind']): Notice[] => notices.filter((notice) => notice.kind === kind);
    return [section('Faults', ofKind('fault'), render), section('Warnings', ofKind('warning'), render)];
  }

  private explain({ position, request, whyChosen, whyOthersLost, isFaulty }: Link, other: number | undefined): Child[] {
    return [
      other !== undefined && this.linkTo(other),
      element(
        'div',
        { className: isFaulty ? 'reasons faulty' : 'reasons' },
        element('div', {}, position && `${position}: `, element('code', {}, request)),
        note('chosen', whyChosen),
        ...whyOthersLost.map((line) => note('lost', line)),
      ),
    ];
  }

  private linkTo(box: number, aside = this.diagram.boxes[box]!.detail): HTMLElement {
    const { name, tone } = this.diagram.boxes[box]!;
    return element(
      'a',
      { className: 'service', href: addressOf(box) },
      swatch(tone),
      element('b', {}, name),
      element('small', {}, aside),
    );
  }

  private mostOf(neighboursOf: (box: number) => number[]): number[] {
    const counts = this.all.map((box) => neighboursOf(box).length);
    return this.all.toSorted((a, b) => counts[b]! - counts[a]!);
  }

  private fill(...children: Child[]): void {
    this.element.replaceChildren(element('div', {}, ...children));
    this.element.scrollTop = 0;
  }
}
