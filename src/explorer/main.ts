// The page's flow: which view is shown, when it is computed, and how the address follows it.

import { fieldNames, type MapOutline, messageOf, MOST_CELLS_IN_A_PAGE, outlineMap } from '../browser.js';
import { offerBenchmark } from './benchmark.js';
import { Computer } from './computer.js';
import { button, byId, figures, part, showMessage, showWarnings } from './dom.js';
import { offerExports } from './exports.js';
import { firstView } from './first-map.js';
import { Form, presetNamed } from './form.js';
import { Helper } from './helper.js';
import { watchPlane } from './pointer.js';
import { Stage } from './stage.js';
import { addressOf, cellsIn, isDone, keyOf, linkedScenario, type MapScenario, resized, sizeOf, type View } from './view.js';

/** A link that asks for more than some three default maps waits for a click. */
const HUGE_WORK = 1e10;
const VIEWS_KEPT = 40;

const views = new Map<string, View>();
/** Reads files and follows single orbits, beside the worker that computes maps. */
const assistant = new Helper();
const stage = new Stage(assistant);
const computer = new Computer(() => stage.redraw());
const form = new Form(
  (scenario) => go(scenario, 'asked'),
  () => stage.setOutdated(form.differsFrom(stage.view?.scenario)),
);

/** Shows a question with one button, or hides it. */
function offer(message = '', label = '', action?: () => Promise<void> | void): void {
  part('offer').hidden = !action;
  part('offer-text').textContent = message;
  button('offer-button').textContent = label;
  button('offer-button').onclick = () => {
    offer();
    void action?.();
  };
}

const depth = (): number => (history.state as { depth?: number } | null)?.depth ?? 0;

function keep(view: View): View {
  const key = keyOf(view.scenario);
  views.delete(key);
  views.set(key, view);
  if (views.size > VIEWS_KEPT) views.delete([...views.keys()][0]);
  return view;
}

/** A stored map may name files, and so cannot be outlined from its scenario. */
function outlineOf(input: unknown, view: View | undefined): MapOutline {
  if (!view?.file || !view.finished?.grid) return outlineMap(input);
  const { scenario, grid, columns } = view.finished;
  return {
    scenario,
    grid,
    fields: view.isFirst ? Object.keys(columns) : fieldNames(Object.keys(columns)),
    keys: scenario.system === undefined ? outlineMap(presetNamed('geo')).keys : [grid.x.key, grid.y.key],
    work: 0,
    warnings: [],
  };
}

/** Shows a scenario. One that was `asked` for runs at any size; one that is `revisited` is only shown, if it is known. */
function go(input: unknown, how: 'asked' | 'linked' | 'revisited' | 'restyled'): void {
  const scenario = input as MapScenario;
  const kept = views.get(keyOf(scenario));
  const known = kept?.isFirst && how === 'asked' ? undefined : kept;
  let outline: MapOutline;
  try {
    outline = outlineOf(input, known);
  } catch (error) {
    showMessage('problem', `${how === 'linked' ? 'This link or file cannot be shown: ' : ''}${messageOf(error)}`);
    return;
  }
  const view = keep(Object.assign(known ?? {}, { scenario }));
  const isSame = view === stage.view;
  const isNewStep = stage.view && !isSame && location.hash !== addressOf(scenario) && how !== 'revisited';
  history[isNewStep ? 'pushState' : 'replaceState']({ depth: depth() + Number(Boolean(isNewStep)) }, '', addressOf(scenario));
  button('back').disabled = depth() === 0;
  showMessage('problem');
  stage.show(view, outline);
  if (isSame && how === 'restyled') return;
  view.warnings ??= new Set(outline.warnings);
  showWarnings(view);
  form.fill(scenario, outline);
  stage.setOutdated(false);
  offer();
  computer.settle(
    isDone(view) ? `Done: ${sizeOf(scenario).join(' × ')}${view.file ? `, from ${view.file}` : ''}.` : 'Waiting.',
    Number(isDone(view)),
  );
  if (!isDone(view)) start(view, outline, how === 'revisited' && known ? 'known' : how === 'asked' ? 'wanted' : 'unknown');
}

function start(view: View, { work }: MapOutline, standing: 'known' | 'wanted' | 'unknown'): void {
  const compute = (): Promise<void> => computer.compute(view);
  if (cellsIn(view.scenario) > MOST_CELLS_IN_A_PAGE) {
    offer(
      `${sizeOf(view.scenario).join(' × ')} cells are more than this page's limit of ${MOST_CELLS_IN_A_PAGE}. Export the scenario to run it on the command line.`,
      'Compute it at 160 × 160',
      () => go(resized(view.scenario, 160, 160), 'asked'),
    );
  } else if (standing === 'known') offer('This view was left before its finest grid was done.', 'Go on computing', compute);
  else if (standing === 'unknown' && work > HUGE_WORK)
    offer(
      `This is a large run: about ${figures(work / outlineMap(presetNamed('geo')).work, 2)} times the default map.`,
      'Compute it',
      compute,
    );
  else void compute();
}

function followAddress(how: 'linked' | 'revisited'): void {
  try {
    go(linkedScenario() ?? presetNamed('geo'), how);
  } catch (error) {
    showMessage('problem', `This link cannot be shown: ${messageOf(error)}`);
  }
  if (!stage.view) computer.settle('Waiting.');
}

async function open(file: File | undefined): Promise<void> {
  if (!file) return;
  try {
    const opened = await assistant.ask('read', file);
    if ('scenario' in opened) go(opened.scenario, 'linked');
    else if ('map' in opened)
      go(
        keep({ scenario: opened.map.scenario as MapScenario, picture: opened.map, finished: opened.map, file: file.name })
          .scenario,
        'linked',
      );
    else {
      showMessage('problem');
      showMessage(
        'notice',
        [
          `${file.name}: ${stage.mark(opened.markers)} of ${opened.markers.length} objects lie on this plane, each at its own epoch.`,
          ...opened.warnings.slice(0, 2),
        ].join(' '),
      );
    }
  } catch (error) {
    showMessage('problem', messageOf(error));
  }
}

const back = (): void => {
  if (depth() > 0) history.back();
};

watchPlane({
  size: () => stage.size,
  point: (at) => stage.point(at),
  choose: (at) => void stage.choose(at),
  zoom(corner, opposite) {
    if (stage.view) go(stage.zoomed(corner, opposite), 'asked');
  },
  back,
});
button('back').onclick = back;
const field = byId('field', HTMLSelectElement);
const picker = byId('file', HTMLInputElement);
field.onchange = () => go(stage.showing(field.value), 'restyled');
button('open').onclick = () => picker.click();
picker.onchange = () => open(picker.files?.[0]).then(() => (picker.value = ''));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  void open(event.dataTransfer?.files[0]);
});
offerExports(stage, assistant, form);
offerBenchmark(computer);
form.fill(presetNamed('geo'), outlineMap(presetNamed('geo')));

const complain = (error: unknown): void => showMessage('problem', messageOf(error));
computer.opened.catch(complain);
await firstView().then(keep, complain);
addEventListener('popstate', () => followAddress('revisited'));
followAddress('linked');
