export type * from './cases/expand';
export * from './cases/load';
export * from './cases/report';
export * from './cases/run';
export type * from './cases/spec';
export { CorpusError } from './corpus-error';
