import { counted } from '../basics/errors.js';
import type { Plan } from '../input/plan.js';
import { boundOrbitsOf } from '../input/scenario/sources/ensemble.js';
import { costRuleOf } from '../models/methods/method.js';
import { integratorNamed } from '../models/methods/table.js';
import type { Progress } from './progress.js';

const LONG_RUN_SECONDS = 600;
/** The first rates that are measured are too low. */
const SETTLING_MS = 2000;

/** About how many times as long the direct method takes as the averaged one. It is 1 where that cannot be used. */
export function savingByAveraging({ ensemble, model, integrator, system, tracking }: Plan): number {
  if (system || integrator.method.holdsMeanElements || tracking.energy || model.shadow === 'montenbruck-gill') return 1;
  const orbits = boundOrbitsOf(ensemble);
  const [own, averaged] = [integrator, integratorNamed('averaged')].map((one) => {
    const costOf = costRuleOf(one, model);
    return orbits.reduce((sum, { shape, surface }) => sum + costOf(shape, surface), 0);
  });
  return own / averaged || 1;
}

const inWords = (seconds: number): string =>
  seconds < 5400 ? counted(Math.max(1, Math.round(seconds / 60)), 'minute') : counted(Math.round(seconds / 3600), 'hour');

/** Follows a run's progress. As soon as that shows a long run, it tells what the averaged method would save. */
export function adviser(
  plan: Plan,
  notice: (message: string) => void,
  now = (): number => performance.now(),
): (progress: Progress) => void {
  let firstAt: number | undefined;
  let isDecided = false;
  return ({ fraction, secondsLeft }) => {
    if (isDecided || fraction === 0 || secondsLeft === null) return;
    firstAt ??= now();
    if (now() - firstAt < SETTLING_MS || secondsLeft < LONG_RUN_SECONDS) return;
    isDecided = true;
    const saving = savingByAveraging(plan);
    if (saving < 2) return;
    notice(
      `This run will take about ${inWords(secondsLeft)}. With --method auto, or averaged, it would take about ${inWords(secondsLeft / saving)}, ` +
        'and follow each orbit but not the place along it.',
    );
  };
}
