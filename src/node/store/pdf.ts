// Turns our own SVG, which uses few of its elements, into a PDF with the same lines and text.
import { XMLParser } from 'fast-xml-parser';
import { decode, encode } from 'fast-png';
import { buffer } from 'node:stream/consumers';

type Document = PDFKit.PDFDocument;
type Attributes = Partial<Record<string, string>>;

interface Shape {
  name: string;
  attributes: Attributes;
  children: Shape[];
  text: string;
}

/** All that is drawn. A style holds only a rule for browsers. */
const SHAPES = /^(g|style|text|image|rect|line|path|polygon)$/;
const ATTRIBUTES =
  /^([xy][12]?|width|height|d|points|href|fill|opacity|stroke(-width|-linecap|-linejoin|-dasharray)?|font-size|text-anchor|transform|image-rendering|preserveAspectRatio)$/;

const POINTS_PER_PIXEL = 0.75;
/** Some viewers blur an image that they enlarge, so each is given at least this many pixels a side. */
const LEAST_IMAGE_SIDE = 1000;

function shapesOf(nodes: Record<string, unknown>[]): Shape[] {
  return nodes.flatMap(({ ':@': attributes = {}, ...named }) => {
    const [[name, content]] = Object.entries(named);
    if (!Array.isArray(content)) return [];
    const inner = content as Record<string, unknown>[];
    const text = inner
      .map((node) => (node['#text'] as string | undefined) ?? '')
      .join('')
      .replace(/&#(\d+);/g, (_, code: string) => String.fromCodePoint(Number(code)));
    return { name, attributes: attributes as Attributes, children: shapesOf(inner), text };
  });
}

function enlarged(png: Uint8Array): Buffer {
  const { width, height, data, channels } = decode(png);
  const [across, up] = [width, height].map((side) => Math.ceil(LEAST_IMAGE_SIDE / side));
  const pixels = new Uint8Array(data.length * across * up).map((_, k) => {
    const pixel = Math.floor(k / channels);
    const column = Math.floor((pixel % (width * across)) / across);
    const row = Math.floor(pixel / (width * across * up));
    return data[(row * width + column) * channels + (k % channels)];
  });
  return Buffer.from(encode({ width: width * across, height: height * up, data: pixels, channels }));
}

function paint(document: Document, { fill = 'none', stroke }: Attributes): void {
  if (fill !== 'none' && stroke !== undefined) document.fillAndStroke(fill, stroke);
  else if (stroke !== undefined) document.stroke(stroke);
  else document.fill(fill);
}

function drawText(document: Document, { text }: Shape, attributes: Attributes): void {
  const [x = 0, y = 0, turn = 0] = (attributes.transform?.match(/-?[\d.]+/g) ?? []).map(Number);
  document
    .translate(x, y)
    .rotate(turn)
    .fontSize(Number(attributes['font-size']))
    .fillColor(attributes.fill ?? 'black');
  const share = { middle: 0.5, end: 1 }[attributes['text-anchor'] ?? ''] ?? 0;
  document.text(text, Number(attributes.x) - share * document.widthOfString(text), Number(attributes.y), {
    baseline: 'alphabetic',
    lineBreak: false,
  });
}

function draw(document: Document, shape: Shape, inherited: Attributes): void {
  const attributes = { ...inherited, ...shape.attributes };
  const unknown = SHAPES.test(shape.name) ? Object.keys(shape.attributes).find((key) => !ATTRIBUTES.test(key)) : shape.name;
  if (unknown !== undefined) throw new Error(`a PDF cannot show the ${unknown} of this figure; use PNG or SVG`);
  // The opacity of a group is handed down, which is the same while its shapes do not overlap.
  for (const child of shape.children) draw(document, child, attributes);
  const [x, y, width, height, x1, y1, x2, y2] = ['x', 'y', 'width', 'height', 'x1', 'y1', 'x2', 'y2'].map((key) =>
    Number(attributes[key] ?? 0),
  );
  const { d = '', points = '', href = '', opacity = '1' } = attributes;
  document
    .save()
    .opacity(Number(opacity))
    .lineWidth(Number(attributes['stroke-width'] ?? 1));
  document.lineCap(attributes['stroke-linecap'] ?? 'butt').lineJoin(attributes['stroke-linejoin'] ?? 'miter');
  const [dash, space] = attributes['stroke-dasharray']?.split(' ').map(Number) ?? [];
  if (dash) document.dash(dash, { space });
  if (shape.name === 'text') drawText(document, shape, attributes);
  if (shape.name === 'image') document.image(enlarged(Buffer.from(href.split(',')[1], 'base64')), x, y, { width, height });
  if (shape.name === 'rect') paint(document.rect(x, y, width, height), attributes);
  if (shape.name === 'line') paint(document.moveTo(x1, y1).lineTo(x2, y2), { ...attributes, fill: 'none' });
  if (shape.name === 'path' && d) paint(document.path(d), attributes);
  if (shape.name === 'polygon' && points) paint(document.path(`M${points.replaceAll(' ', 'L')}Z`), attributes);
  document.restore();
}

export async function pdfOf(svg: string, fontPath: string): Promise<Uint8Array> {
  const { default: PdfDocument } = await import('pdfkit');
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    processEntities: false,
  });
  const [{ attributes, children }] = shapesOf(parser.parse(svg) as Record<string, unknown>[]);
  const size = [attributes.width, attributes.height].map((pixels) => POINTS_PER_PIXEL * Number(pixels));
  const document = new PdfDocument({ size, margin: 0, font: fontPath });
  document.scale(size[0] / Number(attributes.viewBox?.split(' ')[2]));
  for (const shape of children) draw(document, shape, { fill: attributes.fill, 'font-size': attributes['font-size'] });
  document.end();
  return buffer(document);
}
