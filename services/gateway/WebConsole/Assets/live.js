// Keeps the part of a page that is marked data-live up to date, for as long as the server marks it so.
const pauseMs = 1000;

async function refresh() {
  const part = document.querySelector("[data-live]");
  if (!part) return;
  const response = document.hidden ? null : await fetch(location.href).catch(() => null);
  const fresh = response?.ok && new DOMParser().parseFromString(await response.text(), "text/html").getElementById(part.id);
  if (fresh && part.hasAttribute("data-reload") && !fresh.hasAttribute("data-live")) {
    location.reload();
    return;
  }
  if (fresh && (fresh.textContent !== part.textContent || !fresh.hasAttribute("data-live"))) {
    // Whoever is using the keyboard keeps their place.
    const controls = (root) => [...root.querySelectorAll("a, button, select")];
    const focused = controls(part).indexOf(document.activeElement);
    part.replaceWith(fresh);
    controls(fresh)[focused]?.focus({ preventScroll: true });
  }
  setTimeout(refresh, pauseMs);
}

setTimeout(refresh, pauseMs);
