import { listen } from './listen.js';
import { answer } from './processes.js';

/** In a probe: serves an app for `timeRoutes`. */
export async function serve(app) {
  const url = await listen(app);
  answer({
    url: () => url,
    cpuMicros() {
      const { user, system } = process.cpuUsage();
      return user + system;
    },
  });
}
