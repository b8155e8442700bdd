// The SVG of a layout, for both the .svg file and the page.
import { escapeMarkup } from '../text/printable.js';
import type { Box, Diagram } from './diagram.js';
import {
  FONT_SIZES,
  FRAME_PADDING,
  laneY,
  shortened,
  type Card,
  type Layout,
  type Point,
  type Rectangle,
  type Route,
  type Row,
} from './layout.js';
import { FAINT_INK, FRAME, INK, LINE, TONES } from './palette.js';

type Attributes = Record<string, string | number | undefined>;

export const FONT = 'ui-monospace, SFMono-Regular, Menlo, Consolas, DejaVu Sans Mono, monospace';

/** `children` is markup. All other text goes in through `attributes` or `text`, which escape it. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeMarkup(`${value}`)}"`,
  );
  return `<${name}${written.join('')}${children.length ? `>${children.join('')}</${name}>` : '/>'}`;
}

export function text(content: string, [x, y]: Point, attributes: Attributes = {}): string {
  return tag(
    'text',
    { x, y, 'font-size': FONT_SIZES.small, fill: FAINT_INK, ...attributes },
    escapeMarkup(shortened(content)),
  );
}

function rectangle({ x, y, width, height }: Rectangle, attributes: Attributes): string {
  return tag('rect', { x, y, width, height, ...attributes });
}

function pathThrough(points: readonly Point[]): string {
  let heading = 1;
  const steps = points.slice(1).map(([x, y], index) => {
    const [fromX, fromY] = points[index]!;
    if (y === fromY) return `H${x}`;
    if (x !== fromX) return `C${(fromX + x) / 2} ${fromY} ${(fromX + x) / 2} ${y} ${x} ${y}`;
    // Straight up or down is a U-turn.
    const bulge = x + 22 * heading;
    heading = -heading;
    return `C${bulge} ${fromY} ${bulge} ${y} ${x} ${y}`;
  });
  return `M${points[0]!.join(' ')}${steps.join('')}`;
}

function drawRoute({ arrow, points }: Route): string {
  const colour = arrow.isFaulty ? TONES.fault.stroke : LINE;
  const [x, y] = points.at(-1)!;
  return tag(
    'g',
    { class: arrow.isFaulty ? 'arrow faulty' : 'arrow', 'data-from': arrow.from, 'data-to': arrow.to, color: colour },
    tag('path', {
      d: pathThrough([...points.slice(0, -1), [x - 6, y]]),
      fill: 'none',
      stroke: 'currentColor',
      'stroke-width': arrow.isFaulty ? 1.8 : 1.2,
      'stroke-dasharray': arrow.isDeferred ? '5 3' : undefined,
    }),
    tag('path', { d: `M${x} ${y}l-8 -3.5v7z`, fill: 'currentColor' }),
  );
}

function drawBox({ name, detail, tone, isFaulty }: Box, row: Row): string {
  const { x, y, width, height } = row;
  const middle = y + height / 2;
  const alarm = TONES.fault.stroke;
  const badge = [
    tag('circle', { cx: x + width - 2, cy: y + 2, r: 8, fill: alarm }),
    text('!', [x + width - 2, y + 6], { fill: '#fff', 'font-weight': 700, 'text-anchor': 'middle' }),
  ];
  return tag(
    'g',
    { class: isFaulty ? 'box faulty' : 'box', 'data-box': row.box },
    tag('title', {}, escapeMarkup(`${name} (${detail})`)),
    rectangle(row, {
      rx: 6,
      fill: TONES[tone].fill,
      stroke: isFaulty ? alarm : TONES[tone].stroke,
      'stroke-width': isFaulty ? 2 : 1,
    }),
    text(name, [x + 12, middle - 2], { class: 'name', 'font-size': FONT_SIZES.name, 'font-weight': 600, fill: INK }),
    text(detail, [x + 12, middle + 12]),
    ...(isFaulty ? badge : []),
  );
}

function drawFrame(card: Card): string[] {
  if (card.heading === undefined) return [];
  const heading = text(card.heading, [card.x + FRAME_PADDING + 2, card.y + 17], {
    'font-size': 12,
    'font-weight': 600,
  });
  return [tag('g', { class: 'group' }, rectangle(card, { rx: 10, ...FRAME }), heading)];
}

function drawLabels(row: Row): string[] {
  return row.lanes
    .filter(Boolean)
    .map((label) =>
      text(label, [row.x - 16, laneY(row, label) - 4], { class: 'label', 'data-to': row.box, 'text-anchor': 'end' }),
    );
}

/** One element a line, so that a drawing under version control has readable changes. */
export function draw({ boxes }: Diagram, { cards, routes }: Layout): string {
  const rows = cards.flatMap((card) => card.rows);
  return [
    ...cards.flatMap(drawFrame),
    ...routes.toSorted((a, b) => Number(a.arrow.isFaulty) - Number(b.arrow.isFaulty)).map(drawRoute),
    ...rows.flatMap(drawLabels),
    ...rows.map((row) => drawBox(boxes[row.box]!, row)),
  ].join('\n');
}
