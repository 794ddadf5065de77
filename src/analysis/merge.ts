import { InputError } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { otherRunOf } from '../input/scenario/identity.js';
import { type History, type Label, SAMPLE_WORDS } from '../result/result.js';
import { mergeSeries } from '../result/sketches.js';
import type { Evolution } from './environment/evolution.js';
import type { Result } from './result.js';
import { drawsInCell } from './track.js';
import { mergeVerifications } from './verdict.js';

type Part = Result & Required<Pick<Result, 'part'>>;

/** Joins the results of all shards of a run. Each comes with the name by which messages call it. */
export function mergeResults(named: [name: string, result: Result][]): Result {
  const parts = checkParts(named);
  const [{ part, ...first }] = parts;
  const status = new Uint8Array(part.total);
  // A shard from an earlier release may lack the newer columns.
  const names = new Set(parts.flatMap((result) => Object.keys(result.columns)));
  const columns = Object.fromEntries([...names].map((name) => [name, new Float64Array(part.total).fill(NaN)]));
  const labels = new Array<Label>(first.labels ? part.total : 0);
  for (const result of parts) {
    for (const [i, place] of result.part.places.entries()) {
      status[place] = result.status[i];
      for (const name in result.columns) columns[name][place] = result.columns[name][i];
      if (result.labels) labels[place] = result.labels[i];
    }
  }
  const adapter = [...new Set(parts.map(({ backend }) => backend.adapter))].join(' + ');
  return {
    ...first,
    backend: { ...first.backend, adapter },
    status,
    columns,
    labels: first.labels && labels,
    history: mergedHistory(parts),
    study: first.study && { ...first.study, sketches: parts.map(({ study }) => study?.sketches ?? []).reduce(mergeSeries) },
    verification: mergeVerifications(parts.map(({ verification }) => verification)),
  };
}

function mergedHistory(parts: Part[]): History | undefined {
  const length = SAMPLE_WORDS * drawsInCell(parts[0]);
  const read = (sample: number): Float64Array => {
    const whole = new Float64Array(length * parts[0].part.total);
    for (const { part, history } of parts) {
      const words = history?.read(sample) ?? new Float64Array();
      for (const [i, place] of part.places.entries()) whole.set(words.subarray(length * i, length * (i + 1)), length * place);
    }
    return whole;
  };
  const years = parts.find(({ history }) => history)?.history?.years;
  return years && { years, read };
}

function checkParts(named: [string, Result][]): Part[] {
  const parts = named.map(([name, { part, ...rest }]) => {
    if (!part) throw new InputError(`${name} is a whole result, not a shard`);
    return { name, result: { ...rest, part } };
  });
  // Where shards disagree, the odd one out is the one to name.
  const kindOf = ({ fingerprint, years, part }: Part): string => [fingerprint, years, part.count].join();
  const fellows = (result: Part): number => parts.filter((other) => kindOf(other.result) === kindOf(result)).length;
  const { name: modelName, result: model } = parts.reduce((best, other) =>
    fellows(other.result) > fellows(best.result) ? other : best,
  );

  const faults: string[] = [];
  const holders = range(model.part.count).map((): string[] => []);
  for (const { name, result } of parts) {
    const subject = `${name} (shard ${result.part.index}/${result.part.count})`;
    if (result.fingerprint !== model.fingerprint) faults.push(`${subject} is from ${otherRunOf(result, model, modelName)}`);
    else if (result.years !== model.years)
      faults.push(`${subject} is from another scenario: it ran ${result.years} years, and ${modelName} ${model.years}`);
    else if (result.part.count !== model.part.count)
      faults.push(`${subject} is from another split than ${modelName}, which is one of ${model.part.count}`);
    else holders[result.part.index - 1].push(name);
    if (result.scenario.output.history && result.status.length && !result.history)
      faults.push(`${subject} has lost its history.nc`);
  }
  for (const [k, names] of holders.entries()) {
    if (names.length === 0) faults.push(`shard ${k + 1}/${holders.length} is missing`);
    if (names.length > 1) faults.push(`shard ${k + 1}/${holders.length} is doubled, in ${names.join(' and ')}`);
  }
  if (faults.length)
    throw new InputError(faults.slice(0, 20).join('; ') + (faults.length > 20 ? `; and ${faults.length - 20} more` : ''));

  const times = new Uint8Array(model.part.total);
  for (const { result } of parts) for (const place of result.part.places) times[place]++;
  if (times.some((count) => count !== 1))
    throw new InputError('the shards do not cover each object once; they come from releases that split differently');
  return parts.map(({ result }) => result).sort((a, b) => a.part.index - b.part.index);
}

/** Joins the shards of `evolve`. */
export function mergeEvolutions(shards: [string, Evolution][]): Evolution {
  const [[firstFolder, first]] = shards;
  const owners = new Map<number, string>();
  for (const [folder, shard] of shards) {
    const { fingerprint, runs, futures } = shard;
    if (fingerprint !== first.fingerprint || runs !== first.runs)
      throw new InputError(
        `${folder} is from ${runs === first.runs ? otherRunOf(shard, first, firstFolder) : `another number of futures than ${firstFolder}`}`,
      );
    for (const { number } of futures) {
      if (owners.has(number)) throw new InputError(`future ${number} is in both ${String(owners.get(number))} and ${folder}`);
      owners.set(number, folder);
    }
  }
  const missing = range(first.runs).flatMap((k) => (owners.has(k + 1) ? [] : [k + 1]));
  if (missing.length)
    throw new InputError(
      `${missing.length} of the ${first.runs} futures are missing, future ${missing[0]} among them; run its shard`,
    );
  if (shards.some(([, { objects }]) => objects.length !== first.objects.length))
    throw new InputError('the shards start from different objects, since their adapters round differently; run them on one kind');
  const adapter = [...new Set(shards.map(([, { backend }]) => backend.adapter))].join(' + ');
  const futures = shards.flatMap(([, shard]) => shard.futures).sort((one, other) => one.number - other.number);
  return { ...first, backend: { ...first.backend, adapter }, futures };
}
