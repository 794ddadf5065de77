import type { Order, Tasks, Word } from './tasks.js';

/** The page's end of a worker. */
export class Helper {
  private readonly worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  private readonly listeners = new Map<number, (word: Word) => void>();
  private lastId = 0;
  private failure?: string;

  constructor() {
    this.worker.addEventListener('message', ({ data }: MessageEvent<Word>) => this.listeners.get(data.id)?.(data));
    this.worker.addEventListener('error', () => {
      this.failure = 'the worker did not start; the page must come from a web server';
      for (const [id, listen] of this.listeners) listen({ id, failure: this.failure });
    });
  }

  /** Once `signal` has fired nothing more is heard, and the promise rejects. */
  ask<Name extends keyof Tasks>(
    task: Name,
    input: Tasks[Name]['input'],
    signal?: AbortSignal,
    onNews?: (news: Tasks[Name]['news']) => void,
  ): Promise<Tasks[Name]['answer']> {
    const id = ++this.lastId;
    return new Promise<Tasks[Name]['answer']>((resolve, reject) => {
      if (this.failure) throw new Error(this.failure);
      signal?.throwIfAborted();
      signal?.addEventListener('abort', () => {
        this.send({ stop: id });
        this.listeners.delete(id);
        reject(new Error('stopped'));
      });
      this.listeners.set(id, (word) => {
        if ('news' in word) onNews?.(word.news as Tasks[Name]['news']);
        else if ('answer' in word) resolve(word.answer as Tasks[Name]['answer']);
        else reject(new Error(word.failure));
      });
      this.send({ id, task, input });
    }).finally(() => this.listeners.delete(id));
  }

  pause(paused: boolean): void {
    this.send({ paused });
  }

  private send(order: Order): void {
    this.worker.postMessage(order);
  }
}
