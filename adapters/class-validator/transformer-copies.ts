// @ts-expect-error The package has its types in another folder than its code.
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';

/**
 * The storage of each build of class-transformer that an app may have loaded. Node loads only this
 * one. In the modules for bundlers, scripts/for-bundlers.js adds the others.
 */
export const STORAGES: readonly unknown[] = [defaultMetadataStorage];
