// Saves the fuel sheet as it is typed, and shows the tonnes that follow. The sheet works without it.
"use strict";

(() => {
  const PAUSE = 600;
  const form = document.querySelector(".fuel-sheet");
  const status = document.getElementById("sheet-status");
  let timer = null;
  let running = null;
  let isUnsaved = false;

  function say(words, isFailure = false) {
    status.textContent = words;
    status.classList.toggle("is-failed", isFailure);
  }

  function show(answer) {
    for (const part of answer.querySelectorAll("[data-live]")) {
      const shown = document.getElementById(part.id);
      // Redrawing what has not changed would lose the focus, and be read aloud again.
      if (shown && shown.innerHTML !== part.innerHTML) shown.replaceChildren(...part.childNodes);
    }
    const invalid = new Set(answer.dataset.invalid.split(" "));
    for (const cell of form.querySelectorAll(".fuel-grid input")) cell.ariaInvalid = invalid.has(cell.name) ? "true" : null;
  }

  async function send() {
    isUnsaved = false;
    try {
      const request = { method: "POST", body: new URLSearchParams(new FormData(form)), headers: { "X-Live": "1" }, redirect: "error" };
      const response = await fetch(location.href, request);
      const answer = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("sheet-answer");
      show(answer);
      if ("refused" in answer.dataset) throw new Error("Part of the sheet was refused");
      if (!isUnsaved) say(status.dataset.saved);
    } catch {
      isUnsaved = true;
      say(status.dataset.failed, true);
    }
  }

  // One request at a time, so that an older one never lands after a newer.
  function save() {
    clearTimeout(timer);
    timer = null;
    const mine = (running ?? Promise.resolve()).then(send).then(() => {
      if (running === mine) running = null;
    });
    return (running = mine);
  }

  form.addEventListener("input", ({ target }) => {
    for (const label of form.querySelectorAll(`[data-unit-of="${CSS.escape(target.name)}"]`)) label.textContent = target.selectedOptions[0].text;
    isUnsaved = true;
    say("");
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE);
  });

  form.addEventListener("submit", (event) => {
    clearTimeout(timer);
    isUnsaved = false;
    if (!running) return;
    event.preventDefault();
    const { submitter } = event;
    const redrawn = () => form.querySelector(`button[value="${CSS.escape(submitter.value)}"]`);
    running.then(() => form.requestSubmit(!submitter || submitter.isConnected ? submitter : redrawn()));
  });

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([href^='#'], [target])");
    if (!link || !(timer || running) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    (timer ? save() : running).then(() => location.assign(link.href));
  });
  window.addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
  // A page brought back from memory may be older than what is saved.
  window.addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

  // As in a spreadsheet, Enter and the arrows go down or up a column.
  form.addEventListener("keydown", (event) => {
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const cell = step && event.target.matches("input") && event.target.closest(".line > td");
    const next = cell && cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + step]?.cells[cell.cellIndex].querySelector("input");
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  });

  form.querySelector(".inputs-form").toggleAttribute("data-enhanced", true);
})();
