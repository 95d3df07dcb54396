// Array.fromAsync, which QuickJS lacks.

export async function fromAsync(source: object, change?: (item: unknown, index: number) => unknown, self?: unknown): Promise<unknown[]> {
  const items = Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source) ? (source as Iterable<unknown>) : Array.from(source as ArrayLike<unknown>);
  const list: unknown[] = [];
  for await (const item of items) list.push(change ? await change.call(self, item, list.length) : item);
  return list;
}
