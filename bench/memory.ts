import { rowsOf } from './editor';

export const measure = () => rowsOf('bench/memory-suite.ts', 1000);
