export { fetchCrate, fetchDependencies } from './download';
export * from './measure';
export * from './pins';
export { renderReport } from './render';
export * from './report';
export type { Tool } from './subject';
