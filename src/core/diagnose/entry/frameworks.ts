import type { EntryPoint } from '../diagnosis';

export type EntryKind = EntryPoint['kind'];

/** How the common frameworks hand control to the user's code. Names are separated by spaces. */
type NamesByKind = Partial<Record<EntryKind, string>>;

export const HTTP_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

/** Decorators, annotations and attributes, in lower case. Names such as `GetMapping` and `HttpGet` are routes too. */
export const DECORATORS: NamesByKind = {
  route: 'route api_route websocket all requestmapping',
  job: 'task shared_task periodic_task actor job scheduled_job scheduled schedule cron interval process recurring',
  listener:
    'on event on_event onevent receiver listens_for listener subscribe subscriber eventlistener transactionaleventlistener ' +
    'kafkalistener rabbitlistener jmslistener sqslistener incoming eventpattern messagepattern subscribemessage hostlistener',
  handler:
    'command api_view errorhandler exception_handler exceptionhandler messagemapping function functionname',
  test: 'test parameterizedtest repeatedtest fact theory testmethod testcase',
};

/** On a class or a method, these give a part of the route's path. */
export const PATH_DECORATORS = ['controller', 'requestmapping', 'path', 'route', 'routeprefix'];

/** Calls that take the function, in lower case. Names such as `post` and `MapPost` are routes too. */
export const REGISTRATIONS: NamesByKind = {
  route: 'route all any match path re_path add_url_rule add_route add_api_route handle handlefunc map',
  job: 'process worker schedule schedulejob cronjob add_job addfunc setinterval scheduleatfixedrate addorupdate',
  listener:
    'on once addlistener addeventlistener prependlistener subscribe queuesubscribe consume basic_consume listen',
  handler: 'handle registercommand createserver setrequesthandler',
  test: 'it test specify scenario',
};

/** A function that a framework finds by its name. Every part that is given must fit. */
interface Convention {
  kind: EntryKind;
  name: RegExp;
  /** The name of its class, or of one of the bases. */
  owner?: RegExp;
  path?: RegExp;
}

export const CONVENTIONS: readonly Convention[] = [
  { kind: 'test', name: /^test/, path: /test|spec/i },
  { kind: 'test', name: /^(?:Test|Benchmark|Fuzz)/, path: /_test\.go$/ },
  {
    kind: 'job',
    name: /^(?:perform|handle|execute|Execute|ExecuteAsync|doWork|__invoke)$/,
    owner: /Job$|Worker$|^ShouldQueue$|^BackgroundService$/,
  },
  {
    kind: 'listener',
    name: /^(?:handle|on[A-Z]\w*|Consume|actionPerformed)$/,
    owner: /Listener$|Consumer$|Subscriber$/,
  },
  {
    kind: 'handler',
    name: /^(?:do_?(?:Get|Post|Put|Delete|GET|POST|PUT|DELETE)|ServeHTTP|lambda_handler|handleRequest|FunctionHandler)$/,
  },
  {
    kind: 'handler',
    name: /^handler$/,
    path: /(?:^|\/)(?:api|functions|lambdas?)\/|(?:handler|index)\.\w+$/,
  },
  {
    kind: 'handler',
    name: /^(?:get|post|put|patch|delete|list|create|retrieve|update|destroy)$/,
    owner: /View$|ViewSet$|Resource$|RequestHandler$/,
  },
  { kind: 'handler', name: /^handle$/, owner: /Command$/ },
  { kind: 'handler', name: /^[a-zA-Z]/, owner: /Controller$/, path: /\.(?:rb|php|cs)$/ },
];

// app/api/orders/[id]/route.ts     src/routes/orders/+server.js
export const ROUTE_FILE = /(?:^|\/)(?:app|routes)((?:\/[^/]+){0,20})\/(?:route|\+server)\.[jt]s$/;

/** Words on a line that set an entry point off. */
export const TRIGGER_WORDS: Partial<Record<EntryKind, RegExp>> = {
  route:
    /fetch|axios|request|http|client|\bapi\b|url|ajax|inject|action=|href=|\b(?:get|post|put|patch|delete)(?:json|async|asjsonasync)?\b/i,
  listener:
    /emit|dispatch|publish|trigger|\bfire|send|produce|postMessage|broadcast|notify|instrument|\bevent\(/i,
  job: /\.delay\b|apply_async|enqueue|perform_(?:later|async|in|at|now)|dispatch|\.add\(|\.send|queue|schedule/i,
  handler: /invoke|executeCommand|send|\bto:|=>/i,
};

export function kindIn(table: NamesByKind, name: string): EntryKind[] {
  const kinds: EntryKind[] = ['route', 'job', 'listener', 'handler', 'test'];
  return kinds.filter((kind) => table[kind]?.split(' ').includes(name.toLowerCase()));
}

/** `POST`, from `post`, `PostMapping`, `HttpPost`, `MapPost` or `add_post`. */
export function httpMethodIn(name: string): string | undefined {
  const method = name.replace(/^(?:Http|Map|add_)|Mapping$/g, '').toUpperCase();
  return HTTP_METHODS.includes(method) ? method : undefined;
}
