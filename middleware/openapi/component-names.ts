import { warn } from '../../src/diagnostics/warnings';
import type { Definition } from '../../src/schema/definitions';

/** Warns where classes share a name: which one gets it would depend on the order of the routes. */
export function warnOfSharedNames(components: ReadonlyMap<Definition, string>): void {
  const byName = new Map<string, Map<object, string>>();
  for (const [{ name, owner }, component] of components) {
    if (!owner) continue;
    const owners = byName.get(name) ?? new Map<object, string>();
    if (!owners.has(owner)) byName.set(name, owners.set(owner, component));
  }
  for (const [name, owners] of byName) {
    if (owners.size === 1) continue;
    warn(
      `toOpenApi: ${owners.size} different classes are called ${name}, so their components are ` +
        `${[...owners.values()].join(', ')}. Name each with @Schema({ name }).`,
    );
  }
}
