// Dagre decides each card's column and height on the page. Within a card, and at an arrow's two ends, we do.
import { Graph, layout as runDagre } from '@dagrejs/dagre';
import { groupBy } from '../collections.js';
import { printable } from '../text/printable.js';
import { arrowsOf, type Arrow, type Diagram } from './diagram.js';

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Point = readonly [x: number, y: number];

/** A box in its place. Arrows come in on the left, in one lane for each label, so that labels never overlap. */
export interface Row extends Rectangle {
  readonly box: number;
  readonly lanes: readonly string[];
}

/** A box on its own, or a group's frame with its boxes. */
export interface Card extends Rectangle {
  readonly heading?: string;
  readonly rows: readonly Row[];
}

export interface Route {
  readonly arrow: Arrow;
  /** The line is level as it passes through each of these. */
  readonly points: readonly Point[];
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly cards: readonly Card[];
  readonly routes: readonly Route[];
}

interface Column {
  /** Where the labels start, where the cards start, and where they end. */
  readonly start: number;
  readonly left: number;
  readonly right: number;
}

export const FONT_SIZES = { name: 13, small: 10.5 };
export const FRAME_PADDING = 8;
const MARGIN = 24;
const ROW_HEIGHT = 42;
const LANE_HEIGHT = 16;
const HEADING_HEIGHT = 26;
const ROW_GAP = 6;
const LONGEST_TEXT = 48;

