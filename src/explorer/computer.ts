import { duration, messageOf, outlineMap, type Progress, rounded } from '../browser.js';
import { button, byId, figures, part, showMessage, showWarnings } from './dom.js';
import { Helper } from './helper.js';
import { cellsIn, levelsOf, patched, sizeOf, type View } from './view.js';

/** Computes one view at a time, coarse first, and keeps the status line. */
export class Computer {
  readonly helper = new Helper();
  /** A finished map is shown without waiting for this. */
  readonly opened = this.open();
  private stopper?: AbortController;
  private paused = false;

  constructor(private readonly onChange: (view: View) => void) {
    button('pause').onclick = () => this.setPaused(!this.paused);
    button('stop').onclick = () => this.stop();
  }

  private async open(): Promise<void> {
    let whyNotWebGpu = '';
    const backend = new URLSearchParams(location.search).get('backend');
    const info = await this.helper.ask('open', backend, undefined, (reason) => (whyNotWebGpu = reason));
    part('adapter').textContent = whyNotWebGpu
      ? `CPU, ${info.adapter} (no WebGPU: ${whyNotWebGpu})`
      : `${info.adapter} (WebGPU, ${info.hardware ? 'hardware' : 'software'})`;
  }

  stop(): void {
    if (this.stopper) this.settle('Stopped.');
  }

  /** Ends any run, and shows a last word. */
  settle(message: string, fraction?: number): void {
    this.stopper?.abort();
    this.stopper = undefined;
    this.setPaused(false);
    part('status').textContent = message;
    part('rate').textContent = '';
    if (fraction !== undefined) byId('progress', HTMLProgressElement).value = fraction;
  }

  /** Goes on from the finest grid that the view has finished. */
  async compute(view: View): Promise<void> {
    this.settle('Compiling the shaders.', 0);
    const { signal } = (this.stopper = new AbortController());
    this.setPaused(false);
    const levels = levelsOf(view.scenario).filter((level) => cellsIn(level) > (view.finished?.status.length ?? 0));
    const all = levels.reduce((sum, level) => sum + cellsIn(level), 0);
    const unit = view.scenario.system === undefined ? 'years' : 'units of time';
    let done = 0;
    try {
      await this.opened;
      signal.throwIfAborted();
      for (const level of levels) {
        const outline = outlineMap(level);
        const span = Math.abs(outline.scenario.time ?? outline.scenario.years ?? 0);
        const warnings = new Set(outline.warnings);
        const result = await this.helper.ask('map', level, signal, (news) => {
          if ('warning' in news) warnings.add(news.warning);
          else if ('progress' in news)
            this.showProgress((done + cellsIn(level) * news.progress.fraction) / all, news.progress, all * span, unit);
          else {
            view.picture = patched(view.picture, outline, news.patch);
            if (!this.paused)
              part('status').textContent = `Computing ${sizeOf(level).join(' × ')}, at ${figures(news.patch.years)} ${unit}.`;
            this.onChange(view);
          }
        });
        view.finished = view.picture = result;
        view.warnings = warnings;
        showWarnings(view);
        done += cellsIn(level);
        this.onChange(view);
      }
      this.settle(`Done: ${sizeOf(view.scenario).join(' × ')}.`, 1);
    } catch (error) {
      // Cells that are part of the way through the span are no map of it.
      view.picture = view.finished;
      this.onChange(view);
      if (signal.aborted) return;
      this.settle('Failed.');
      showMessage('problem', messageOf(error));
    }
  }

  private showProgress(
    fraction: number,
    { orbitYearsPerSecond: rate, secondsLeft, stage }: Progress,
    work: number,
    unit: string,
  ): void {
    byId('progress', HTMLProgressElement).value = fraction;
    if (rate === 0) part('rate').textContent = stage ?? '';
    if (secondsLeft === null || rate === 0) return;
    const time = duration((work * (1 - fraction)) / rate);
    part('rate').textContent = `${rounded(rate)} orbit-${unit === 'years' ? unit : 'times'}/s, ${time} left`;
  }

  private setPaused(paused: boolean): void {
    this.helper.pause((this.paused = paused));
    button('pause').textContent = paused ? 'Resume' : 'Pause';
    if (this.stopper) part('status').textContent = paused ? 'Paused.' : 'Computing.';
    for (const id of ['pause', 'stop']) button(id).disabled = !this.stopper;
  }
}
