import { code } from '../../sentence';
import { shell, type FailurePattern } from './pattern';
import type { Subject } from './subject';

export const PERMISSION: FailurePattern = {
  id: 'permission',
  name: 'Permission denied',
  class: 'configuration',
  intermittent: false,
  types: ['java.nio.file.AccessDeniedException', 'EACCES', 'EPERM', 'EROFS', 'PathAccessException'],
  // Bare "permission denied" is left out: applications say that of their own users.
  // prettier-ignore
  phrases: [
    'eacces', 'eperm', 'erofs', '[errno 13]', '[winerror 5]', '(os error 13)', 'kind: permissiondenied',
    'errno = 13', '(permission denied)', '(access is denied)', 'operation not permitted',
    'read-only file system', 'access to the path … is denied', 'open … : permission denied',
    'mkdir … : permission denied', 'fork/exec … : permission denied', 'bind: permission denied',
    'file.error … permission denied', 'bindexception: permission denied',
  ],
  collect: ({ path }) => [
    { what: 'The owner and mode of the path', command: shell`ls -ld ${path}` },
    { what: 'The user and groups, where the process runs', command: 'id' },
  ],
  causes: (subject) => [
    {
      title: `The process's user has no access to ${pathOf(subject)}`,
      statement: `It, or a folder above it, belongs to another user or is mounted read-only where ${subject.actor} runs.`,
      test: 'Do the same from a shell, as that user.',
      refutedIf: 'it works there',
    },
    {
      title: `The path in ${subject.actor} is not the intended one`,
      statement:
        'An empty setting or another working folder turns it into a path that the app was never meant to touch.',
      test: 'Log the absolute path.',
      refutedIf: 'it is the one that you meant',
    },
  ],
  prevention: "Write only under a configured folder that the app's user owns, and check it at start-up.",
};

export const MISSING_FILE: FailurePattern = {
  id: 'missing-file',
  name: 'File not found',
  class: 'configuration',
  intermittent: false,
  types: [
    'FileNotFoundError',
    'FileNotFoundException',
    'NoSuchFileException',
    'DirectoryNotFoundException',
    'PathNotFoundException',
  ],
  phrases: [
    'enoent',
    'no such file or directory',
    'cannot find the file specified',
    'cannot find the path specified',
  ],
  collect: ({ path }) => [
    { what: "Whether it exists, from the process's working folder", command: shell`ls -ld ${path}` },
  ],
  causes: (subject) => [
    /^[\w.][^:]*$/.test(subject.path ?? '') && {
      title: `${pathOf(subject)} is looked for in the wrong folder`,
      statement: `The path is relative, so what ${subject.actor} finds depends on how the process was started.`,
      test: 'Give the absolute path instead.',
      refutedIf: 'it is still not found',
    },
    {
      title: `Nothing creates or deploys ${pathOf(subject)} before ${subject.actor} runs`,
      statement:
        'The file, or the folder that it goes in, is left out of the build, or is made by a step that has not run.',
      test: 'List it on the machine that failed, just before the call.',
      refutedIf: 'it is there',
    },
  ],
  prevention:
    'Build paths from a configured root, not from the working folder, and check required files at start-up.',
};

export const ENCODING: FailurePattern = {
  id: 'encoding',
  name: 'Wrong text encoding',
  class: 'data',
  intermittent: false,
  // prettier-ignore
  types: [
    'UnicodeDecodeError', 'UnicodeEncodeError', 'MalformedInputException', 'UnmappableCharacterException',
    'DecoderFallbackException', 'EncoderFallbackException', 'UnicodeConversionError',
    'InvalidByteSequenceError', 'UndefinedConversionError', 'Encoding::CompatibilityError',
  ],
  // prettier-ignore
  phrases: [
    'invalid byte sequence', 'malformed utf-8', 'invalid utf-8', 'invalid utf8', 'not contain valid utf-8',
    'utf8error', 'the encoded data was not valid', 'err_encoding_invalid_encoded_data',
    'incorrect string value', 'unexpected utf-8 bom', 'unexpected extension byte', 'missing extension byte',
    'bad utf-8 encoding', 'illegal byte sequence',
  ],
  collect: () => [
    { what: "The input's real encoding", command: 'file --mime-encoding FILE' },
    {
      what: "The runtime's default encoding, where it failed",
      command: {
        python: 'python -c "import locale, sys; print(locale.getpreferredencoding(), sys.stdout.encoding)"',
        jvm: 'java -XshowSettings:properties -version',
        ruby: 'ruby -e "puts Encoding.default_external"',
        php: 'php -r "echo mb_internal_encoding();"',
      },
    },
  ],
  causes: ({ actor, text }) => [
    /'(?:ascii|charmap|cp\d+|gbk)' codec|us-ascii/.test(text) && {
      title: `The machine's default encoding is used in ${actor}`,
      statement:
        'The codec in the message is a locale default, so the same code can pass on another machine.',
      test: 'Name UTF-8 in the call.',
      refutedIf: 'it fails in the same way',
    },
    {
      title: `The text in ${actor} is in another encoding than assumed`,
      statement: 'Its bytes are valid, but in a different encoding, or they are not text at all.',
      test: 'Dump the bytes around the position that failed.',
      refutedIf: 'they are a whole, valid character in the assumed encoding',
    },
    /unexpected end|incomplete|missing extension|error_len: none/.test(text) && {
      title: `A character is cut in two before ${actor} decodes it`,
      statement: 'The bytes were split or truncated at a fixed length.',
      test: 'Decode the whole input in one piece.',
      refutedIf: 'that fails too',
    },
  ],
  prevention: 'Name the encoding wherever bytes become text, and test with text that is not ASCII.',
};

function pathOf({ path }: Subject): string {
  return path ? code(path) : 'the file';
}
