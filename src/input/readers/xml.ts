import { XMLParser } from 'fast-xml-parser';
import { InputError, messageOf } from '../../basics/errors.js';
import { messageEntry, refuseEphemerides, type Message } from './ccsds.js';
import type { CatalogueFormat, Entry } from './entry.js';
import { lineCounter } from './text.js';

const parser = new XMLParser({
  ignoreAttributes: (name) => name !== 'units',
  removeNSPrefix: true,
  parseTagValue: false,
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- it decodes &#233; without a further dependency
  htmlEntities: true,
});

function collect(node: unknown, tag: string, message: Message): Message {
  if (typeof node === 'string') message.set(tag.toUpperCase(), node);
  else if (Array.isArray(node)) for (const item of node) collect(item, tag, message);
  else if (typeof node === 'object' && node !== null) {
    const { '#text': text, '@_units': units, ...children } = node as Record<string, string | undefined>;
    if (text !== undefined) message.set(tag.toUpperCase(), units ? `${text} [${units}]` : text);
    for (const [name, child] of Object.entries(children)) collect(child, name, message);
  }
  return message;
}

function entryOf(xml: string, line: number): Entry {
  try {
    const end = /<\/(\w+:)?o[mp]m\s*>/i.exec(xml);
    if (!end) throw new Error('it has no closing tag');
    return messageEntry(collect(parser.parse(xml.slice(0, end.index + end[0].length)), '', new Map()), line);
  } catch (error) {
    const read = (): never => {
      throw new InputError(`this message is not valid XML: ${messageOf(error).split('\n')[0].slice(0, 100)}`);
    };
    return { line, read };
  }
}

/** CCSDS messages as XML. Each is parsed alone, so that one broken tag spoils no other. */
export const XML: CatalogueFormat = {
  recognises: (text) => /<(\w{1,20}:)?(ndm|omm|opm|oem)[\s>]/i.test(text.slice(0, 20000)),

  entries(commented) {
    refuseEphemerides(commented);
    const text = commented.replace(/<!--[^]*?(-->|$)/g, (comment) => comment.replace(/[^\n]/g, ''));
    const lineAt = lineCounter(text);
    const starts = [...text.matchAll(/<(\w{1,20}:)?o[mp]m[\s>]/gi)].map(({ index }) => index);
    return starts.map((start, i) => entryOf(text.slice(start, starts.at(i + 1)), lineAt(start)));
  },
};
