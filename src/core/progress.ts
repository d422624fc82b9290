/** How far a long call has come. */
export interface Progress {
  /** Work finished: bytes of input for a reader, otherwise in the units of `total`. */
  readonly done: number;
  /** Unknown for a stream that does not tell its length. */
  readonly total: number | undefined;
}

/** What every long call accepts. */
export interface TaskOptions {
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Once it is aborted, the call throws the signal's `reason`. */
  readonly signal?: AbortSignal | undefined;
}

/** Reports progress and gives the caller a chance to abort. */
export function checkpoint(task: TaskOptions, done: number, total: number | undefined): void {
  task.onProgress?.({ done, total });
  task.signal?.throwIfAborted();
}
