// Saves a draft's form as it is typed, and shows what follows from it. The form works without it.
"use strict";

window.autosave = (() => {
  const PAUSE = 600;
  // After this long without a keystroke, a value is taken to be whole.
  const SETTLED = 2500;
  const RETRY = 10000;
  // A browser finishes a request of up to 64 KB after its page has gone.
  const MOST_KEPT_ALIVE = 60000;
  const form = () => document.querySelector("form[data-autosave]");
  const status = () => document.getElementById("saving-status");
  let queue = Promise.resolve();
  let queued = 0;
  let timer, settling;
  let edits = 0;
  let savedEdits = 0;
  // The control that is being typed in, and whether the server was last told of one.
  let typing = null;
  let isMarked = false;
  let isLeaving = false;
  const isUnsaved = () => edits !== savedEdits;
  const isDue = () => isUnsaved() || (isMarked && !typing);

  function say(state) {
    status().textContent = state ? status().dataset[state] : "";
    status().classList.toggle("is-failed", state === "failed");
  }

  // One request at a time, so that an older one never lands after a newer.
  function inTurn(task) {
    queued += 1;
    return (queue = queue.then(task).catch(() => {}).finally(() => (queued -= 1)));
  }

  // `request` sends the whole form, and gives whether all of it was saved.
  async function track(request) {
    const sent = edits;
    if (!(await request().catch(() => false))) {
      edits += 1;
      return say("failed");
    }
    savedEdits = sent;
    if (isUnsaved()) return;
    say("saved");
    form().dispatchEvent(new Event("form:saved", { bubbles: true }));
  }

  function show(answer) {
    for (const hidden of answer.querySelectorAll(":scope > input[type=hidden]")) form().elements[hidden.name].value = hidden.value;
    for (const part of answer.querySelectorAll("[data-refreshed]")) {
      const shown = document.getElementById(part.id);
      // Redrawing what has not changed would lose the focus, and be read aloud again.
      if (shown && shown.innerHTML !== part.innerHTML) shown.replaceChildren(...part.childNodes);
    }
    const invalid = new Set(answer.dataset.invalid.split(" "));
    for (const box of form().querySelectorAll(".inputs-form input.form-control")) box.ariaInvalid = invalid.has(box.name) ? "true" : null;
  }

  async function post() {
    // With the line ends that the browser itself would send.
    const body = new URLSearchParams([...new FormData(form())].map(([name, value]) => [name, value.replace(/\r?\n/g, "\r\n")]));
    if (typing) {
      body.set("_typing", typing.name);
      body.set("_typing_label", typing.ariaLabel ?? typing.labels[0]?.textContent.replace(/\s+/g, " ").trim() ?? "");
    }
    isMarked = Boolean(typing);
    const request = { method: "POST", body, headers: { "X-Live": "1" }, redirect: "manual", keepalive: `${body}`.length < MOST_KEPT_ALIVE };
    const response = await fetch(form().getAttribute("action") || location.href, request).catch(() => null);
    if (!response || response.status >= 500) later(RETRY);
    const answer = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("saved-answer");
    show(answer);
    return !("refused" in answer.dataset);
  }

  function save() {
    clearTimeout(timer);
    return inTurn(() => !isLeaving && isDue() && track(post));
  }

  function later(delay) {
    clearTimeout(timer);
    timer = setTimeout(save, delay);
  }

  function saveWhole() {
    typing = null;
    return save();
  }

  document.addEventListener("input", ({ target, isTrusted }) => {
    if (target.form !== form()) return;
    edits += 1;
    isLeaving = false;
    typing = isTrusted && target.matches("input[type=text], input:not([type]), .entry-lines") ? target : null;
    if (!status().matches(".is-failed")) say("");
    later(PAUSE);
    clearTimeout(settling);
    settling = setTimeout(saveWhole, SETTLED);
  });
  document.addEventListener("focusout", ({ target }) => {
    if (target !== typing) return;
    typing = null;
    later(PAUSE);
  });
  document.addEventListener("visibilitychange", () => document.hidden && saveWhole());
  window.addEventListener("online", save);

  document.addEventListener("submit", (event) => {
    const { target, submitter } = event;
    if (event.defaultPrevented || isLeaving) return;
    const changesLanguage = submitter?.name === "_language";
    const carriesValues = target === form() && !changesLanguage;
    if (carriesValues && !queued) return void (isLeaving = true);
    event.preventDefault();
    // What is pressed may be redrawn by the answer on its way.
    const pressed = () => (!submitter || submitter.isConnected ? submitter : target.querySelector(`button[value="${CSS.escape(submitter.value)}"]`));
    if (carriesValues) clearTimeout(timer);
    (carriesValues ? queue : saveWhole()).then(() => {
      isLeaving = target === form();
      // Once all is saved, the page can be drawn again from the draft.
      const sender = changesLanguage && isLeaving && !isUnsaved() ? document.getElementById("language-form") : target;
      if (changesLanguage) submitter.setAttribute("form", sender.id);
      // A form cannot be sent again from within its own event.
      setTimeout(() => {
        isLeaving = true;
        sender.requestSubmit(pressed());
        isLeaving = target === form();
      });
    });
  }, { capture: true });

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([href^='#'], [target])");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || !(isUnsaved() || isMarked || queued)) return;
    event.preventDefault();
    saveWhole().then(() => location.assign(link.href));
  });

  window.addEventListener("beforeunload", (event) => {
    if (isLeaving) return;
    saveWhole();
    if (isUnsaved()) event.preventDefault();
  });

  // Values that were put back after a reload, a change of language or a new sign-in are not in the draft yet.
  if (form().dataset.autosave === "kept" || form().dataset.restored || document.getElementById("conflict")) {
    edits += 1;
    save();
  }

  // For another script's request that saves the form too.
  return { around: (request) => inTurn(() => track(() => ((typing = null), (isMarked = false), request()))) };
})();
