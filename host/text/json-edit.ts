import { parseJsonSyntax } from './json-syntax.ts';
import { findName } from './names.ts';

/** Sets one key in the text of a JSON object, and leaves every other character as the user wrote it. */
export function setMember(text: string, name: string, key: string, value: unknown): string {
  const { spans, close } = parseJsonSyntax(text, name).outline;
  const json = JSON.stringify(value);
  const span = spans.get(findName(key, [...spans.keys()]) ?? key);
  if (span) return text.slice(0, span.start) + json + text.slice(span.end);

  const last = [...spans.values()].at(-1);
  const body =
    last && !last.comma ? `${text.slice(0, last.end)},${text.slice(last.end, close)}` : text.slice(0, close);
  return `${body.trimEnd()}\n  ${JSON.stringify(key)}: ${json}\n${text.slice(close)}`;
}
