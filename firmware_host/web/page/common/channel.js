// @ts-check
// Lets a module tell of something without knowing who listens.

/**
 * @template Value
 * @typedef {{ listen: (listener: (value: Value) => void) => void, tell: (value: Value) => void }} Channel
 */

/**
 * @template [Value=undefined]
 * @returns {Channel<Value>}
 */
export function channel() {
  /** @type {((value: Value) => void)[]} */
  const listeners = [];
  return {
    listen: (listener) => void listeners.push(listener),
    tell: (value) => listeners.forEach((listener) => listener(value)),
  };
}
