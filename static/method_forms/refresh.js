// Updates a method's fields in place when a choice shapes them or a row is added. The form works without it.
"use strict";

(() => {
  const root = document.querySelector(".inputs-form");
  const form = root?.closest("form");
  if (!form || !window.htmx) return;
  const ACTION = "_inputs_action";
  const status = root.querySelector(".inputs-status");
  const fields = () => document.getElementById("inputs-fields");
  const controls = () => [...fields().querySelectorAll("input[id], select[id], textarea[id]")];
  const property = (control) => (["checkbox", "radio"].includes(control.type) ? "checked" : "value");
  const typed = () => new Map(controls().map((control) => [control.id, control[property(control)]]));
  const waiting = [];
  let running = null;

  async function refresh(action) {
    if (running) return void waiting.push(() => refresh(action));
    running = { action, sent: typed(), restore: null };
    status.textContent = "";
    fields().setAttribute("aria-busy", "true");
    const request = { source: root, target: "#inputs-fields", select: "#inputs-fields", swap: "outerHTML settle:0ms" };
    await htmx.ajax("POST", form.getAttribute("action") || location.href, { ...request, values: { [ACTION]: action } }).catch(() => {});
    const succeeded = Boolean(running.restore);
    fields()?.removeAttribute("aria-busy");
    root.toggleAttribute("data-enhanced", succeeded);
    status.className = succeeded ? "inputs-status visually-hidden" : "inputs-status notice notice-warning";
    status.textContent = succeeded ? root.dataset.updated : root.dataset.failed;
    running = null;
    while (waiting.length && !running) waiting.shift()();
  }

  // What was typed while the answer was on its way, and what was unfolded or scrolled.
  function remember({ action, sent }) {
    const [verb, path] = action.split(":");
    const table = verb === "remove" ? path.replace(/\.\d+$/, "") : path;
    const tableId = table?.replaceAll(".", "-");
    const hasMoved = (id) => verb === "remove" && id.startsWith(`${tableId}-`);
    const newer = [...typed()].filter(([id, value]) => value !== sent.get(id) && !hasMoved(id));
    const unfolded = [...fields().querySelectorAll("details[open]")].map((details) => details.id);
    const scrolled = [...fields().querySelectorAll(".table-scroll")].map((box) => [box.id, box.scrollLeft]);
    const active = document.activeElement;
    const { selectionStart, selectionEnd } = active;
    return () => {
      const byId = (id) => document.getElementById(id);
      for (const id of unfolded) byId(id)?.setAttribute("open", "");
      for (const [id, left] of scrolled) byId(id)?.scrollTo(left, 0);
      for (const [id, value] of newer) if (byId(id)) byId(id)[property(byId(id))] = value;
      if (active.isConnected) return;
      const fresh = verb === "add" && controls().find((control) => !sent.has(control.id));
      const focused = fresh || byId(active.id) || byId(tableId);
      focused?.focus({ preventScroll: !fresh });
      if (selectionStart != null && focused?.selectionStart != null) focused.setSelectionRange(selectionStart, selectionEnd);
    };
  }

  // The page's own hidden fields move on with each save, and so do its parts marked `data-refreshed`.
  function follow(page, answered) {
    for (const hidden of form.querySelectorAll("input[type=hidden]")) {
      const twin = answered.querySelector(`input[type=hidden][name="${CSS.escape(hidden.name)}"]`);
      if (twin && !fields().contains(hidden)) hidden.value = twin.value;
    }
    for (const part of document.querySelectorAll("[data-refreshed][id], #inputs-summary:has(li)")) {
      const twin = page.getElementById(part.id);
      twin?.querySelector("[autofocus]")?.removeAttribute("autofocus");
      if (twin) part.replaceChildren(...twin.childNodes);
    }
  }

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!running || detail.target !== fields() || !detail.shouldSwap) return;
    const page = new DOMParser().parseFromString(detail.serverResponse, "text/html");
    const answered = page.getElementById("inputs-fields")?.closest("form");
    const alerts = [...page.querySelectorAll("main [role=alert]")].filter((alert) => !alert.closest("#inputs-summary"));
    if (!answered || alerts.length) {
      // The page has something of its own to say, such as a conflict: an ordinary submission shows it whole.
      detail.shouldSwap = false;
      form.elements[ACTION][0].value = "update";
      return HTMLFormElement.prototype.submit.call(form);
    }
    running.restore = remember(running);
    follow(page, answered);
  });
  document.addEventListener("htmx:afterSwap", () => running?.restore?.());

  root.addEventListener("change", ({ target }) => target.matches("[data-shapes]") && refresh("update"));
  root.addEventListener("inputs:refresh", () => refresh("update"));
  form.addEventListener("submit", (event) => {
    const button = event.submitter;
    const isOurs = button?.name === ACTION && !button.matches("[data-leaves]") && root.matches("[data-enhanced]");
    if (!isOurs && !running) return;
    event.preventDefault();
    // Rows may be renumbered by the answer on its way, so a removal is not queued.
    if (isOurs) return void (running && button.value.startsWith("remove:") ? null : refresh(button.value));
    waiting.push(() => form.requestSubmit(button?.isConnected ? button : form.querySelector(`button[value="${CSS.escape(button?.value)}"]`)));
  });
  root.toggleAttribute("data-enhanced", true);
})();
