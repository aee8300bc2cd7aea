import type { Access } from '../access/access-view';
import { messagesFrom } from '../errors/message-keys';
import { DefaultMessageCodesResolver } from '../messages/message-codes';
import { modelOf } from '../model/class-model';
import { PLAIN_CONTEXT, type ValidationContext } from '../model/context';
import { checkedGroups } from '../model/groups';
import type { RequestPart, Root } from '../paths/root';
import type { Scope } from '../positions/position';
import type { Extension } from '../read/extension';
import { objectNameOf } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { BeanValidator } from '../validators/bean-validator';
import type { AnyValidator } from '../validators/validator';
import { DEFAULT_LIMITS, type MergedSettings, type Settings } from './options';

/** All that a plan is made from. */
export interface PlanConfig extends Scope, Access {
  readonly settings: MergedSettings;
  /** The part of a request that the input comes from. */
  readonly part?: RequestPart | undefined;
  /** Whether every value of the input arrives as text. */
  readonly isText?: boolean | undefined;
  readonly validators: readonly AnyValidator[];
  readonly extension?: Extension | undefined;
}

/** The configuration that checks the constraints of a type, and has been told nothing else. */
export function plainConfig(type: ValueType, settings: MergedSettings): PlanConfig {
  return { type, settings, view: modelOf, validators: [new BeanValidator(settings.resolve)] };
}

const DEFAULT_RESOLVER = new DefaultMessageCodesResolver();

/** Describes the root object of a binder: its type, its name and its part of the request. */
export function rootOf({ type, view, settings, part }: PlanConfig): Root {
  return {
    type,
    view,
    objectName: settings.objectName ?? objectNameOf(type),
    codesResolver: settings.messageCodesResolver ?? DEFAULT_RESOLVER,
    errorLimit: settings.limits.errors,
    // An element takes two bytes or more, so each one of any body can have an async rule.
    asyncLimit: part && Math.max(settings.limits.bodyBytes, DEFAULT_LIMITS.bodyBytes) / 2,
    part,
    messageOf: settings.messageSource && messagesFrom(settings.messageSource, settings.locale),
    requiredByDefault: settings.requiredByDefault,
  };
}

/** Adds `request`. The middleware declares that property's type, since the core has no Express. */
export function withRequest(
  context: ValidationContext,
  request: object | undefined,
): ValidationContext {
  return request
    ? ({ groups: context.groups, clock: context.clock, request } as ValidationContext)
    : context;
}

/** The context before any groups are chosen. */
export function baseContextOf({ clock }: Settings): ValidationContext {
  return clock ? { groups: PLAIN_CONTEXT.groups, clock } : PLAIN_CONTEXT;
}

/** A context with the given groups, or with those that a function chooses for it. */
export function withGroups(base: ValidationContext, given: Settings['groups']): ValidationContext {
  if (given === undefined) return base;
  const groups = checkedGroups('groups', typeof given === 'function' ? given(base) : given);
  return groups.length > 0 ? { ...base, groups } : base;
}

/** The context that a binder's options give to one validation. */
export function contextOf(settings: Settings): ValidationContext {
  return withGroups(baseContextOf(settings), settings.groups);
}
