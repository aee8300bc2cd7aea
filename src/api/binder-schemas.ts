import { contextOf, type PlanConfig } from '../plan/plan-config';
import { schemaDocument } from '../schema/json-schema';
import type { SchemaSettings, Side } from '../schema/settings';
import { hasBeanValidator } from '../validators/bean-validator';
import type { StandardConverter, StandardProps } from './standard-schema';

/** The parts of a binder's configuration that affect its JSON Schema. */
export function schemaSettingsOf(config: PlanConfig, side: Side): SchemaSettings {
  const { settings, validators, extension } = config;
  // If a function chooses the groups for each input, no constraint is sure to run, so the schema
  // states none.
  const isFixed = typeof settings.groups !== 'function' && hasBeanValidator(validators);
  return {
    side,
    groups: isFixed ? contextOf(settings).groups : [],
    extension,
    requiredByDefault: settings.requiredByDefault ?? false,
    emptyAsNull: settings.emptyAsNull,
    rejectsUnknown: settings.unknownFields === 'reject',
  };
}

/** The JSON Schemas of a binder, which are written only when they are asked for. */
export function standardConverters(config: PlanConfig): StandardProps<unknown>['jsonSchema'] {
  const converter =
    (side: Side): StandardConverter =>
    ({ target }) =>
      schemaDocument(config, schemaSettingsOf(config, side), target);
  return { input: converter('json'), output: converter('output') };
}
