/** All that a survey counts. A name with a dot is a key of a nested object in JSON. */
export const MEASURES = [
  'files',
  'lines',
  'dots',

  'closures',
  'expressible',
  'declined.receiver',
  'declined.move',
  'declined.field',
  'declined.annotation',
  'declined.comment',
  'declined.context',
  'nearMisses.extraArgument',
  'nearMisses.fieldOfArgument',
  'nearMisses.ignoredArgument',
  'nearMisses.borrowedArgument',
  'nearMisses.computedArgument',
  'nearMisses.rearrangedArguments',
  'nearMisses.discardedResult',
  'otherClosures',
  'placeholders.methodCalls',
  'placeholders.functionCalls',
  'spellings.gainedByExplicit',
  'spellings.beyondPath',
  'spellings.traitCalls',

  'capture.inferred',
  'capture.borrow',
  'capture.move',
  'capture.copiedByInferred',
  'capture.copiedByMove',

  'autobox.methods',
  'autobox.calls',
  'autobox.shortened',
  'otherPointers.methods',
  'otherPointers.calls',
  'otherPointers.shortened',

  'conflicts.names',
  'conflicts.field',
  'conflicts.typed',
  'conflicts.strict',
  'conflicts.gainedByTyped',

  'unresolved.closures',
  'unresolved.hiddenClosures',
  'unresolved.boxedCalls',
  'unresolved.conflictUses',
  'unresolved.dots',
  'unresolved.bodies',
  'unresolved.files',
] as const;

export type Measure = (typeof MEASURES)[number];
export type Counts = Record<Measure, number>;

export function noCounts(): Counts {
  return Object.fromEntries(MEASURES.map((measure) => [measure, 0])) as Counts;
}

export function sumOf(all: readonly Counts[]): Counts {
  const sum = noCounts();
  for (const counts of all) for (const measure of MEASURES) sum[measure] += counts[measure];
  return sum;
}
