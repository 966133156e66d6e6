import type { Codebase } from '../../codebase';
import { joinPath, parentFolder } from '../../folders';
import { dottedPath, stemOf } from '../paths';
import { nearestFile, type Runner } from './runner';

/** `func TestDeliver(t *testing.T) {` */
const TEST_FUNCTION = /^func ((?:Test|Example)\w*)\(/gm;

export async function detectGoRunner(source: string, codebase: Codebase, top: string): Promise<Runner> {
  const root = (await nearestFile(source, ['go.mod'], codebase))?.folder ?? top;
  return {
    framework: 'go test',
    root,
    testPath: (suffix) => joinPath(parentFolder(source), `${[stemOf(source), ...suffix].join('_')}_test.go`),
    /** Go runs packages, not files, so the files' tests are picked by name. */
    async command(files) {
      const texts = await Promise.all(files.map((file) => codebase.read(joinPath(root, file))));
      const names = texts.flatMap((text = '') => [...text.matchAll(TEST_FUNCTION)].map(([, name]) => name));
      return [
        'go',
        'test',
        '-count=1',
        '-v',
        '-run',
        `^(${names.join('|')})$`,
        dottedPath(parentFolder(files[0] ?? '')),
      ];
    },
  };
}
