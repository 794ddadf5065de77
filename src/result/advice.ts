import { TAU } from '../basics/constants.js';
import { sizeAndShapeOf } from '../basics/elements.js';
import { counted } from '../basics/errors.js';
import { surfaceOf } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import { isAveraged } from '../models/forces/force-model.js';
import { averagedStepOf, KICKS_PER_AVERAGED_STEP } from '../models/integration/averaging.js';
import { StepRule, stepsPerRevolution } from '../models/integration/step-rule.js';
import type { Progress } from './progress.js';

const LONG_RUN_SECONDS = 600;
/** The first rates that are measured are too low. */
const SETTLING_MS = 2000;
const MOST_PROBES = 1000;

/** About how many times as long the direct method takes as the averaged one. It is 1 where that cannot be used. */
export function savingByAveraging({ ensemble, model, integrator, system, tracking }: Plan): number {
  if (system || isAveraged(integrator) || tracking.energy || model.shadow === 'montenbruck-gill') return 1;
  const rule = new StepRule(model);
  let direct = 0;
  let averaged = 0;
  for (let i = 0; i < ensemble.count; i += Math.ceil(ensemble.count / MOST_PROBES)) {
    const member = ensemble.member(i);
    const { a, e } = member.state ? sizeAndShapeOf(member.state(0)) : { a: 0, e: 1 };
    if (e >= 1) continue;
    const steps = stepsPerRevolution(integrator, model, rule.classify(a, e, surfaceOf(member)), a, e);
    direct += (steps * integrator.scheme.stages.length) / (TAU * a ** 1.5);
    averaged += KICKS_PER_AVERAGED_STEP / averagedStepOf({ refinement: 1 }, a);
  }
  return direct / averaged || 1;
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
      `This run will take about ${inWords(secondsLeft)}. With --set integrator.method=averaged it would take about ${inWords(secondsLeft / saving)}, ` +
        'and follow each orbit but not the place along it.',
    );
  };
}
