import { byHarm, type LoggedFailure, type LogPlace } from '../../../core/logs/logged-failure';
import { linesAround } from '../../logs/lines-around';
import { followRequest, type LogOptions, readLogs } from '../../logs/read-logs';
import type { JobContext } from '../protocol';

export const logJobs = {
  async readLogs(files: string[], context: JobContext) {
    const { failures, notes } = await readLogs(files, watched(context));
    return { failures: byHarm(failures), notes };
  },

  followRequest: ({ failure, files }: { failure: LoggedFailure; files: string[] }, context: JobContext) =>
    followRequest(failure, files, watched(context)),

  linesAround: (place: LogPlace, { signal }: JobContext) => linesAround(place, { signal }),
};

function watched({ signal, report }: JobContext): LogOptions {
  const megabytes = (bytes: number) => Math.ceil(bytes / 2 ** 20).toLocaleString('en-US');
  return { signal, onProgress: (read, total) => report(`${megabytes(read)} of ${megabytes(total)} MB`) };
}
