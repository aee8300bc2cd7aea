import { figure } from './numbers.js';

const WIDTH = 760;
const LEFT = 270;
const RIGHT = WIDTH - 70;
const ROW = 22;
const HEAD = 44;
const FOOT = 34;

// The chart has a background of its own, so it stays legible on a page of the other scheme.
const STYLE = `
  svg { --paper: #fff; --ink: #1f2328; --soft: #59636e; --grid: #d8dee4; --ours: #0a5fd0 }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #e6edf3; --soft: #9ea7b3; --grid: #30363d; --ours: #58a6ff }
  }
  rect { fill: var(--paper) }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  line { stroke: var(--grid) }
  circle, .tick { fill: var(--soft) }
  .title { font-size: 15px; font-weight: 600 }
  .value { paint-order: stroke; stroke: var(--paper); stroke-width: 4px }
  .ours text, .ours circle { fill: var(--ours); font-weight: 600 }`;

// Dots, since the length of a bar means nothing on a logarithmic scale.
function drawPanel({ title, points }, top) {
  const sorted = points.toSorted((a, b) => a.micros - b.micros);
  const low = Math.floor(Math.log10(sorted[0].micros));
  const high = Math.floor(Math.log10(sorted.at(-1).micros)) + 1;
  const xOf = (value) =>
    Math.round(LEFT + ((Math.log10(value) - low) / (high - low)) * (RIGHT - LEFT));
  const bottom = top + HEAD + sorted.length * ROW;

  const ticks = Array.from({ length: high - low + 1 }, (_, step) => {
    const value = 10 ** (low + step);
    const x = xOf(value);
    return `<line x1="${x}" x2="${x}" y1="${top + HEAD}" y2="${bottom}"/>
<text class="tick" x="${x}" y="${bottom + 16}" text-anchor="middle">${figure(value)} µs</text>`;
  });
  const rows = sorted.map(({ label, micros, isOurs }, index) => {
    const [x, y] = [xOf(micros), top + HEAD + (index + 0.5) * ROW];
    return `<g${isOurs ? ' class="ours"' : ''}>
<text x="${LEFT - 12}" y="${y + 4}" text-anchor="end">${label}</text>
<line x1="${LEFT}" x2="${x}" y1="${y}" y2="${y}"/><circle cx="${x}" cy="${y}" r="5"/>
<text class="value" x="${x + 10}" y="${y + 4}">${figure(micros)}</text></g>`;
  });
  const heading = `<text class="title" x="16" y="${top + 28}">${title} <tspan class="tick" font-size="13" font-weight="400">(time per call, logarithmic; left is faster)</tspan></text>`;
  return { shapes: [heading, ...ticks, ...rows], end: bottom + FOOT };
}

/** An SVG with one panel for each `{ title, points }`. */
export function drawChart(panels) {
  const shapes = [];
  let height = 0;
  for (const panel of panels) {
    const drawn = drawPanel(panel, height);
    shapes.push(...drawn.shapes);
    height = drawn.end;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
<title>Microseconds to check a sign-up and an order, by library</title>
<style>${STYLE}
</style>
<rect width="${WIDTH}" height="${height}" rx="6"/>
${shapes.join('\n')}
</svg>
`;
}
