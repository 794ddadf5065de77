import { type BenchReport, drawBench, messageOf, workloadTableOf } from '../browser.js';
import { Computer } from './computer.js';
import { button, byId, download, figures, make, part, showMessage, svgFrom } from './dom.js';

function showReport(report: BenchReport): void {
  const rows = workloadTableOf(report).map((texts, row) => texts.map((text) => make(row ? 'td' : 'th', text)));
  part('scores').replaceChildren(...rows.map((cells) => make('tr', cells)));
  part('bench-chart').replaceChildren(svgFrom(drawBench([report])));
  button('bench-save').disabled = false;
  button('bench-save').onclick = () => download('bench.json', `${JSON.stringify(report, null, 2)}\n`);
}

/** The tab that runs the workloads of `penumbra bench`. */
export function offerBenchmark(computer: Computer): void {
  const tabs = ['map', 'bench'];
  for (const chosen of tabs) {
    button(`${chosen}-tab`).onclick = () => {
      for (const name of tabs) {
        part(`${name}-page`).hidden = name !== chosen;
        button(`${name}-tab`).ariaPressed = String(name === chosen);
      }
    };
  }

  let stopper: AbortController | undefined;
  const say = (message: string): void => showMessage('bench-status', message);
  button('bench-run').onclick = async () => {
    if (stopper) {
      stopper.abort();
      return;
    }
    // A map that ran beside it would spoil the figures.
    computer.stop();
    const { signal } = (stopper = new AbortController());
    [button('bench-run').textContent, button('map-tab').disabled] = ['Stop', true];
    try {
      await computer.opened;
      const report = await computer.helper.ask('bench', Number(byId('bench-seconds', HTMLSelectElement).value), signal, say);
      showReport(report);
      say(
        `Done. The overall score ${report.score ? `is ${figures(report.score)}` : 'does not count'}. The measured peak of ${report.backend.adapter} is ${figures(report.peak_gflops)} GFLOPS.`,
      );
    } catch (error) {
      say(signal.aborted ? 'Stopped.' : messageOf(error));
    }
    stopper = undefined;
    [button('bench-run').textContent, button('map-tab').disabled] = ['Run', false];
  };
}
