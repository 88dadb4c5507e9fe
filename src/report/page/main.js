// Starts the page.

const VIEWS = ["overview", "runs", "explorer"];

function showView(name) {
  for (const view of VIEWS) {
    byId(view).hidden = view !== name;
    byId(`show-${view}`).setAttribute("aria-pressed", view === name);
  }
}

function start(study) {
  hasPrecursors = study.overview.summary.unit === "precursor";
  VERDICTS.unused = worded(VERDICTS.unused);
  const [runs, explorer, search] = [new RunsView(study), new Explorer(study), byId("search")];
  showOverview(study, (run) => {
    showView("runs");
    runs.select(run);
  });
  const find = () => {
    showView("explorer");
    explorer.search(search.value.trim());
    scrollTo(0, 0);
  };
  search.addEventListener("input", afterTyping(find));
  // The box has one line, so the lines of a pasted column would run together.
  search.addEventListener("paste", (event) => {
    const lines = event.clipboardData.getData("text").trim().split(/\s*[\r\n\t]\s*/);
    if (lines.length < 2) return;
    event.preventDefault();
    search.setRangeText(lines.join("; "), search.selectionStart, search.selectionEnd, "end");
    find();
  });
  for (const view of VIEWS) byId(`show-${view}`).addEventListener("click", () => showView(view));
  search.disabled = false;
  byId("loading").remove();
  showView("overview");
}

Study.load().then(start).catch((error) => {
  byId("loading").textContent = `The report cannot be shown. The file may be damaged, or the browser too old. (${error})`;
  throw error;
});
