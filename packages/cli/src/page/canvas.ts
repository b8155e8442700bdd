import type { Diagram } from '../diagram/diagram.js';
import { draw, FONT, text } from '../diagram/draw.js';
import { layOut, type Layout, type Row } from '../diagram/layout.js';
import type { Neighbours } from './neighbours.js';
import { Viewport } from './viewport.js';

const SVG = 'http://www.w3.org/2000/svg';

/** The drawing: some or all of the boxes, one of which may be selected. */
export class Canvas {
  readonly svg = document.createElementNS(SVG, 'svg');
  private readonly layer = this.svg.appendChild(document.createElementNS(SVG, 'g'));
  readonly viewport = new Viewport(this.svg, this.layer);
  private layout?: Layout;
  private rows = new Map<number, Row>();

  constructor(
    private readonly diagram: Diagram,
    private readonly neighbours: Neighbours,
    onPick: (box: number | undefined) => void,
  ) {
    this.svg.setAttribute('font-family', FONT);
    this.svg.addEventListener('click', ({ target }) => {
      if (this.svg.classList.contains('dragged')) return;
      const picked = (target as Element).closest<SVGElement>('.box')?.dataset.box;
      onPick(picked === undefined ? undefined : Number(picked));
    });
  }

  show(boxes: ReadonlySet<number>): void {
    this.layout = layOut(this.diagram, boxes);
    this.rows = new Map(this.layout.cards.flatMap(({ rows }) => rows.map((row) => [row.box, row] as const)));
    this.layer.innerHTML =
      draw(this.diagram, this.layout) + [...this.rows.values()].map((row) => this.drawHidden(row)).join('');
    this.fit();
  }

  fit(): void {
    if (this.layout) this.viewport.fit(this.layout);
  }

  /** Fades all but the box and its neighbours. */
  select(box: number | undefined): void {
    const near = new Set(
      box === undefined ? [] : [box, ...this.neighbours.consumersOf(box), ...this.neighbours.dependenciesOf(box)],
    );
    this.svg.classList.toggle('selecting', box !== undefined);
    for (const { classList, dataset } of this.layer.querySelectorAll<SVGElement>('.box, .label, .arrow')) {
      const isArrow = classList.contains('arrow');
      classList.toggle('selected', Number(dataset.box) === box);
      classList.toggle(
        'near',
        isArrow ? [dataset.from, dataset.to].includes(`${box}`) : near.has(Number(dataset.box ?? dataset.to)),
      );
    }
    const row = this.rows.get(box ?? -1);
    if (row) this.viewport.reveal(row);
  }

  /** Counts, at a box's two sides, the neighbours that are not drawn. */
  private drawHidden({ box, x, y, width, height }: Row): string {
    const mark = (others: number[], at: number, anchor: string): string => {
      const { length } = others.filter((other) => !this.rows.has(other));
      return length ? text(`+${length}`, [at, y + height - 1], { class: 'hidden-count', 'text-anchor': anchor }) : '';
    };
    return (
      mark(this.neighbours.consumersOf(box), x - 4, 'end') +
      mark(this.neighbours.dependenciesOf(box), x + width + 4, 'start')
    );
  }
}
