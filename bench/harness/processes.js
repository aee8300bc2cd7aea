import { fork } from 'node:child_process';

/**
 * Starts a file of probes/ in a process of its own, where no other contender can affect its type
 * feedback or its heap. `ask(name, argument)` calls a function that the probe gave to `answer`.
 */
function startProbe({ probe, settings = {}, flags = [] }) {
  const file = new URL(`../probes/${probe}.js`, import.meta.url);
  const child = fork(file, [JSON.stringify(settings)], {
    execArgv: flags,
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const exited = new Promise((resolve) => child.once('exit', (code, by) => resolve(code ?? by)));
  const nextMessage = () =>
    Promise.race([
      new Promise((resolve) => child.once('message', ({ value }) => resolve(value))),
      exited.then((cause) => {
        throw new Error(`The probe ${probe} ${JSON.stringify(settings)} ended with ${cause}.`);
      }),
    ]);
  return {
    ready: nextMessage(),
    ask(name, argument) {
      child.send({ name, argument });
      return nextMessage();
    },
    stop() {
      child.kill();
      return exited;
    },
  };
}

/** Runs `work` with these probes, and ends them whatever happens. */
export async function withProbes(descriptions, work) {
  const probes = descriptions.map(startProbe);
  try {
    await Promise.all(probes.map((probe) => probe.ready));
    return await work(probes);
  } finally {
    await Promise.all(probes.map((probe) => probe.stop()));
  }
}

/** Starts a probe, calls its `measure` and ends it. */
export const measureOnce = (description) =>
  withProbes([description], ([probe]) => probe.ask('measure'));

/** In a probe: the settings that it was started with. */
export const probeSettings = () => JSON.parse(process.argv[2]);

/** In a probe: reports that it is ready, and serves calls until its parent goes. */
export function answer(functions) {
  process.on('message', async ({ name, argument }) => {
    process.send({ value: await functions[name](argument) });
  });
  process.on('disconnect', () => process.exit());
  process.send({});
}
