// Gives each question its answer box. All reading and marking is done by the library's Python.
(() => {
  "use strict";

  const { client, element, store } = spanbookPython;
  const { maths, sentence, reachable, ready } = spanbookTypeset;
  const HEADS = { right: "✓ Right. ", wrong: "✗ Not yet. " };
  const tallies = [];

  function count() {
    const solved = document.querySelectorAll(".question.solved").length;
    const text = `${solved} of ${tallies.length} solved on this page`;
    for (const tally of tallies) tally.textContent = solved ? text : "";
  }

  function enliven(block, place) {
    const hint = block.querySelector("details.hint");
    const question = JSON.parse(hint.dataset.question);
    // What was stored for an earlier edition of the question no longer applies.
    const edition = JSON.stringify([question.answer, question.given, question.unit]);
    const stored = store.get(`question:${question.label}`);
    let state = stored?.edition === edition ? stored : { edition };

    const button = (text, onclick) => element("button", { type: "button", onclick }, text);
    const input = element("input", {
      id: `answer-${place}`, type: "text", maxLength: 500, value: state.text ?? "",
      autocomplete: "off", autocapitalize: "off", spellcheck: false,
    });
    input.setAttribute("autocorrect", "off");
    const kind = question.symbols.length
      ? "a formula, typed plainly or in LaTeX"
      : question.unit ? "a number with its unit" : "a number";
    const label = element("label", { htmlFor: input.id }, `Your answer (${kind})`);
    const form = element("form", {}, label, input, element("button", {}, "Check"));
    const preview = element("div", { className: "answer-preview" });
    const feedback = element("p", { className: "answer-feedback", role: "status" });
    const note = element("p", { className: "answer-note", role: "status" });
    const { status, ask } = client(input);
    const reveal = button("Show the answer", () => act("key", (reply) => keep(reply)));
    const redraw = button("New numbers", () =>
      act("draw", (reply) => restart({ ...reply, solved: state.solved })),
    );
    const clear = button("Start again", () => (restart({}), input.focus()));
    const tally = element("span", { className: "answer-tally" });
    const canDraw = question.given.some((given) => given.draw.length);
    const tools = element("div", { className: "answer-tools" }, reveal, clear, tally);
    if (canDraw) tools.prepend(redraw);
    hint.before(form, preview, status, feedback);
    hint.after(note, tools);
    tallies.push(tally);

    const numbers = question.given.flatMap((_, index) =>
      [...block.querySelectorAll(`.given-${index}`)].map((span) => ({ span, index, first: span.firstChild })),
    );
    const shown = new Map();
    // A live region is read aloud whenever it is rewritten, so each part changes only if it must.
    function fill(part, value, make) {
      const text = JSON.stringify(value ?? null);
      if ((shown.get(part) ?? "null") !== text) make();
      shown.set(part, text);
    }

    function show() {
      const { mark, stated, key } = state;
      for (const { span, index, first } of numbers) {
        fill(span, stated?.[index], () => span.firstChild.replaceWith(stated ? maths(stated[index]) : first));
      }
      fill(preview, state.preview, () => {
        preview.replaceChildren(...(state.preview ? ["Read as ", maths(state.preview, true)] : []));
        reachable(preview);
      });
      fill(feedback, mark, () => {
        feedback.dataset.verdict = mark?.verdict ?? "";
        const head = element("strong", {}, HEADS[mark?.verdict] ?? "");
        feedback.replaceChildren(...(mark ? [head, ...sentence(mark.message)] : []));
      });
      fill(note, [key, stated], () => {
        const parts = key ? ["The answer is ", maths(key), ". "] : [];
        if (stated) parts.push("These are new numbers; the worked solution keeps the first ones.");
        note.replaceChildren(...parts);
      });
      reveal.hidden = !state.hinted && !state.solved;
      clear.hidden = !(mark || stated || key || state.solved);
      block.classList.toggle("solved", Boolean(state.solved));
      count();
    }

    function keep(changes) {
      state = { ...state, ...changes };
      store.set(`question:${question.label}`, state);
      show();
    }

    function restart(fresh) {
      state = { edition, hinted: fresh.numbers && state.hinted };
      input.value = "";
      if (!state.hinted) hint.open = false;
      keep(fresh);
    }

    // A reply counts only if the reader has changed nothing that it depends on.
    async function act(action, use) {
      const { numbers } = state, text = input.value;
      try {
        const reply = await ask({ action, question, numbers, text });
        const aboutText = action === "mark" || action === "preview";
        if (numbers === state.numbers && (!aboutText || text === input.value)) use(reply);
        return true;
      } catch (error) {
        keep({ mark: { verdict: "unread", message: error.message.replaceAll("$", "") } });
        return false;
      }
    }

    let previewing = false, pause;
    async function refresh() {
      if (previewing) return;
      previewing = true;
      const text = input.value;
      const finished = await act("preview", keep);
      previewing = false;
      if (finished && text !== input.value) refresh();
    }

    input.addEventListener("input", () => {
      keep({ text: input.value, mark: undefined });
      clearTimeout(pause);
      pause = setTimeout(refresh, 200);
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      clearTimeout(pause);
      act("mark", ({ preview, verdict, message }) => {
        if (verdict === "wrong" && !message) {
          hint.open = true;
          message = "The hint below may help.";
        }
        keep({ preview, mark: { verdict, message }, solved: state.solved || verdict === "right" });
      });
    });
    hint.addEventListener("toggle", () => hint.open && keep({ hinted: true }));
    show();
  }

  ready.then(() => {
    document.querySelectorAll("div.question").forEach(enliven);
    count();
  });
})();
