import { expect, test } from 'vitest';
import { createProject, outputOf } from './support/project';
import { toolPackage } from './support/tools';

test.each(['express 4', 'express 5'] as const)(
  "the document is the same under OpenTelemetry's instrumentation of %s",
  async (beside) => {
    const folder = createProject('opentelemetry', { beside });
    const instrumentation = toolPackage('@opentelemetry/instrumentation-express');
    const plain = await outputOf(folder, 'app.cjs');
    const traced = await outputOf(folder, 'app.cjs', instrumentation);
    expect([plain.isWrapped, traced.isWrapped]).toEqual([false, true]);
    expect(Object.keys(plain.document.paths)).toEqual(['/api/users/{id}', '/admin']);
    expect(traced.document).toEqual(plain.document);
  },
);
