import type { Area } from '../handler.ts';

export const AREAS: readonly Area[] = [
];
