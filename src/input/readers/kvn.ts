import { shown } from '../../basics/errors.js';
import { messageEntry, refuseEphemerides, type Message } from './ccsds.js';
import type { CatalogueFormat } from './entry.js';
import { holdsData } from './text.js';

/** Keywords that stand once in a message, so that meeting one again starts the next. */
const ONCE = /^(CCSDS_O[MP]M_VERS|OBJECT_NAME|EPOCH)$/;

const REPEATS = /^(MAN_|COMMENT|USER_DEFINED)/;
const PASSED_OVER = /^\s*(COMMENT\b|#|\w+_(START|STOP)\s*$|$)/i;

/** CCSDS messages as lines of KEYWORD = value. */
export const KVN: CatalogueFormat = {
  recognises: (text) => /^[ \t]*(CCSDS_O[MPE]M_VERS|MEAN_MOTION|X_DOT)[ \t]*=/im.test(text),

  entries(text, { warn }) {
    refuseEphemerides(text);
    const found: { message: Message; line: number }[] = [];
    for (const [i, content] of text.split('\n').entries()) {
      const match = /^(\w+)\s*=(.*)$/.exec(content.trim());
      if (!match) {
        const isTitle = found.length === 0 && !holdsData(content);
        if (!isTitle && !PASSED_OVER.test(content))
          warn(`line ${i + 1} is no KEYWORD = value, and is not used: ${shown(content)}`);
        continue;
      }
      const key = match[1].toUpperCase();
      if (found.length === 0 || (ONCE.test(key) && found[found.length - 1].message.has(key)))
        found.push({ message: new Map(), line: i + 1 });
      const { message } = found[found.length - 1];
      const value = match[2].trim();
      if (message.has(key) && message.get(key) !== value && !REPEATS.test(key))
        warn(`line ${i + 1}: ${key} stands twice, and ${shown(value)} replaces ${shown(message.get(key))}`);
      message.set(key, value);
    }
    return found.map(({ message, line }) => messageEntry(message, line));
  },
};
