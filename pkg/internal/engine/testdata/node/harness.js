// Runs a file of cases, in Node or in the engine. A case is an expression that starts with "> "
// and may go on over indented lines. What comes before the first is run once.
async function harness(text, require) {
  const [prelude, ...cases] = text.split(/^> /m);
  const list = await new (async () => {}).constructor("require", `${prelude}; return [${cases.map((code) => `async () => (${code})`)}]`)(require);
  const plain = (_, value) =>
    typeof value === "bigint" ? `${value}n` : value === undefined ? "undefined" : value instanceof ArrayBuffer ? [...new Uint8Array(value)] : value;
  let answers = "";
  for (const [i, run] of list.entries()) {
    const answer = await run().then((value) => JSON.stringify(value, plain), (error) => `throws ${error.name} ${typeof error.code === "string" ? error.code : ""}`.trim());
    answers += `${cases[i].split("\n")[0].slice(0, 70)}\n    ${answer}\n`;
  }
  return answers;
}
