import { TASKS } from '../contenders/tasks.js';
import { availableOf } from '../harness/available.js';
import { measureOnce } from '../harness/processes.js';
import { compare, comparisonTable } from './comparison.js';

// These run through more code than a bind does, which V8 takes longer to optimize.
const WARM_UP_MS = 1000;

/** A section that checks and then times the contenders of these tasks, with a column for each. */
const sectionFor = (titles) => async (options) => {
  const tasks = {};
  for (const [task, title] of Object.entries(titles)) {
    const names = availableOf(TASKS[task].contenders, options);
    await measureOnce({ probe: 'task-agreement', settings: { task, names } });
    tasks[task] = await compare(
      title,
      names,
      { workload: task },
      { forks: options.forks, warmUpMs: WARM_UP_MS },
    );
  }
  return { figures: comparisonTable(Object.values(tasks)), tasks };
};

/** A page of 20 rows, written as JSON. */
export const response = sectionFor({ response: 'Page' });

/** Six parameters, as a query and as a URL-encoded form. */
export const query = sectionFor({ query: 'Query', form: 'Form' });

/** A small patch of a stored order. */
export const update = sectionFor({ update: 'Patch' });

/** What an option or a kind of field adds to binding the order. */
export const features = sectionFor({ features: '20 items' });
