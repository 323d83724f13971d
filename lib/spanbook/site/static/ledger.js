// The audit page's table. It shows a page of entries at a time, so that MathJax stays quick, and
// keeps the filters in the address, so that a selection can be linked to.
(() => {
  "use strict";
  const PAGE = 25;
  const root = document.getElementById("ledger");
  const { filters, rows } = JSON.parse(root.querySelector("script").textContent);

  root.insertAdjacentHTML(
    "beforeend",
    `<form autocomplete="off"></form>
     <div class="ledger-pager">
       <span role="status"></span>
       <button type="button" data-step="-1">Previous</button>
       <button type="button" data-step="1">Next</button>
     </div>
     <table class="table" aria-label="Entries of the ledger">
       <thead><tr><th>Entry</th><th>Verdict</th><th>Printed and computed</th></tr></thead>
       <tbody></tbody>
     </table>`,
  );
  const [form, body, status] = ["form", "tbody", "[role=status]"].map((s) => root.querySelector(s));
  const [previous, next] = root.querySelectorAll("button");
  const query = new URLSearchParams(location.search);

  function addField(name, text, field) {
    const label = document.createElement("label");
    label.append(text, field);
    field.name = name;
    field.value = query.get(name) ?? "";
    if (field.selectedIndex < 0) field.value = "";
    form.append(label);
  }
  for (const [name, options] of Object.entries(filters)) {
    const select = document.createElement("select");
    select.add(new Option("All", ""));
    for (const [value, text] of Object.entries(options)) select.add(new Option(text, value));
    addField(name, name[0].toUpperCase() + name.slice(1), select);
  }
  addField("words", "Words", Object.assign(document.createElement("input"), { type: "search" }));

  for (const row of rows) {
    const text = [row.title, row.printed, row.computed, row.note, row.cause].join(" ");
    row.words = text.replace(/<[^>]*>/g, "").toLowerCase();
  }

  const aside = (label, text) => text && `<p class="ledger-note"><em>${label}</em> ${text}</p>`;

  // The fields that hold markup were escaped and rendered when the book was built.
  function rowElement(row) {
    const element = document.createElement("tr");
    element.innerHTML = `
      <td><a>${row.title}</a><small></small></td>
      <td><span class="badge-verdict verdict-${row.verdict}">${row.verdict}</span></td>
      <td><p><em>${row.paraphrase ? "The paper, in our words" : "Printed"}:</em> ${row.printed}</p>
        <p><em>${row.verdict === "definition" ? "Here" : "Computed"}:</em> ${row.computed}</p>
        ${aside("", row.note)}${aside("Cause:", row.cause)}
        ${aside("A defence, on the authors' behalf:", row.defence)}</td>`;
    element.querySelector("a").href = row.href;
    element.querySelector("small").textContent = filters.paper[row.paper];
    return element;
  }

  let first = 0;
  function show() {
    const { words, ...chosen } = Object.fromEntries(new FormData(form));
    const sought = words.toLowerCase().split(/\s+/);
    const found = rows.filter(
      (row) =>
        Object.entries(chosen).every(([name, value]) => !value || row[name] === value) &&
        sought.every((word) => row.words.includes(word)),
    );
    const shown = found.slice(first, first + PAGE);
    status.textContent = found.length
      ? `Entries ${first + 1} to ${first + shown.length} of ${found.length}`
      : "No entry matches";
    previous.disabled = first === 0;
    next.disabled = first + PAGE >= found.length;
    window.MathJax?.typesetClear?.([body]);
    body.replaceChildren(...shown.map(rowElement));
    // Until MathJax has started, its own first pass will find these rows.
    window.MathJax?.typeset?.([body]);
    document.dispatchEvent(new Event("spanbook:changed"));
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    const set = [...new FormData(form)].filter(([, value]) => value);
    history.replaceState(null, "", `?${new URLSearchParams(set)}#ledger`);
    first = 0;
    show();
  });
  for (const button of [previous, next]) {
    button.addEventListener("click", () => {
      first += PAGE * button.dataset.step;
      show();
    });
  }
  show();
})();
