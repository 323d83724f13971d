// Runs the library's Python away from the page, which can therefore stop it at any moment.
"use strict";

let serve;

// Every download is counted, Pyodide's own among them.
function countDownloads(total) {
  const plainFetch = self.fetch;
  let received = 0;
  self.fetch = async (...request) => {
    try {
      const response = await plainFetch(...request);
      if (!response.ok) throw new Error(`the site answered ${response.status}`);
      const chunks = [];
      for (let part, reader = response.body.getReader(); !(part = await reader.read()).done; ) {
        chunks.push(part.value);
        postMessage({ loaded: Math.min(1, (received += part.value.length) / total) });
      }
      // Not every server knows this type, and WebAssembly insists on it.
      const type = response.url.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
      return new Response(new Blob(chunks), { headers: { "Content-Type": type } });
    } catch (error) {
      postMessage({ failure: error.message }); // Pyodide would only log it, and wait for ever.
      throw error;
    }
  };
}

async function start({ folder, archives, bytes }) {
  countDownloads(bytes);
  const home = new URL(`${folder}/`, location).href;
  importScripts(`${home}pyodide.js`);
  const [python, ...contents] = await Promise.all([
    loadPyodide({ indexURL: home, packageBaseUrl: home }),
    ...archives.map(async (name) => (await fetch(home + name)).arrayBuffer()),
  ]);
  postMessage({ loaded: 1 });
  archives.forEach((name, place) => {
    python.FS.writeFile(`/${name}`, new Uint8Array(contents[place]));
    python.pyimport("sys").path.append(`/${name}`);
  });
  serve = python.pyimport("spanbook.practice.service").serve;
}

onmessage = async ({ data }) => {
  try {
    if (data.runtime) await start(data.runtime);
    else serve(JSON.stringify(data.request), (reply) => postMessage({ reply: JSON.parse(reply) }));
    postMessage({ done: true });
  } catch (error) {
    postMessage({ failure: String(error.message ?? error).trim().split("\n").pop() });
  }
};
