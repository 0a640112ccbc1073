// A websocket subscription that outlives restarts of Home Assistant.
//
// The connection can resubscribe by itself, but it tries once, and right after a restart the
// integration may not be loaded yet.

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 15000;

/** Subscribes until the returned function is called. */
export function subscribe(connection, message, onEvent, onError = () => {}) {
  let retryMs = FIRST_RETRY_MS;
  let timer;
  let attempt; // the one whose events count

  async function open() {
    const mine = (attempt = {});
    const receive = (event) => {
      if (attempt !== mine) return;
      if (event.ended) reopen();
      else onEvent(event);
    };
    try {
      const unsubscribe = await connection.subscribeMessage(receive, message, {
        resubscribe: false,
      });
      mine.close = () => unsubscribe().catch(() => {});
      if (attempt === mine) retryMs = FIRST_RETRY_MS;
      else mine.close();
    } catch (error) {
      if (attempt !== mine) return;
      onError(error);
      reopen();
      retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
    }
  }

  function close() {
    attempt?.close?.();
    forget();
  }

  // A new socket numbers its messages afresh, so an old unsubscribe would end a stranger's.
  function forget() {
    attempt = undefined;
    clearTimeout(timer);
  }

  function reopen() {
    close();
    timer = setTimeout(open, retryMs);
  }

  function reconnected() {
    close();
    retryMs = FIRST_RETRY_MS;
    open();
  }

  connection.addEventListener("disconnected", forget);
  connection.addEventListener("ready", reconnected);
  if (connection.connected) open();
  return () => {
    connection.removeEventListener("disconnected", forget);
    connection.removeEventListener("ready", reconnected);
    close();
  };
}
