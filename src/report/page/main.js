// Starts the page.

const TYPING_PAUSE_MS = 200;

function showView(name) {
  for (const view of ["overview", "explorer"]) {
    byId(view).hidden = view !== name;
    byId(`show-${view}`).setAttribute("aria-pressed", view === name);
  }
}

function start(study) {
  hasPrecursors = study.overview.summary.unit === "precursor";
  VERDICTS.unused = worded(VERDICTS.unused);
  showOverview(study);
  const [explorer, search] = [new Explorer(study), byId("search")];
  let timer;
  search.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      showView("explorer");
      explorer.search(search.value.trim());
      scrollTo(0, 0);
    }, TYPING_PAUSE_MS);
  });
  for (const view of ["overview", "explorer"]) byId(`show-${view}`).addEventListener("click", () => showView(view));
  search.disabled = false;
  byId("loading").remove();
  showView("overview");
}

Study.load().then(start).catch((error) => {
  byId("loading").textContent = `The report cannot be shown. The file may be damaged, or the browser too old. (${error})`;
  throw error;
});
