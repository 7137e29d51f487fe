// Sends a form once, and puts back what was typed after a reload or a return. Pages work without it.
"use strict";

(() => {
  const PREFIX = "typed:";
  const mine = `${PREFIX}${document.body.dataset.person}:`;
  const UNKEPT = "[type=password], [type=file], [type=hidden], [autocomplete=one-time-code], [data-unkept]";
  const postForms = () => [...document.querySelectorAll("main form[method=post]")];
  const keyOf = (form) => `${mine}${location.pathname}${location.search}:${postForms().indexOf(form)}`;
  const fieldsOf = (form) => [...form.querySelectorAll("input[name], select[name], textarea[name]")].filter((field) => !field.matches(UNKEPT));
  const isTick = (field) => field.type === "checkbox" || field.type === "radio";
  const nameOf = (field) => (isTick(field) ? `${field.name}=${field.value}` : field.name);
  const chosen = (field, property) => [...field.options].filter((option) => option[property]).map((option) => option.value);
  const typed = (field) => (isTick(field) ? field.checked : field.options ? chosen(field, "selected") : field.value);
  const served = (field) => JSON.stringify(isTick(field) ? field.defaultChecked : field.options ? chosen(field, "defaultSelected") : field.defaultValue);

  function remember({ target: { form } }) {
    if (!postForms().includes(form)) return;
    const fields = fieldsOf(form).filter((field) => JSON.stringify(typed(field)) !== served(field));
    const entries = fields.map((field) => [nameOf(field), { typed: typed(field), served: served(field) }]);
    sessionStorage.setItem(keyOf(form), JSON.stringify({ language: form.elements._typed_in?.value, entries }));
  }

  function restore(form) {
    const kept = JSON.parse(sessionStorage.getItem(keyOf(form)));
    if (!kept) return;
    const entries = new Map(kept.entries);
    for (const field of fieldsOf(form)) {
      const entry = entries.get(nameOf(field));
      // A value that was saved since, here or by a colleague, wins over the one left unsaved.
      if (!entry || entry.served !== served(field)) continue;
      if (isTick(field)) field.checked = entry.typed;
      else if (field.options) for (const option of field.options) option.selected = entry.typed.includes(option.value);
      else field.value = entry.typed;
      form.dataset.restored = "yes";
      for (let box = field.closest("details"); box; box = box.parentElement.closest("details")) box.open = true;
    }
    if (kept.language === "en" && form.elements._typed_in) form.elements._typed_in.value = "en";
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || !form.matches("[method=post]")) return;
    if (form.dataset.sent) return event.preventDefault();
    form.dataset.sent = "yes";
    // Going back to a page that answered a form then shows it anew, instead of asking to send the form again.
    if (form.dataset.page) history.replaceState(history.state, "", form.dataset.page);
    // A download leaves the page in place, and the form must work again.
    setTimeout(() => delete form.dataset.sent, 3000);
  });
  document.addEventListener("input", remember);
  document.addEventListener("form:saved", ({ target }) => sessionStorage.removeItem(keyOf(target)));
  window.addEventListener("pageshow", ({ persisted }) => {
    postForms().forEach((form) => delete form.dataset.sent);
    if (!persisted || !document.body.dataset.person) return;
    // A page brought back from memory may show as a draft what has been filed since.
    document.body.hidden = true;
    location.reload();
  });

  for (const key of Object.keys(sessionStorage)) {
    if (key.startsWith(PREFIX) && !key.startsWith(mine)) sessionStorage.removeItem(key);
  }
  const returning = ["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type);
  postForms().forEach((form) => (returning ? restore(form) : sessionStorage.removeItem(keyOf(form))));
})();
