import {
  renderHtml,
  renderJson,
  renderMarkdown,
  renderText,
  surveyed,
} from '@dotsugar/desugar/survey-report';
import { defineCommand } from '../arguments/command';
import { COLOR_FLAG, EDITION_FLAG } from '../arguments/flags';
import { EXIT, Failure } from '../failure';
import { Reporter } from '../report';
import { print } from '../streams';
import { surveyAll } from '../survey/run';
import { findSubjects } from '../survey/subjects';

const RENDERERS = { text: renderText, json: renderJson, markdown: renderMarkdown, html: renderHtml } as const;

export const survey = defineCommand({
  name: 'survey',
  usage: '<dir>...',
  summary: 'Count what the sugar would shorten or break',
  flags: {
    format: {
      type: 'string',
      choices: ['text', 'json', 'markdown', 'html'],
      default: 'text',
      describe: 'How to print the report; html is one page with charts and source lines',
      group: 'Output',
    },
    quiet: { type: 'boolean', alias: 'q', describe: 'Show no progress', group: 'Messages' },
    ...COLOR_FLAG,
    ...EDITION_FLAG,
  },
  operands: { min: 1, max: Infinity, what: 'a folder that holds Rust code' },
  examples: [
    ['survey .', 'Count what the sugar would do for a package or workspace'],
    ['survey vendor --format markdown', 'Make tables for an RFC from a folder of crates'],
    ['survey . --format html > survey.html', 'Write a page with the lines behind each count'],
  ],

  async run({ flags, operands }) {
    const subjects = findSubjects(operands, { edition: flags.edition });
    if (subjects.length === 0)
      throw new Failure('usage', `there is no package in \`${operands.join('`, `')}\``);
    const reports = await surveyAll(subjects, {
      withExcerpts: flags.format === 'html',
      showsProgress: !flags.quiet,
      reporter: new Reporter(flags),
    });
    print(RENDERERS[flags.format](reports));
    return surveyed(reports).length > 0 ? EXIT.success : EXIT.input;
  },
});
