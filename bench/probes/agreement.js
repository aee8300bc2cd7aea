// Apart from the timed processes, whose type feedback these odd inputs would change.
import { assertAgreement } from '../harness/agreement.js';
import { answer, probeSettings } from '../harness/processes.js';

answer({ measure: () => assertAgreement(probeSettings().names) });
