import { parse, View } from 'vega';
import { compile } from 'vega-lite';

/** Each library's time in each scenario, as a multiple of the hand-written time. */
export function chartOf(results) {
  const values = results.flatMap(({ scenario, timings }) => {
    const baseline = timings.find(({ role }) => role === 'baseline').median;
    return timings
      .filter(({ role }) => role !== 'baseline')
      .map(({ name, median }) => ({
        scenario: scenario.title,
        name,
        ratio: median / baseline,
        isOurs: name.startsWith('Keywire'),
      }));
  });
  const position = {
    y: { field: 'name', type: 'nominal', sort: { field: 'ratio' }, title: null },
    x: {
      field: 'ratio',
      type: 'quantitative',
      scale: { type: 'log', domain: [0.5, 10_000] },
      axis: { values: [1, 10, 100, 1000] },
      title: null,
    },
  };
  const color = { field: 'isOurs', type: 'nominal', scale: { range: ['#8a94a0', '#1565c0'] }, legend: null };
  const { spec } = compile({
    title: 'Time as a multiple of hand-written wiring (log scale, lower is better)',
    background: 'white',
    data: { values },
    facet: { field: 'scenario', sort: results.map(({ scenario }) => scenario.title), title: null },
    columns: 2,
    resolve: { scale: { y: 'independent' } },
    spec: {
      width: 260,
      height: { step: 15 },
      encoding: position,
      layer: [
        { mark: { type: 'circle', size: 70, opacity: 1 }, encoding: { color } },
        { mark: { type: 'text', align: 'left', dx: 8 }, encoding: { text: { field: 'ratio', format: ',.2r' } } },
      ],
    },
  });
  return new View(parse(spec), { renderer: 'none' }).toSVG();
}
