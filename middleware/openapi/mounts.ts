import {
  hasNoPath,
  isApp,
  isExpress4,
  isSameRouter,
  type Layer,
  layersOf,
  matchedBy,
} from './layers';
import { pathBeneath, type PathTemplate, ROOT, templatesOf } from './path-templates';

/** Full paths, each with the router or sub-app that is mounted there, or with several. */
export type MountPaths = Readonly<Record<string, object | readonly object[]>>;

interface Mount {
  readonly path: string;
  readonly target: object;
}

function holds(router: object, target: object): boolean {
  return (layersOf(router) ?? []).some(
    ({ handle }) => isSameRouter(handle, target) || holds(handle, target),
  );
}

function ancestorsOf(template: PathTemplate): PathTemplate[] {
  const { path } = template;
  return [...path.matchAll(/\/|$/g)].map(({ index }) => ({
    ...template,
    path: path.slice(0, index),
  }));
}

function isMountedAt(layer: Layer, prefix: PathTemplate, { path, schemas }: PathTemplate): boolean {
  const rest = pathBeneath(prefix.path, path);
  if (rest === undefined) return false;
  // The sample value may not match a parameter that has its own pattern, so such a mount is trusted.
  const hasPattern = [...schemas.keys()].some(
    (name) => !prefix.schemas.has(name) && path.includes(`{${name}}`),
  );
  return matchedBy(layer, rest) === rest || (hasPattern && !hasNoPath(layer));
}

/** The mount paths that the user has given, checked against what the routers really match. */
export class Mounts {
  readonly #all: readonly Mount[];
  readonly #unused: Set<Mount>;

  constructor(given: MountPaths) {
    this.#all = Object.entries(given).flatMap(([path, targets]) =>
      [targets].flat().map((target: object) => {
        if (layersOf(target)) return { path, target };
        throw new TypeError(`toOpenApi: mounts['${path}'] must be an Express router or app.`);
      }),
    );
    this.#unused = new Set(this.#all);
  }

  /** The paths of the app or router that is being described. */
  ofRoot(root: object): PathTemplate[] {
    const own = this.#all.filter(({ target }) => target === root);
    own.forEach((mount) => this.#unused.delete(mount));
    const [layer] = layersOf(root) ?? [];
    return own.length > 0 ? own.flatMap((mount) => this.#templates(mount, layer)) : [ROOT];
  }

  /** The paths of a layer's router, as given for it or for a router inside it. */
  ofRouter(layer: Layer, prefix: PathTemplate): PathTemplate[] {
    const own = this.#take(layer, prefix, ({ target }) => isSameRouter(layer.handle, target));
    if (hasNoPath(layer)) return [prefix];
    const implied = this.#all
      .filter(({ target }) => holds(layer.handle, target))
      .flatMap((mount) => this.#templates(mount, layer).flatMap(ancestorsOf))
      .filter((template) => isMountedAt(layer, prefix, template));
    const all = own.length > 0 ? own.map(([, template]) => template) : implied;
    return [...new Map(all.map((template) => [template.path, template])).values()];
  }

  /** The sub-app that a layer wraps, with each of its paths. */
  ofApp(layer: Layer, prefix: PathTemplate): (readonly [object, PathTemplate])[] {
    const fitting = this.#all.filter(
      (mount) => isApp(mount.target) && this.#at(mount, layer, prefix).length > 0,
    );
    // Several apps may share a path, and each has a layer of its own.
    const app = fitting.find((mount) => this.#unused.has(mount))?.target;
    return this.#take(layer, prefix, ({ target }) => target === app);
  }

  /** Throws for a mount that the app does not have. */
  assertAllUsed(): void {
    for (const { path } of this.#unused) {
      throw new TypeError(
        `toOpenApi: mounts['${path}'] is not mounted at that path. Give its full path, ` +
          'and call toOpenApi after it is mounted.',
      );
    }
  }

  #take(
    layer: Layer,
    prefix: PathTemplate,
    isWanted: (mount: Mount) => boolean,
  ): (readonly [object, PathTemplate])[] {
    return this.#all.filter(isWanted).flatMap((mount) => {
      const templates = this.#at(mount, layer, prefix);
      if (templates.length > 0) this.#unused.delete(mount);
      return templates.map((template) => [mount.target, template] as const);
    });
  }

  #at(mount: Mount, layer: Layer, prefix: PathTemplate): PathTemplate[] {
    return this.#templates(mount, layer).filter((template) => isMountedAt(layer, prefix, template));
  }

  #templates({ path }: Mount, layer: Layer | undefined): PathTemplate[] {
    const templates = templatesOf(path, isExpress4(layer));
    if (templates) return templates;
    throw new TypeError(`toOpenApi: mounts['${path}'] is a regular expression. Give a plain path.`);
  }
}
