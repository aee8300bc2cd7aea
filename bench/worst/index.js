import { CHECKS } from './checks.js';
import { CLASS_VALIDATOR } from './class-validator.js';
import { SOURCES } from './sources.js';
import { UPDATES } from './updates.js';

/** The requests that are known to cost the most within the default limits. */
export const SHAPES = [...SOURCES, ...CHECKS, ...UPDATES, ...CLASS_VALIDATOR];
