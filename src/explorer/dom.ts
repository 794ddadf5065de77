// Whatever comes from a file or a link enters the page through these, as text.

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

export const part = (id: string): HTMLElement => byId(id, HTMLElement);
export const button = (id: string): HTMLButtonElement => byId(id, HTMLButtonElement);

export function make(tag: string, content: string | Node[] = [], style: Partial<CSSStyleDeclaration> = {}): HTMLElement {
  const made = document.createElement(tag);
  made.append(...(typeof content === 'string' ? [content] : content));
  Object.assign(made.style, style);
  return made;
}

/** Shows a message in an element, or hides it when there is none. */
export function showMessage(id: string, message = ''): void {
  part(id).textContent = message;
  part(id).hidden = message === '';
}

/** For SVG from our own plots, which escape all text. */
export const svgFrom = (source: string): Node => new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;

export function download(name: string, content: BlobPart): void {
  const link = Object.assign(document.createElement('a'), { download: name, href: URL.createObjectURL(new Blob([content])) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const figures = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));

export function showWarnings({ warnings = new Set() }: { warnings?: Set<string> }): void {
  showMessage('notice', Array.from(warnings, (warning) => `Warning: ${warning}.`).join(' '));
}
