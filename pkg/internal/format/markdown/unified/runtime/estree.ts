// Plugins for MDX add code as an estree, with no text. This prints the kinds of node that they build.

import { Fault } from "kastro:core";

type Estree = { type: string; [field: string]: unknown };

const list = (nodes: unknown, separator = ", "): string => (nodes as unknown[]).map(print).join(separator);
const grouped = (node: unknown): string => `(${print(node)})`;
const key = (node: Estree): string => (node.computed ? `[${print(node.key)}]` : print(node.key));
const source = (node: Estree): string => (node.source ? ` from ${print(node.source)}` : "");

function importClause(specifiers: Estree[]): string {
  const named = specifiers.filter(({ type }) => type === "ImportSpecifier");
  const others = specifiers.filter(({ type }) => type !== "ImportSpecifier").map(print);
  return [...others, ...(named.length > 0 ? [`{ ${list(named)} }`] : [])].join(", ");
}

function literal({ value, regex, bigint }: Estree): string {
  if (regex) return `/${(regex as Estree).pattern as string}/${(regex as Estree).flags as string}`;
  return bigint ? `${bigint as string}n` : typeof value === "string" ? JSON.stringify(value) : String(value as number);
}

const operation = (node: Estree): string => `${grouped(node.left)} ${node.operator as string} ${grouped(node.right)}`;
const object = (node: Estree): string => `{ ${list(node.properties)} }`;
const array = (node: Estree): string => `[${list(node.elements)}]`;
const spread = (node: Estree): string => "..." + print(node.argument);

const printers: Record<string, ((node: Estree) => string) | undefined> = {
  Program: (node) => list(node.body, ";\n"),
  ExpressionStatement: (node) => print(node.expression),
  BlockStatement: (node) => `{ ${list(node.body, ";\n")} }`,
  ReturnStatement: (node) => "return " + print(node.argument),
  ImportDeclaration: (node) => ((node.specifiers as Estree[]).length > 0 ? `import ${importClause(node.specifiers as Estree[])}${source(node)}` : `import ${print(node.source)}`),
  ImportSpecifier: (node) => `${print(node.imported)} as ${print(node.local)}`,
  ImportDefaultSpecifier: (node) => print(node.local),
  ImportNamespaceSpecifier: (node) => "* as " + print(node.local),
  ExportNamedDeclaration: (node) => "export " + (node.declaration ? print(node.declaration) : `{ ${list(node.specifiers)} }${source(node)}`),
  ExportSpecifier: (node) => `${print(node.local)} as ${print(node.exported)}`,
  ExportDefaultDeclaration: (node) => "export default " + print(node.declaration),
  VariableDeclaration: (node) => `${node.kind as string} ${list(node.declarations)}`,
  VariableDeclarator: (node) => print(node.id) + (node.init ? " = " + print(node.init) : ""),
  FunctionDeclaration: (node) => `${node.async ? "async " : ""}function ${print(node.id)}(${list(node.params)}) ${print(node.body)}`,
  ArrowFunctionExpression: (node) => `${node.async ? "async " : ""}(${list(node.params)}) => ${((node.body as Estree).type === "BlockStatement" ? print : grouped)(node.body)}`,
  Identifier: (node) => node.name as string,
  Literal: literal,
  TemplateLiteral: (node) => "`" + (node.quasis as Estree[]).map((part, i) => (i > 0 ? `\${${print((node.expressions as Estree[])[i - 1])}}` : "") + ((part.value as Estree).raw as string)).join("") + "`",
  ArrayExpression: array,
  ArrayPattern: array,
  ObjectExpression: object,
  ObjectPattern: object,
  Property: (node) => `${key(node)}: ${print(node.value)}`,
  SpreadElement: spread,
  RestElement: spread,
  MemberExpression: (node) => grouped(node.object) + (node.optional ? "?." : node.computed ? "" : ".") + (node.computed ? `[${print(node.property)}]` : print(node.property)),
  ChainExpression: (node) => print(node.expression),
  CallExpression: (node) => `${grouped(node.callee)}(${list(node.arguments)})`,
  NewExpression: (node) => `new ${grouped(node.callee)}(${list(node.arguments)})`,
  ImportExpression: (node) => `import(${print(node.source)})`,
  MetaProperty: (node) => `${print(node.meta)}.${print(node.property)}`,
  AwaitExpression: (node) => "await " + grouped(node.argument),
  UnaryExpression: (node) => (node.operator as string) + grouped(node.argument),
  BinaryExpression: operation,
  LogicalExpression: operation,
  ConditionalExpression: (node) => `${grouped(node.test)} ? ${grouped(node.consequent)} : ${grouped(node.alternate)}`,
};

export function print(node: unknown): string {
  if (!node) return "";
  const printer = printers[(node as Estree).type];
  if (printer) return printer(node as Estree);
  throw new Fault(`a plugin has added code with ${(node as Estree).type} in its estree, which Kastro cannot print`, "Have it give the code as text too, in the node's `value`.");
}
