import { CONTENDERS, loadContender } from '../contenders/index.js';
import { loadTask, TASKS } from '../contenders/tasks.js';
import { TEN_ERRORS } from '../order/rules.js';

const ERRORS = Object.keys(TEN_ERRORS).length;

function expectationFor({ items, invalid }) {
  if (invalid) return (problems) => problems.length === ERRORS;
  return items ? (order) => order.items.length === items : (signUp) => signUp.age > 0;
}

/** One contender on one workload or task, as a timer takes it. */
export async function loadCase({ name, workload = 'order', ...input }) {
  if (Object.hasOwn(TASKS, workload)) return loadTask(workload, name);
  const { bodiesFor } = await import(`../${workload}/inputs.js`);
  const { validate, prepare } = await loadContender(name, workload);
  return {
    call: validate,
    inputs: bodiesFor(input).map((text) => prepare(JSON.parse(text))),
    isExpected: expectationFor(input),
    isAsync: CONTENDERS[name].isAsync,
  };
}
