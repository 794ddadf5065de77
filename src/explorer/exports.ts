import { drawMap, messageOf, scenarioText } from '../browser.js';
import { button, download, showMessage } from './dom.js';
import { Form } from './form.js';
import { Helper } from './helper.js';
import type { Stage } from './stage.js';
import type { View } from './view.js';

/** The same figure as the command line's, at two pixels to a unit. */
async function pngOf(svg: string): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })) });
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

/** The picture and the data are those of the finest grid that is done, never of a part of the span. The scenario is the form's. */
export function offerExports(stage: Stage, helper: Helper, form: Form): void {
  const offer = (
    id: string,
    name: string,
    content: (view: View, field: string) => Promise<BlobPart> | BlobPart | undefined,
  ): void => {
    button(id).onclick = async () => {
      const { view, field } = stage;
      try {
        const made = view && (await content(view, field));
        if (made) download(name, made);
      } catch (error) {
        showMessage('problem', messageOf(error));
      }
    };
  };
  offer('export-png', 'map.png', ({ finished }) => finished && pngOf(drawMap(...stage.styled(finished))));
  offer(
    'export-data',
    'map.nc',
    ({ finished }) => finished && helper.ask('write', finished).then((bytes) => new Uint8Array(bytes)),
  );
  offer('export-scenario', 'scenario.toml', (view) => {
    const scenario = form.differsFrom(view.scenario) ? form.checked() : view.scenario;
    return scenario && `# Run it at any size:\n#\n#   penumbra map scenario.toml --size 512x512\n\n${scenarioText(scenario)}`;
  });
}
