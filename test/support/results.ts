import { FieldError, type Errors } from 'express-databinder';
import { onTestFinished, vi } from 'vitest';

/** A result's errors as `field code`, or just `code` for an object error. */
export function errorsOf(result: Errors) {
  return result
    .getAllErrors()
    .map((error) => (error instanceof FieldError ? `${error.field} ${error.code}` : error.code));
}

/** Collects the warnings of the running test. */
export function captureWarnings() {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((warning) => {
    warnings.push(String(warning));
  });
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
