import { isatty } from 'node:tty';
import { relative } from 'node:path';
import { diagnose, noCounts, sourcesOf, surveyProject } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import {
  excerptsOf,
  printable,
  titleOf,
  troublesOf,
  type CrateReport,
} from '@dotsugar/desugar/survey-report';
import { asFailure } from '../failure';
import { createProgress } from '../progress';
import { isInside, withSlashes } from '../project/paths';
import { failureOf } from '../project/sources';
import type { Reporter } from '../report';
import { printError, STDERR } from '../streams';
import type { Subject } from './subjects';

export interface SurveyOptions {
  withExcerpts: boolean;
  showsProgress: boolean;
  reporter: Reporter;
}

/** Surveys one subject after the other, and keeps nothing of each but its report. */
export async function surveyAll(
  subjects: readonly Subject[],
  { withExcerpts, showsProgress, reporter }: SurveyOptions,
): Promise<CrateReport[]> {
  const progress = createProgress(showsProgress);
  const logsProgress = showsProgress && !isatty(STDERR);
  const counted = new Set<string>();
  const reports: CrateReport[] = [];
  for (const [index, subject] of subjects.entries()) {
    const step = `${printable(titleOf(subject))} (${index + 1}/${subjects.length})`;
    progress.announce('Surveying', step);
    if (logsProgress) printError(`   Surveying ${step}\n`);
    const report = reportOf(subject, counted, withExcerpts);
    progress.clear();
    for (const { crate, message } of troublesOf([report])) {
      const extent = report.error === undefined ? 'a file of ' : '';
      reporter.message('warning', printable(`skipped ${extent}\`${crate}\`: ${message}`));
    }
    reports.push(report);
    // Native syntax trees are freed only between turns of the event loop.
    await new Promise(setImmediate);
  }
  return reports;
}

function reportOf(subject: Subject, counted: Set<string>, withExcerpts: boolean): CrateReport {
  const { name, version, path } = subject;
  try {
    return { name, version, path, ...measure(subject, counted, withExcerpts) };
  } catch (error) {
    const message = asFailure(error)?.message ?? `dotsugar has a bug here: ${String(error)}`;
    return { name, version, path, counts: noCounts(), error: message, problems: [], excerpts: {} };
  }
}

/** `counted` holds the real paths of the files that earlier subjects have counted. */
function measure(
  subject: Subject,
  counted: Set<string>,
  withExcerpts: boolean,
): Pick<CrateReport, 'counts' | 'problems' | 'excerpts'> {
  const { project, sources, includes } = subject.load();
  const isNew = (name: string): boolean => includes(name) && !counted.has(sources.pathOf(name));
  const survey = surveyProject(nodeHost, project, isNew);
  const lines = sourcesOf(project);

  const unreadable = [...sources.unreadable.values()].filter(
    ({ path }) => isNew(path) && isInside(sources.pathOf(path), subject.folder),
  );
  const faults = survey.faults.map(({ path, fault }) => {
    const { line, column } = lines(path)!.position(fault.span.start);
    return `\`${path}:${line}:${column}\`: ${diagnose(fault, path, lines).message}`;
  });
  for (const name of [...survey.paths, ...unreadable.map(({ path }) => path)])
    counted.add(sources.pathOf(name));

  const { counts } = survey;
  const shorten = (name: string): string => withSlashes(relative(subject.folder, sources.pathOf(name)));
  return {
    counts: {
      ...counts,
      files: counts.files + unreadable.length,
      'unresolved.files': counts['unresolved.files'] + unreadable.length,
    },
    problems: [...unreadable.map((file) => failureOf(file).message), ...faults],
    excerpts: withExcerpts ? excerptsOf(survey, lines, shorten) : {},
  };
}
