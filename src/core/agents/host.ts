import type { Analysis, Diagnosis } from '../diagnose/diagnosis';
import type { Review } from '../fix/review/review';
import type { JournalStore } from '../journal/store';
import type { Failure } from '../parse/failure';

/** All that the tools can reach. The only thing that they can write is a journal. */
export interface AgentHost {
  /** One analysis for each distinct failure in the text. */
  analyze(text: string, signal?: AbortSignal): Promise<Analysis[]>;
  diagnoseSymptom(text: string, signal?: AbortSignal): Promise<Diagnosis>;
  /** Reviews the working diff since `base`, by default the last commit. */
  review(failure: Failure, base?: string, signal?: AbortSignal): Promise<Review>;
  /** One for each root folder. */
  journals: readonly JournalStore[];
}
