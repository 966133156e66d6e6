/** `Cart::total(int, std::function<void ()>) const` as `Cart::total`: the last bracket pair holds the parameters. */
export function withoutParameters(symbol: string): string {
  const name = symbol.replace(/\)(?: const| &&?| \[clone [^\]]*\])+$/, ')');
  if (!name.endsWith(')') || name.endsWith('operator()')) return name;
  let depth = 0;
  for (let at = name.length - 1; at > 0; at--) {
    if (name[at] === ')') depth++;
    if (name[at] === '(' && --depth === 0) return name.slice(0, at).trimEnd();
  }
  return name;
}
