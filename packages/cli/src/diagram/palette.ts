import type { Tone } from './diagram.js';

export const TONES: Record<Tone, { readonly label: string; readonly fill: string; readonly stroke: string }> = {
  singleton: { label: 'singleton', fill: '#e3edff', stroke: '#3b6fd4' },
  scoped: { label: 'scoped', fill: '#dcf5e7', stroke: '#1f9160' },
  transient: { label: 'transient', fill: '#fff3d6', stroke: '#c78a12' },
  other: { label: 'value or alias', fill: '#f1f2f5', stroke: '#8a92a3' },
  fault: { label: 'fault', fill: '#ffe5e3', stroke: '#d1242f' },
};

export const INK = '#1c2330';
export const FAINT_INK = '#566074';
export const LINE = '#8f98aa';
export const FRAME = { fill: '#fafbfd', stroke: '#c9cfdb' };
