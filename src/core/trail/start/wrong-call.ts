import { type Call, textOf } from '../../syntax/model';
import { faultAt, type Want } from '../judge/verdict';
import type { Scope } from '../walk/value';
import { doing, type Start } from './start';

/** A call whose arguments do not fit is itself the fault, unless what it was handed is. */
export function startsOfWrongCall(call: Call, scope: Scope, want: Want): Start[] {
  return [
    ...classForInstance(call, scope, want.message),
    ...spreadKeywords(call, scope, want.message),
    wrongCall(call, scope, want),
  ];
}

/** A method that is called on a class, not on an instance, is short of its `self`. */
function classForInstance(call: Call, scope: Scope, message: string): Start[] {
  const node = call.callee.kind === 'member' ? call.callee.object : undefined;
  if (!node || !message.includes('missing 1 required') || /^[A-Z]/.test(textOf(node))) return [];
  return [
    {
      node,
      scope,
      want: { problem: 'wrong-type', type: 'type', message },
      site: call,
      sentence: doing('calls', call),
    },
  ];
}

/** In `connect(**options)`, a keyword too many or too few is the doing of the code that made `options`. */
function spreadKeywords(call: Call, scope: Scope, message: string): Start[] {
  // got an unexpected keyword argument 'time_out'   missing 1 required positional argument: 'port'
  const key = /arguments?:? '(\w+)'/.exec(message)?.[1];
  const want: Want = {
    problem: message.includes('missing') ? 'missing-key' : 'rejected',
    key,
    read: call,
    message,
  };
  return call.args.flatMap((each) =>
    key && each.kind === 'spread' && textOf(each).startsWith('**')
      ? [{ node: each.value, scope, want, site: call, sentence: doing('calls', call) }]
      : [],
  );
}

function wrongCall(call: Call, scope: Scope, want: Want): Start {
  const sentence = `${doing('calls', call)} with arguments that do not fit its parameters`;
  return {
    node: call,
    scope,
    want,
    site: call,
    sentence,
    verdict: faultAt(call, scope, 'omitted-argument', sentence),
  };
}
