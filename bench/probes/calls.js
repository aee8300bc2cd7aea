// Times one contender on one case.
import { loadCase } from '../harness/cases.js';
import { answer, probeSettings } from '../harness/processes.js';
import { timerFor } from '../harness/timer.js';

answer(timerFor(await loadCase(probeSettings())));
