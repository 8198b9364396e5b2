// Requests wait for a server that has gone away, and are sent again when it is back.
// That includes Dash's own, which would otherwise be dropped without a word.
(() => {
  "use strict";
  const fd = window.fracdash;
  const plainFetch = window.fetch.bind(window);
  const GATEWAY_FAILURES = [502, 503, 504];
  const PATIENCE_MS = 4000;

  const { requests_pathname_prefix: prefix } = JSON.parse(fd.byId("_dash-config").textContent);
  // From the origin, since fetch refuses an address that holds a user name and password.
  fd.address = (route) => location.origin + prefix + route;
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  async function isHealthy() {
    const options = { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) };
    return plainFetch(fd.address("healthz"), options).then((answer) => answer.ok, () => false);
  }

  let recovery = null;
  fd.isOffline = false;
  fd.serverReturns = () =>
    (recovery ??= (async () => {
      while (!(await isHealthy())) {
        if (!fd.isOffline) {
          const text =
            "The server is not answering, so what you see may be out of date. " +
            "Nothing you entered is lost, and the page will catch up when it is back.";
          fd.say("connection", text, { kind: "problem" });
        }
        document.documentElement.classList.toggle("offline", (fd.isOffline = true));
        await pause(1000);
      }
      document.documentElement.classList.toggle("offline", (fd.isOffline = false));
      fd.unsay("connection");
      recovery = null;
    })());

  const statusOf = (answer) => ({ error: `The server refused the request (status ${answer.status}).` });

  // Dash only logs a callback that fails, and whoever waits for its output would wait for ever.
  async function tellOfRefusal(answer, { body }) {
    const { error } = await answer.clone().json().catch(() => statusOf(answer));
    fd.emit("refused", { output: JSON.parse(body).output, error: error[0].toUpperCase() + error.slice(1) });
  }

  window.fetch = async (address, options) => {
    for (let failures = 0; ; failures++) {
      // A server that hangs gives no error. If it is only busy, the health check still answers.
      const watch = setInterval(fd.serverReturns, PATIENCE_MS);
      const answer = await plainFetch(new URL(address, location.origin), options).catch(() => null);
      clearInterval(watch);
      if (answer && !GATEWAY_FAILURES.includes(answer.status)) {
        if (!answer.ok && String(address).includes("_dash-update")) tellOfRefusal(answer, options);
        return answer;
      }
      if (failures === 8) throw new Error("The server keeps dropping this request.");
      await fd.serverReturns();
      await pause(100 * failures);
    }
  };

  // Resolves to the route's JSON, or to {error}. It never rejects.
  fd.post = async (route, body) => {
    const isFile = body instanceof Blob;
    try {
      const answer = await fetch(fd.address(route), {
        method: "POST",
        headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
        body: isFile ? body : JSON.stringify(body),
      });
      return await answer.json().catch(() => statusOf(answer));
    } catch (error) {
      return { error: error.message };
    }
  };
})();
