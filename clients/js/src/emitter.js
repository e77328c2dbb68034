/** @template Events */
export class Emitter {
  /** @type {Set<{ kind: keyof Events, listener: (detail: any) => void }>} */
  #entries = new Set();

  /**
   * @template {keyof Events} Kind
   * @param {Kind} kind
   * @param {(detail: Events[Kind]) => void} listener
   */
  on(kind, listener) {
    const entry = { kind, listener };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  }

  /**
   * Listeners run a moment later, so that one that throws or calls back finds the library at rest.
   * @template {keyof Events} Kind
   * @param {Kind} kind
   * @param {Events[Kind]} detail
   */
  emit(kind, detail) {
    for (const entry of this.#entries) {
      if (entry.kind === kind) queueMicrotask(() => entry.listener(detail));
    }
  }
}
