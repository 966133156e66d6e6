import { UserError } from '../../user-error';
import type { Problem } from '../journal';

/** A journal that cannot be read with certainty, and so must not be changed. */
export class JournalError extends UserError {
  readonly problem: Problem;

  constructor(line: number, message: string) {
    super(`Line ${line} of the journal: ${message}`);
    this.problem = { line, message };
  }
}
