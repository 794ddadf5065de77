import { messageEntry, refuseEphemerides, type Message } from './ccsds.js';
import type { CatalogueFormat } from './entry.js';

/** Keywords that stand once in a message, so that meeting one again starts the next. */
const ONCE = /^(CCSDS_O[MP]M_VERS|OBJECT_NAME|EPOCH)$/;

/** CCSDS messages as lines of KEYWORD = value. */
export const KVN: CatalogueFormat = {
  recognises: (text) => /^[ \t]*(CCSDS_O[MPE]M_VERS|MEAN_MOTION|X_DOT)[ \t]*=/im.test(text),

  entries(text) {
    refuseEphemerides(text);
    const found: { message: Message; line: number }[] = [];
    for (const [i, content] of text.split('\n').entries()) {
      const match = /^(\w+)\s*=(.*)$/.exec(content.trim());
      if (!match) continue;
      const key = match[1].toUpperCase();
      if (found.length === 0 || (ONCE.test(key) && found[found.length - 1].message.has(key)))
        found.push({ message: new Map(), line: i + 1 });
      found[found.length - 1].message.set(key, match[2].trim());
    }
    return found.map(({ message, line }) => messageEntry(message, line));
  },
};
