// Fetches a product's shapes and pictures, and keeps the last few ready to be drawn.
import { Code, ConnectError } from "@connectrpc/connect";
import { useEffect, useReducer, useRef } from "preact/hooks";
import { api, refusalOf, sleep } from "../shared/api";
import { t } from "../text/text";

/** A stored file, or the content of one that is not stored yet. */
export type Source =
  { productId: string; productRevision?: bigint; fileId: string } | Uint8Array | undefined;

export interface Loaded<T> {
  value?: T;
  /** Why there will be none for now. */
  error?: string;
}

/** Makes something to draw of a file's content. */
export type Decoder<T> = (content: Uint8Array) => Promise<T>;

export function unreadable(): never {
  throw new ConnectError(t.fileUnreadable, Code.InvalidArgument);
}

async function contentOf(source: NonNullable<Source>): Promise<Uint8Array> {
  if (source instanceof Uint8Array) return source;
  return (await api.getFile(source, { timeoutMs: 120_000 })).content;
}

function keyOf(source: Source): unknown {
  return source instanceof Uint8Array ? source : source?.fileId;
}

/** A file's id is the hash of its content, so nothing on the shelf goes stale. */
export class Shelf<T> {
  /** The latest used is last. */
  private readonly entries = new Map<unknown, Loaded<T> & { loading?: Promise<void> }>();

  constructor(
    private readonly room: number,
    private readonly decode: Decoder<T>,
  ) {}

  peek(source: Source): Loaded<T> | undefined {
    return this.entries.get(keyOf(source));
  }

  /** Tries once, unless the file is there or on its way. */
  async load(source: NonNullable<Source>): Promise<Loaded<T>> {
    const key = keyOf(source);
    const entry = this.entries.get(key) ?? {};
    this.entries.delete(key);
    this.entries.set(key, entry);
    for (const old of [...this.entries.keys()].slice(0, -this.room)) this.entries.delete(old);
    if (entry.value) return entry;
    await (entry.loading ??= contentOf(source)
      .then(this.decode)
      .then(
        (value) => void Object.assign(entry, { value, error: undefined }),
        (failure: unknown) => {
          const isMissing = ConnectError.from(failure).code === Code.NotFound;
          entry.error = isMissing ? t.fileMissing : refusalOf(failure);
        },
      )
      .finally(() => (entry.loading = undefined)));
    return entry;
  }
}

/** Keeps trying, since the link may come back and a missing file may yet be put. */
export function useFile<T>(shelf: Shelf<T>, source: Source): Loaded<T> | undefined {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const latest = useRef(source);
  latest.current = source;
  const key = keyOf(source);
  useEffect(() => {
    const mounted = new AbortController();
    void (async () => {
      while (latest.current && !mounted.signal.aborted) {
        const { value, error } = await shelf.load(latest.current);
        redraw(undefined);
        if (value) return;
        await sleep(error ? 30_000 : 2000);
      }
    })();
    return () => mounted.abort();
  }, [shelf, key]);
  return source && (shelf.peek(source) ?? {});
}
