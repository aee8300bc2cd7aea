import { Expose } from 'class-transformer';
import type { MetadataStorage } from 'class-transformer/types/MetadataStorage';
import { STORAGES } from './transformer-copies';

let found: MetadataStorage | undefined;

/** The storage that class-transformer's decorators write to. Its entry point does not export it. */
export function transformerStorage(): MetadataStorage {
  if (found) return found;
  class Probe {}
  Expose()(Probe.prototype, 'probe');
  found = (STORAGES as MetadataStorage[]).find((one) => one.findExposeMetadata(Probe, 'probe'));
  if (found) return found;
  throw new Error(
    "classValidator cannot see class-transformer's decorators, because two builds of it are loaded. " +
      'Have the bundler resolve class-transformer to class-transformer/cjs/index.js.',
  );
}
