// The one way from a tool's VM to Go; see task.serve.

declare const __host: (question: string, argument: string) => string;

/** Asks one of the call's questions. Its result is used again only while the answer stays the same. */
export function ask<Answer>(question: string, argument: unknown): Answer {
  return JSON.parse(__host(question, JSON.stringify(argument))) as Answer;
}
