// Updates a method's fields in place when a choice shapes them or a row is added. The form works without it.
"use strict";

(() => {
  const ACTION = "_inputs_action";
  const byId = (id) => document.getElementById(id);
  const root = () => document.querySelector(".inputs-form");
  const form = () => root().closest("form");
  const fields = () => byId("inputs-fields");
  const controls = () => [...fields().querySelectorAll("input[id], select[id], textarea[id]")];
  const property = (control) => (["checkbox", "radio"].includes(control.type) ? "checked" : "value");
  const typed = () => new Map(controls().map((control) => [control.id, control[property(control)]]));
  const waiting = [];
  let running = null;
  if (!window.htmx || !root()) return;

  async function refresh(action) {
    if (running) return void waiting.push(() => refresh(action));
    running = { action, sent: null, restore: null, isRefused: false };
    announce("");
    fields().setAttribute("aria-busy", "true");
    await (window.autosave ? window.autosave.around(post) : post());
    const succeeded = Boolean(running.restore);
    fields().removeAttribute("aria-busy");
    root().toggleAttribute("data-enhanced", succeeded);
    announce(succeeded ? root().dataset.updated : root().dataset.failed, !succeeded);
    running = null;
    while (waiting.length && !running) waiting.shift()();
  }

  async function post() {
    running.sent = typed();
    const request = { source: root(), target: "#inputs-fields", select: "#inputs-fields", swap: "outerHTML settle:0ms" };
    const address = form().getAttribute("action") || location.href;
    await htmx.ajax("POST", address, { ...request, values: { [ACTION]: running.action } }).catch(() => {});
    return Boolean(running.restore) && !running.isRefused;
  }

  function announce(words, isSeen) {
    const status = root().querySelector(".inputs-status");
    status.className = `inputs-status ${isSeen ? "notice notice-warning" : "visually-hidden"}`;
    status.textContent = words;
  }

  // What was typed while the answer was on its way, what was unfolded or scrolled, and the focus.
  function remember({ action, sent }) {
    const [verb, path] = action.split(":");
    const tableId = (verb === "remove" ? path.replace(/\.\d+$/, "") : path)?.replaceAll(".", "-");
    const hasMoved = (id) => verb === "remove" && id.startsWith(`${tableId}-`);
    const present = typed();
    const newer = [...present].filter(([id, value]) => value !== sent.get(id) && !hasMoved(id));
    const unfolded = [...fields().querySelectorAll("details[open]")].map((details) => details.id);
    const scrolled = [...fields().querySelectorAll(".table-scroll")].map((box) => [box.id, box.scrollLeft]);
    const active = document.activeElement;
    const { selectionStart, selectionEnd } = active;
    return () => {
      for (const id of unfolded) byId(id)?.setAttribute("open", "");
      for (const [id, left] of scrolled) byId(id)?.scrollTo(left, 0);
      for (const [id, value] of newer) if (byId(id)) byId(id)[property(byId(id))] = value;
      if (active.isConnected) return;
      const added = verb === "add" && active.matches("button") && controls().find((control) => !present.has(control.id));
      const focused = added || byId(active.id) || byId(tableId);
      focused?.focus({ preventScroll: !added });
      if (selectionStart != null && focused?.selectionStart != null) focused.setSelectionRange(selectionStart, selectionEnd);
    };
  }

  // The page's own hidden fields move on with each save, and so do its parts marked `data-refreshed`.
  function follow(page, answered) {
    for (const hidden of form().querySelectorAll("input[type=hidden]")) {
      const redrawn = answered.querySelector(`input[type=hidden][name="${CSS.escape(hidden.name)}"]`);
      if (redrawn && !fields().contains(hidden)) hidden.value = redrawn.value;
    }
    for (const part of document.querySelectorAll("[data-refreshed][id], #inputs-summary:has(li)")) {
      const redrawn = page.getElementById(part.id);
      redrawn?.querySelector("[autofocus]")?.removeAttribute("autofocus");
      if (redrawn) part.replaceChildren(...redrawn.childNodes);
    }
  }

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!running || detail.target !== fields()) return;
    const page = new DOMParser().parseFromString(detail.serverResponse, "text/html");
    const answered = page.getElementById("inputs-fields")?.closest("form");
    const alert = page.querySelector("main [role=alert]:not(#inputs-summary *)");
    detail.shouldSwap = Boolean(answered && !alert);
    if (!answered) return;
    running.restore = remember(running);
    if (!alert) return follow(page, answered);
    // The page has something of its own to say, such as a conflict with a colleague's save.
    document.querySelector("main").replaceChildren(...page.querySelector("main").childNodes);
    running.isRefused = true;
    running.restore();
    alert.scrollIntoView();
    waiting.length = 0;
  });
  document.addEventListener("htmx:afterSwap", () => running?.restore?.());
  document.addEventListener("change", ({ target }) => target.matches("[data-shapes]") && refresh("update"));
  document.addEventListener("inputs:refresh", () => refresh("update"));

  function submit(event) {
    const button = event.submitter;
    const isOurs = button?.name === ACTION && !button.matches("[data-leaves]") && root().matches("[data-enhanced]");
    if (event.target !== form() || !(isOurs || running)) return;
    event.preventDefault();
    if (!isOurs) {
      const redrawn = () => form().querySelector(`button[value="${CSS.escape(button.value)}"]`);
      waiting.push(() => form().requestSubmit(!button || button.isConnected ? button : redrawn()));
    } else if (!running || !button.value.startsWith("remove:")) {
      // The answer on its way may renumber the rows, so a removal does not wait its turn.
      refresh(button.value);
    }
  }
  // Before autosave.js, which lets a form that is held here be.
  window.addEventListener("submit", submit, { capture: true });
  root().toggleAttribute("data-enhanced", true);

  // A reload may have put back a choice that the fields do not follow yet.
  const isPutBack = (select) => select.selectedIndex > 0 && !select.selectedOptions[0].defaultSelected;
  if ([...fields().querySelectorAll("select[data-shapes]")].some(isPutBack)) refresh("update");
})();
