import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../harness/library-folder.js';
import { comparisonTable } from '../sections/comparison.js';
import { drawChart } from './chart.js';
import { headline } from './headline.js';

async function replaceBlocks(path, blocks) {
  const filepath = join(ROOT, path);
  let page = readFileSync(filepath, 'utf8');
  for (const [name, markdown] of Object.entries(blocks)) {
    const [opening, closing] = [`<!-- figures: ${name} -->`, `<!-- end: ${name} -->`];
    const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
    if (start < 0 || end < start) throw new Error(`${path} lacks ${opening} … ${closing}.`);
    page = `${page.slice(0, start)}${opening}\n\n${markdown}\n\n${page.slice(end)}`;
  }
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
}

/** Rewrites the marked blocks of the manual's page and of the README, and draws the chart. */
export async function writePages(machine, results) {
  const comparisons = Object.values(results).flatMap((result) => result.comparisons ?? []);
  const blocks = { machine, calls: comparisonTable(comparisons) };
  for (const [name, result] of Object.entries(results)) {
    if (!result.comparisons) blocks[name] = result.figures;
  }
  await replaceBlocks('docs/performance.md', blocks);
  const panels = comparisons.flatMap(({ panel, points }) =>
    panel ? { title: panel, points } : [],
  );
  writeFileSync(join(ROOT, 'docs', 'performance.svg'), drawChart(panels));
  await replaceBlocks('README.md', { speed: headline(results) });
}
