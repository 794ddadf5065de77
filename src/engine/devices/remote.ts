import { DeviceError, messageOf, PipelineError, ShaderError } from '../../basics/errors.js';
import type { Device, DeviceInfo, Dispatch, Job, JobResult } from './device.js';

const FAULTS = { shader: ShaderError, pipeline: PipelineError, device: DeviceError };
const faultOf = (error: unknown): keyof typeof FAULTS =>
  error instanceof ShaderError ? 'shader' : error instanceof PipelineError ? 'pipeline' : 'device';

/** A runner's first message is `ready` or `failed`. It then answers each job, in order. */
export type Reply = { ready: DeviceInfo } | { result: JobResult } | { failed: string; fault?: keyof typeof FAULTS };

/** A worker or a process in which a runner lives. */
export interface Channel {
  send(job: Job): void;
  close(): Promise<void>;
}
export type Connect = (onReply: (reply: Reply) => void, onEnd: (cause: string) => void) => Channel;

/** The runner's side: answers jobs one after another. The ephemeris is sent only when it changes. */
export function serve(run: (job: Job) => Promise<JobResult>, reply: (reply: Reply) => void): (job: Job) => void {
  let queue = Promise.resolve();
  let ephemeris: Float64Array | undefined;
  return (job) => {
    if ('dispatch' in job) ephemeris = job.dispatch.bindings.ephemeris ??= ephemeris;
    queue = queue
      .then(() => run(job))
      .then(
        (result): Reply => ({ result }),
        (error: unknown): Reply => ({ failed: messageOf(error), fault: faultOf(error) }),
      )
      .then(reply);
  };
}

/** A device made of `copies` runners, each of which takes the next job when it has the fewest. */
export async function connectDevice(connect: Connect, copies = 1): Promise<Device> {
  let links: Link[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(links.map((link) => link.channel.close()));
  };
  const open = async (): Promise<DeviceInfo> => {
    links = Array.from({ length: copies }, () => new Link(connect));
    const replies = await Promise.all(links.map((link) => link.next()));
    const failure = replies.find((reply) => !('ready' in reply));
    if (!failure && 'ready' in replies[0]) return replies[0].ready;
    await close();
    throw errorIn(failure);
  };
  const info = await open();
  return {
    info: { ...info, concurrency: copies * info.concurrency },
    async run(job) {
      const link = links.reduce((idlest, other) => (other.waiting.length < idlest.waiting.length ? other : idlest));
      const reply = await link.next(job);
      if ('result' in reply) return reply.result;
      throw errorIn(reply);
    },
    async reopen() {
      await close();
      await open();
    },
    close,
  };
}

function errorIn(reply: Reply | undefined): Error {
  if (!reply || !('failed' in reply)) return new DeviceError('it answered out of turn');
  return new FAULTS[reply.fault ?? 'device'](reply.failed);
}

class Link {
  readonly waiting: ((reply: Reply) => void)[] = [];
  readonly channel: Channel;
  private ended?: Reply;
  private ephemeris?: Float64Array;

  constructor(connect: Connect) {
    this.channel = connect(
      (reply) => this.waiting.shift()?.(reply),
      (cause) => {
        this.ended ??= { failed: cause };
        for (const resolve of this.waiting.splice(0)) resolve(this.ended);
      },
    );
  }

  next(job?: Job): Promise<Reply> {
    if (this.ended) return Promise.resolve(this.ended);
    const reply = new Promise<Reply>((resolve) => this.waiting.push(resolve));
    if (!job) return reply;
    this.channel.send('dispatch' in job ? { ...job, dispatch: this.withoutKnownTable(job.dispatch) } : job);
    return reply;
  }

  private withoutKnownTable(dispatch: Dispatch): Dispatch {
    const { ephemeris, ...bindings } = dispatch.bindings;
    const isKnown = ephemeris === this.ephemeris;
    this.ephemeris = ephemeris ?? this.ephemeris;
    return isKnown ? { ...dispatch, bindings } : dispatch;
  }
}
