import { groupBy } from '../collections.js';
import type { Box, Diagram } from '../diagram/diagram.js';

interface Syntax {
  box(box: Box, index: number): string;
  openGroup(name: string, index: number): string;
  readonly closeGroup: string;
}

/** The lines that declare a diagram's boxes, those of a group indented inside it. */
export function nestBoxes({ boxes, groups }: Diagram, syntax: Syntax): string[] {
  return [...groupBy(boxes.entries(), ([, { group }]) => group)].flatMap(([group, members]) => {
    const lines = members.map(([index, box]) => syntax.box(box, index));
    if (group === undefined) return lines;
    return [syntax.openGroup(groups[group]!, group), ...lines.map((line) => `  ${line}`), syntax.closeGroup];
  });
}
