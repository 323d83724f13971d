// The page's side of the Python worker, which starts when it is first asked for something.
window.spanbookPython = (() => {
  "use strict";

  const script = document.currentScript;
  const runtime = JSON.parse(script.dataset.runtime);
  // The first job is the one that the worker has in hand.
  let jobs = [];
  let worker, loaded = 0;

  // Text given here can only ever be text.
  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function end(message) {
    worker?.terminate();
    worker = undefined;
    const ended = jobs;
    jobs = [];
    for (const job of ended) job.reject(new Error(message));
  }

  function receive({ data }) {
    if (data.failure) {
      const what = jobs[0]?.message.runtime ? "be loaded" : "finish";
      return end(`Python could not ${what} (${data.failure}). Try again.`);
    }
    if (data.reply) return jobs[0].hear(data.reply);
    if (data.done) {
      jobs.shift().resolve();
      if (jobs.length) worker.postMessage(jobs[0].message);
    } else loaded = data.loaded;
    for (const job of jobs) job.update();
  }

  function enqueue(job) {
    jobs.push(job);
    if (jobs.length === 1) worker.postMessage(job.message);
    job.update();
  }

  function start() {
    if (location.protocol === "file:") {
      throw new Error("A browser runs Python only in a page that is served: use spanbook serve.");
    }
    const mine = (worker = new Worker(new URL(runtime.worker, script.src)));
    mine.onmessage = (event) => mine === worker && receive(event);
    mine.onerror = () => mine === worker && end("Python could not be loaded. Try again.");
    loaded = 0;
    const ignore = () => {};
    enqueue({ message: { runtime }, resolve: ignore, reject: ignore, update: ignore });
  }

  // A progress bar with a Stop button, and `ask`, which shows them while its request waits.
  function client(refocus) {
    const bar = element("progress", { max: 1, ariaLabel: "Progress" });
    const words = element("span", { role: "status" });
    const stop = element("button", { type: "button", onclick: () => end("Stopped.") }, "Stop");
    const status = element("div", { className: "python-status", hidden: true }, words, bar, stop);
    let waiting = 0, delay;

    function update() {
      const starting = Boolean(jobs[0]?.message.runtime);
      const size = Math.round(runtime.bytes / 1e6);
      const loading = starting && loaded < 1;
      const text = loading ? `Loading Python (${size} MB)…` : starting ? "Starting Python…" : "Working…";
      if (words.textContent !== text) words.textContent = text;
      if (loading) bar.value = loaded;
      else bar.removeAttribute("value");
      if (starting) status.hidden = false;
    }

    async function ask(request, hear = () => {}) {
      let last;
      // A quick reply should not make the page jump.
      if (!waiting++) delay = setTimeout(() => (status.hidden = false), 400);
      try {
        if (!worker) start();
        await new Promise((resolve, reject) => {
          const message = { request };
          enqueue({ message, resolve, reject, update, hear: (reply) => hear((last = reply)) });
        });
        return last;
      } finally {
        if (!--waiting) {
          clearTimeout(delay);
          if (document.activeElement === stop) refocus.focus();
          status.hidden = true;
        }
      }
    }
    return { status, ask };
  }

  // Several books may share one host, and so one store.
  const prefix = `spanbook:${new URL("..", script.src).pathname}:`;
  const store = {
    get(name) {
      try {
        return JSON.parse(localStorage.getItem(prefix + name));
      } catch {
        return null;
      }
    },
    set(name, value) {
      try {
        if (value === null) localStorage.removeItem(prefix + name);
        else localStorage.setItem(prefix + name, JSON.stringify(value));
      } catch {
        // Storage is off or full, and the page works without it.
      }
    },
  };

  return { client, element, store };
})();
