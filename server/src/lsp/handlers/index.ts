import type { Area } from '../handler.ts';
import { CONFIGURATION } from './configuration.ts';
import { FORMATTING } from './formatting.ts';

export const AREAS: readonly Area[] = [CONFIGURATION, FORMATTING];
