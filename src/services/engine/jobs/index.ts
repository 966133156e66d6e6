import { agentJobs } from './agents';
import { analysisJobs } from './analysis';
import { exampleJobs } from './example';
import { fixJobs } from './fix';
import { gitJobs } from './git';
import { journalJobs } from './journals';
import { logJobs } from './logs';
import { readingJobs } from './reading';

/** All that the editor can ask of the worker. */
export const jobs = {
  ...readingJobs,
  ...analysisJobs,
  ...journalJobs,
  ...gitJobs,
  ...fixJobs,
  ...logJobs,
  ...agentJobs,
  ...exampleJobs,
};
