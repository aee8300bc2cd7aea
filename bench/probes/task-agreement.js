// Apart from the timed processes, whose type feedback these odd inputs would change.
import { loadTask, TASKS } from '../contenders/tasks.js';
import { answer, probeSettings } from '../harness/processes.js';

const { task, names } = probeSettings();

async function measure() {
  for (const name of names) {
    const { call, assertAgrees } = await loadTask(task, name);
    try {
      await assertAgrees(call, TASKS[task].contenders[name]);
    } catch (cause) {
      throw new Error(`${name} disagrees on the task "${task}".`, { cause });
    }
  }
}

answer({ measure });
