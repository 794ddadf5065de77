/** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function cellOf(value: unknown): string {
  if (typeof value !== 'string') return typeof value === 'number' ? String(value) : '';
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvLine = (values: unknown[]): string => `${values.map(cellOf).join()}\n`;
