import { mergeSettings } from '../plan/options';
import type { ValueType } from '../types/value-type';
import { BinderConfig, type Usage } from './binder-config';
import { applyLevels, type ConfigLevel } from './config-levels';
import { DataBinder } from './data-binder';

/** Applies levels of configuration to a type, the outermost first. */
export function configure(
  type: ValueType,
  levels: readonly ConfigLevel[],
  usage: Usage = {},
): BinderConfig {
  const config = new BinderConfig(type, mergeSettings(levels.map(({ options }) => options)), usage);
  applyLevels(new DataBinder(config), config, levels);
  return config;
}
