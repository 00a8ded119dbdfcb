import { EventEmitter, once } from 'node:events';

/** Lets requests wait until something in the console has changed. */
export class Changes {
  private readonly emitter = new EventEmitter().setMaxListeners(0);

  announce(): void {
    this.emitter.emit('change');
  }

  /** Resolves once `holds` does; rejects when `signal` aborts. */
  async until(holds: () => boolean, signal: AbortSignal): Promise<void> {
    while (!holds()) await once(this.emitter, 'change', { signal });
  }
}
