import { tooDeep } from '../read/binding-errors';
import type { Input } from '../run/input';
import { EmbeddedJson, type FileAccess } from './embedded-json';
import { removeEmptyFiles } from './empty-files';
import { type FormConfig, formRootOf } from './form-fields';
import { applyMarkers } from './form-markers';
import { FormShaper } from './form-shaper';
import type { FormTree } from './form-tree';
import { type KeySource, takesHtmlForms } from './form-values';
import { isMalformedJson } from './json-values';

const IN_MEMORY: FileAccess = { read: (file) => file.buffer };

/**
 * Gives flat keys the shape that JSON for the type would have. Only the type can tell whether
 * `ids=7` is a list, or `prices[7]` a map. Input that does not fit the type keeps its own shape, so
 * that the field's reader reports it. The tree is used up.
 */
export function formInput(
  tree: FormTree,
  config: FormConfig,
  source: KeySource,
  files: FileAccess = IN_MEMORY,
): Input {
  const { limits } = config.settings;
  const root = formRootOf(config);
  if (tree.tooDeep) return { value: undefined, refusal: tooDeep(limits.depth) };
  // Keys always make an object, whatever else an `anyOf` at the root may be.
  const position = root.memberOf('object') ?? root;
  if (tree.hasEmptyFiles) removeEmptyFiles(tree.root);
  if (takesHtmlForms(source)) applyMarkers(tree.root, position);
  const json = new EmbeddedJson(limits, files);
  const shaper = new FormShaper(config, source, json, tree.isRenumbered);
  const value = shaper.object(tree.root, position, 0);
  const { refusal, jsonNumbers } = json;
  if (refusal) return { value: undefined, refusal };
  const { sentIndices, ambiguousIntegers } = shaper;
  const read = { value, jsonNumbers, sentIndices, ambiguousIntegers };
  return source === 'object' ? read : { ...read, isText: true, isMalformedJson };
}
