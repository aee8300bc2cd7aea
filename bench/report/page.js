import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../harness/library-folder.js';
import { drawChart } from './chart.js';

const PAGE = join(ROOT, 'docs', 'performance.md');
const CHART = join(ROOT, 'docs', 'performance.svg');

function replaceBlock(page, [name, markdown]) {
  const [opening, closing] = [`<!-- figures: ${name} -->`, `<!-- end: ${name} -->`];
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start) throw new Error(`${PAGE} lacks ${opening} … ${closing}.`);
  return `${page.slice(0, start)}${opening}\n\n${markdown}\n\n${page.slice(end)}`;
}

/** Rewrites the marked blocks of the manual's page, and draws its chart. */
export async function writePage(blocks, panels) {
  const page = Object.entries(blocks).reduce(replaceBlock, readFileSync(PAGE, 'utf8'));
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  writeFileSync(CHART, drawChart(panels));
}
