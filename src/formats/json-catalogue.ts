import { InputError, shown } from '../errors.js';
import { memberOf } from '../scenario/member.js';
import { ObjectSchema } from '../scenario/object-schema.js';
import { parseJson } from '../scenario/source.js';
import { validated } from '../scenario/validation.js';
import { messageEntry } from './ccsds.js';
import type { CatalogueFormat, Entry } from './entry.js';
import { lineCounter } from './text.js';

/** Where each outermost object starts and ends. The last may be cut short. */
function objectSpans(text: string): [number, number][] {
  const spans: [number, number][] = [];
  let [depth, quoted] = [0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (quoted && character === '\\') i++;
    else if (character === '"') quoted = !quoted;
    else if (character === '\n') quoted = false;
    else if (!quoted && character === '{' && depth++ === 0) spans.push([i, text.length]);
    else if (!quoted && character === '}' && depth > 0 && --depth === 0) spans[spans.length - 1][1] = i + 1;
  }
  return spans;
}

function entryOf(json: string, line: number): Entry {
  let record: Record<string, unknown>;
  try {
    record = parseJson(json) as Record<string, unknown>;
  } catch {
    const read = (): never => {
      throw new InputError(`this record is not valid JSON, or is cut short: ${shown(json.slice(0, 200).replace(/\s+/g, ' '))}`);
    };
    return { line, read };
  }
  const textOf = (value: unknown): string =>
    typeof value === 'string' ? value.trim() : value === null ? '' : JSON.stringify(value);
  const message = new Map(Object.entries(record).map(([key, value]) => [key.trim().toUpperCase(), textOf(value)]));
  if (['MEAN_MOTION', 'NORAD_CAT_ID', 'X_DOT'].some((key) => message.has(key))) return messageEntry(message, line);
  return {
    line,
    id: message.get('ID'),
    read: (warn) => memberOf(validated(ObjectSchema, record), `line-${line}`, warn),
  };
}

/** A list of OMMs or of a scenario's objects, or one such record to a line. */
export const JSON_CATALOGUE: CatalogueFormat = {
  recognises: (text) => /^\s*\[\s*[{\]]/.test(text) || /"(MEAN_MOTION|X_DOT)"\s*:/i.test(text.slice(0, 20000)),

  entries(text) {
    const lineAt = lineCounter(text);
    return objectSpans(text).map(([start, end]) => entryOf(text.slice(start, end), lineAt(start)));
  },
};