export function shortened(text: string): string {
  const characters = [...printable(text)];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT - 1).join('')}…` : characters.join('');
}

/** The font is monospaced, so that text can be measured without a browser. East Asian scripts and emoji are wider. */
export function widthOf(text: string, size: number): number {
  const cells = [...shortened(text)].reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0);
  return Math.ceil(cells * size * 0.61);
}

function greatest(numbers: readonly number[]): number {
  return numbers.reduce((most, each) => Math.max(most, each), 0);
}

export function laneY({ y, height, lanes }: Row, label: string): number {
  return y + height / 2 + (lanes.indexOf(label) - (lanes.length - 1) / 2) * LANE_HEIGHT;
}

/** Cards of the right size, with their rows placed relative to them. */
function measureCards({ boxes, groups }: Diagram, shown: ReadonlySet<number>, arrows: readonly Arrow[]): Card[] {
  const arrowsTo = groupBy(arrows, ({ to }) => to);
  const members = groupBy(
    [...shown].sort((a, b) => a - b),
    (box) => boxes[box]!.group ?? `${box}`,
  );
  return [...members].map(([group, inside]) => {
    const heading = typeof group === 'number' ? groups[group] : undefined;
    const padding = heading === undefined ? 0 : FRAME_PADDING;
    let y = heading === undefined ? 0 : HEADING_HEIGHT;
    const rows = inside.map((box): Row => {
      const { name, detail } = boxes[box]!;
      const lanes = [...new Set(arrowsTo.get(box)?.map(({ label }) => label))];
      const width = Math.max(widthOf(name, FONT_SIZES.name), widthOf(detail, FONT_SIZES.small)) + 26;
      const row = { box, lanes, x: padding, y, width, height: Math.max(ROW_HEIGHT, lanes.length * LANE_HEIGHT + 10) };
      y += row.height + ROW_GAP;
      return row;
    });
    const width = greatest([widthOf(heading ?? '', FONT_SIZES.name), ...rows.map((row) => row.width)]) + 2 * padding;
    return { heading, rows, x: 0, y: 0, width, height: y - ROW_GAP + padding };
  });
}

/** Gives the cards of each of dagre's ranks one width and one left edge. The keys are dagre's x, in order. */
function placeInColumns(ranks: Map<number, Card[]>): Map<number, Column> {
  const columns = new Map<number, Column>();
  const tallest = greatest([...ranks.values()].flat().map(({ y }) => y));
  // Lines that have further to climb need more room to do it in.
  const gap = Math.round(Math.min(32 + tallest / 40, 160));
  let start = MARGIN;
  for (const [rank, cards] of [...ranks].sort(([a], [b]) => a - b)) {
    const labels = cards.flatMap(({ rows }) => rows.flatMap(({ lanes }) => lanes));
    const left = start + greatest(labels.map((label) => widthOf(label, FONT_SIZES.small) + 24));
    const width = greatest(cards.map((card) => card.width));
    for (const card of cards) {
      Object.assign(card, { x: left, width });
      for (const row of card.rows) Object.assign(row, { x: left + row.x, y: card.y + row.y, width: width - 2 * row.x });
    }
    columns.set(rank, { start, left, right: left + width });
    start = left + width + gap;
  }
  return columns;
}

/** Lays out some of a diagram's boxes, consumers to the left of what they need. */
export function layOut(diagram: Diagram, shown: ReadonlySet<number>): Layout {
  const arrows = arrowsOf(diagram).filter(({ from, to }) => shown.has(from) && shown.has(to));
  const cards = measureCards(diagram, shown, arrows);
  const places = new Map(
    cards.flatMap((card, id) => card.rows.map((row) => [row.box, { id: `${id}`, card, row }] as const)),
  );

  const graph = new Graph();
  // Dagre's best ranker takes too long on a large graph.
  graph.setGraph({
    rankdir: 'LR',
    nodesep: 20,
    edgesep: 10,
    marginy: MARGIN,
    ranker: cards.length > 150 ? 'tight-tree' : 'network-simplex',
  });
  cards.forEach(({ height }, id) => graph.setNode(`${id}`, { width: 100, height }));
  for (const { from, to } of arrows) {
    if (places.get(from)!.id !== places.get(to)!.id) graph.setEdge(places.get(from)!.id, places.get(to)!.id, {});
  }
  runDagre(graph);

  const centreOf = (id: string | number): { x: number; y: number } => graph.node(`${id}`) as { x: number; y: number };
  cards.forEach((card, id) => (card.y = Math.round(centreOf(id).y - card.height / 2)));
  const rankOf = new Map(cards.map((card, id) => [card, centreOf(id).x]));
  const columns = placeInColumns(groupBy(cards, (card) => rankOf.get(card)!));

  const routes = arrows.map((arrow): Route => {
    const [source, target] = [places.get(arrow.from)!, places.get(arrow.to)!];
    const [first, last] = [columns.get(rankOf.get(source.card)!)!, columns.get(rankOf.get(target.card)!)!];
    const bends =
      (graph.edge(source.id, target.id) as { points: { x: number; y: number }[] } | undefined)?.points ?? [];
    const crossings = bends.flatMap(({ x, y }) => {
      const column = columns.get(x);
      return column && column !== first && column !== last ? [{ column, y: Math.round(y) }] : [];
    });
    const leaving = source.row.y + source.row.height / 2;
    const arriving = laneY(target.row, arrow.label);
    // An arrow of a cycle runs back under its two cards.
    const under = ({ y, height }: Card): number => y + height + 9;
    const middle: Point[] =
      first.left < last.left
        ? crossings.flatMap(({ column, y }): Point[] => [
            [column.start, y],
            [column.right, y],
          ])
        : [
            { column: first, y: under(source.card) },
            ...crossings,
            ...(first === last ? [] : [{ column: last, y: under(target.card) }]),
          ].flatMap(({ column, y }): Point[] => [
            [column.right, y],
            [column.start, y],
          ]);
    const points: Point[] = [
      [source.row.x + source.row.width, leaving],
      [first.right, leaving],
      ...middle,
      [last.start, arriving],
      [target.row.x, arriving],
    ];
    return { arrow, points };
  });

  const bottoms = [
    ...cards.map(({ y, height }) => y + height),
    ...routes.flatMap(({ points }) => points.map(([, y]) => y)),
  ];
  return {
    cards,
    routes,
    width: greatest(cards.map(({ x, width }) => x + width)) + MARGIN,
    height: greatest(bottoms) + MARGIN,
  };
}
