// What screening found: notices above the page, and a mark on each figure that shows such data.

function inBrief(items) {
  const listed = [...new Set(items)];
  return listed.slice(0, 4).join(", ") + (listed.length > 4 ? ", …" : "");
}

function findingNotices({ ofDataset, geo, sex }) {
  const all = ofDataset("findings");
  const own = all.filter((row) => (!geo || row.geo === geo) && (!sex || row.sex === sex));
  const texts = own.map(({ verdict, flagged, test }) =>
    filled(say.findings[verdict], { years: inBrief(flagged), why: say.test[test] }),
  );
  return [...[...new Set(texts)].slice(0, 5), own.length < all.length && say.findings.elsewhere];
}

/** The doubtful years among a place's rows, or the doubtful places among a dataset's. */
function doubtfulMark(rows, ofPlace, { ofDataset, geo, placeNames }) {
  const doubtful = new Set(
    ofDataset("findings")
      .filter((found) => found.verdict === "doubtful")
      .flatMap((found) => found.flagged.flatMap((year) => [[found.geo, found.sex, year], [found.geo, "", year]]))
      .map(String),
  );
  if (!doubtful.size) return undefined;
  const marked = rows.filter((row) => doubtful.has(String([ofPlace ? geo : row.geo, row.sex, row.year])));
  const which = marked.map((row) => (ofPlace ? row.year : (placeNames.get(row.geo) ?? row.geo)));
  return which.length ? filled(say.findings.mark, { which: inBrief(which) }) : undefined;
}
