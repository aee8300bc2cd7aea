import type { Arguments, Code, Errors } from '../errors/errors';
import type { FieldError, ObjectError } from '../errors/object-error';

/** An `Error` that is also an {@link Errors}: each method is that of the result that it carries. */
export abstract class ErrorsException extends Error implements Errors {
  abstract getBindingResult(): Errors;

  getObjectName(): string {
    return this.getBindingResult().getObjectName();
  }

  reject(code: Code, defaultMessage?: string | null): void;
  reject(code: Code, args: Arguments, defaultMessage?: string | null): void;
  reject(code: Code, second?: Arguments | string, third?: string | null): void {
    this.getBindingResult().reject(code, second as Arguments, third);
  }

  rejectValue(field: string | null, code: Code, defaultMessage?: string | null): void;
  rejectValue(
    field: string | null,
    code: Code,
    args: Arguments,
    defaultMessage?: string | null,
  ): void;
  rejectValue(
    field: string | null,
    code: Code,
    third?: Arguments | string,
    last?: string | null,
  ): void {
    this.getBindingResult().rejectValue(field, code, third as Arguments, last);
  }

  addAllErrors(other: Errors): void {
    this.getBindingResult().addAllErrors(other);
  }

  pushNestedPath(subPath: string): void {
    this.getBindingResult().pushNestedPath(subPath);
  }

  popNestedPath(): void {
    this.getBindingResult().popNestedPath();
  }

  setNestedPath(path: string | null): void {
    this.getBindingResult().setNestedPath(path);
  }

  getNestedPath(): string {
    return this.getBindingResult().getNestedPath();
  }

  hasErrors(): boolean {
    return this.getBindingResult().hasErrors();
  }

  getErrorCount(): number {
    return this.getBindingResult().getErrorCount();
  }

  getAllErrors(): ObjectError[] {
    return this.getBindingResult().getAllErrors();
  }

  hasGlobalErrors(): boolean {
    return this.getBindingResult().hasGlobalErrors();
  }

  getGlobalErrorCount(): number {
    return this.getBindingResult().getGlobalErrorCount();
  }

  getGlobalErrors(): ObjectError[] {
    return this.getBindingResult().getGlobalErrors();
  }

  getGlobalError(): ObjectError | undefined {
    return this.getBindingResult().getGlobalError();
  }

  hasFieldErrors(field?: string): boolean {
    return this.getBindingResult().hasFieldErrors(field);
  }

  getFieldErrorCount(field?: string): number {
    return this.getBindingResult().getFieldErrorCount(field);
  }

  getFieldErrors(field?: string): FieldError[] {
    return this.getBindingResult().getFieldErrors(field);
  }

  getFieldError(field?: string): FieldError | undefined {
    return this.getBindingResult().getFieldError(field);
  }

  getFieldValue(field: string): unknown {
    return this.getBindingResult().getFieldValue(field);
  }

  getRawFieldValue(field: string): unknown {
    return this.getBindingResult().getRawFieldValue(field);
  }

  getFieldType(field: string | null): string | undefined {
    return this.getBindingResult().getFieldType(field);
  }

  failOnError(create: (summary: string) => Error): void {
    this.getBindingResult().failOnError(create);
  }
}
