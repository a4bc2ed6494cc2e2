import type { Area } from '../handler.ts';
import { ASSISTANCE } from './assistance.ts';
import { COMPARISONS } from './comparisons.ts';
import { CONFIGURATION } from './configuration.ts';
import { DIAGNOSTICS } from './diagnostics.ts';
import { FIXES } from './fixes.ts';
import { FORMATTING } from './formatting.ts';
import { NAVIGATION } from './navigation.ts';
import { TARGETS } from './targets.ts';
import { VALUES } from './values.ts';

export const AREAS: readonly Area[] = [
  ASSISTANCE,
  CONFIGURATION,
  DIAGNOSTICS,
  FIXES,
  FORMATTING,
  NAVIGATION,
  VALUES,
  TARGETS,
  COMPARISONS,
];
